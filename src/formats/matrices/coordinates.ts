// Matrices that list their ones: Matrix Market, and plain lines of a row and a column.
import { InputError } from '../../errors.js';
import type { SparseMatrix } from '../../peeling/graph.js';
import { LineError, onLine } from '../../text.js';
import { type Format, GLANCE, type Reading, type CodeFile } from '../format.js';
import { Cursor } from '../sheet/cursor.js';
import { isBinary, numbers, requireWithin, type SheetRow } from '../sheet/row.js';
import { Entries } from './entries.js';
import { requireMatrixSize } from './limits.js';
import { codeFromMatrix, MATRIX_KEYS } from './matrix.js';

const bannerOf = ({ remarks }: CodeFile) => remarks.find((remark) => /^%+ ?MatrixMarket/i.test(remark))?.toLowerCase();

export const matrixMarket: Format = {
  name: 'mtx',
  title: 'a Matrix Market file',
  extension: 'mtx',
  keys: MATRIX_KEYS,
  parse: parseMatrixMarket,
  resembles: (source) => bannerOf(source) !== undefined,
};

export const pairs: Format = {
  name: 'pairs',
  title: 'a row and a column on each line',
  keys: ['from', ...MATRIX_KEYS],
  isLoose: true,
  parse: parsePairs,
  resembles({ rows }) {
    // The first line may be a size. A matrix has several ones in a row, so its first numbers repeat.
    const sample = rows.slice(1, 1 + GLANCE.rows);
    const firstNumbers = new Set(sample.map((row) => row.values[0]));
    return rows.length > 2 && isPairLike(sample) && firstNumbers.size < GLANCE.rows;
  },
};

/** Whether every row is two numbers, or every row two numbers and a 1. */
export function isPairLike(rows: readonly SheetRow[]): boolean {
  const width = rows[0].values.length;
  return (width === 2 || width === 3) && rows.every(({ values }) => values.length === width && (values[2] ?? 1) === 1);
}

/** The matrix with these entries, each a row, a column and perhaps a value. They count from `base`. */
function matrixOf(entries: readonly SheetRow[], height: number, columns: number, base: number): SparseMatrix {
  const ones = new Entries(height, columns);
  for (const { line, values } of entries) {
    const [i, j, value = 1] = values;
    requireWithin(line, 'a row', [i], base, base + height - 1);
    requireWithin(line, 'a column', [j], base, base + columns - 1);
    if (value !== 0 && value !== 1)
      throw new LineError(line, `expected the value 1, but found ${value}: the code must be binary`);
    if (ones.has(i - base, j - base))
      throw new LineError(line, `expected each entry once, but row ${i}, column ${j} comes again`);
    if (value === 1) ones.add(i - base, j - base);
  }
  return ones.matrix();
}

function withMirror(entry: SheetRow): SheetRow[] {
  const [i, j, value = 1] = entry.values;
  return i === j ? [entry] : [entry, { ...entry, values: Int32Array.of(j, i, value) }];
}

function parseMatrixMarket(source: CodeFile): () => Reading {
  const banner = bannerOf(source) ?? '';
  const [unread] = /skew-symmetric|hermitian|complex/.exec(banner) ?? [];
  if (unread) throw new InputError(`expected a binary matrix, but the first line says "${unread}"`);
  const field = source.remarks.map((remark) => /field:?\s*GF\((.{1,10}?)\)/i.exec(remark)?.[1]).find(Boolean) ?? '2';
  if (field !== '2')
    throw new InputError(`this matrix is over GF(${field.replace(/[^\d^]/g, '')}), not binary: expected a binary code`);

  const cursor = new Cursor(source.rows);
  const isArray = banner.includes('array');
  const header = cursor.numbers(`the numbers of rows and columns${isArray ? '' : ' and entries'}`, isArray ? 2 : 3);
  // A symmetric matrix is given by its lower triangle.
  const isSymmetric = banner.includes('symmetric');
  const [height, columns, count = isSymmetric ? (height * (height + 1)) / 2 : height * columns] = header;
  onLine(cursor.line, () => requireMatrixSize(height, columns));
  if (isSymmetric && height !== columns) throw new LineError(cursor.line, 'expected a symmetric matrix to be square');
  const width = isArray ? 1 : Math.max(2, Math.min(3, cursor.peek()?.values.length ?? 3));
  const entries: SheetRow[] = [];
  const place = { i: 1, j: 1 };
  while (entries.length < count) {
    const row = cursor.take(`entry ${entries.length + 1} of ${count}`);
    const values = numbers(row, ['a value', 'a row and a column', 'a row, a column and a value'][width - 1], width);
    entries.push(isArray ? { ...row, values: Int32Array.of(place.i, place.j, values[0]) } : row);
    // An array goes column by column.
    place.i++;
    if (place.i <= height) continue;
    place.j++;
    place.i = isSymmetric ? place.j : 1;
  }
  cursor.end(`its ${count} entries`);
  // Without its first line, such a file could count from 0.
  const base = !banner && entries.some(({ values }) => values[0] === 0 || values[1] === 0) ? 0 : 1;
  if (!banner && !source.isForced && source.rows.every(isBinary)) throw new InputError('expected %%MatrixMarket');
  const matrix = matrixOf(isSymmetric ? entries.flatMap(withMirror) : entries, height, columns, base);
  return () => codeFromMatrix(source, 'Matrix Market', matrix);
}

function parsePairs(source: CodeFile): () => Reading {
  const { rows, keys, isForced } = source;
  if (bannerOf(source) || rows.length < 2) throw new InputError('expected a row and a column on each line');
  const width = Math.max(2, Math.min(3, rows[1].values.length));
  const hasSize = isSizeLine(rows);
  const entries = rows.slice(Number(hasSize));
  for (const row of entries) numbers(row, width === 2 ? 'a row and a column' : 'a row, a column and a 1', width);

  const largest = (c: number) => entries.reduce((most, { values }) => Math.max(most, values[c]), 0);
  const base = keys.integer('from', 0, 1) ?? Number(entries.every(({ values }) => values[0] !== 0 && values[1] !== 0));
  const [height, stated] = hasSize ? rows[0].values : [largest(0) + 1 - base, largest(1) + 1 - base];
  const columns =
    hasSize || keys.has('transpose') || height > stated ? stated : Math.max(stated, keys.integer('n', 1) ?? 0);
  requireMatrixSize(height, columns);
  const matrix = matrixOf(entries, height, columns, base);
  if (!isForced) requireFilled(entries, height, stated, keys.has('n') || hasSize);
  return () => codeFromMatrix(source, 'coordinates', matrix, { details: [`counted from ${base}`] });
}

/** Whether the first line gives the size. It must, if it lies beyond all the entries or comes again among them. */
function isSizeLine([first, ...entries]: readonly SheetRow[]): boolean {
  const [height, columns] = first.values;
  if (first.values.length !== 2 || entries.some(({ values }) => values[0] > height || values[1] > columns))
    return false;
  const isRepeated = entries.some(({ values }) => values[0] === height && values[1] === columns);
  const isBeyond =
    entries.every(({ values }) => values[0] < height) || entries.every(({ values }) => values[1] < columns);
  if (isRepeated || entries[0].values.length === 3 || (isBeyond && entries.some(({ values }) => values.includes(0))))
    return true;
  throw new LineError(
    first.line,
    'this could be the size or the last entry: remove it if it is the size, and else move it down',
  );
}

/** What tells a list of coordinates from other tables of numbers: it leaves no gaps, and a check has several ones. */
function requireFilled(entries: readonly SheetRow[], height: number, columns: number, mayHaveGaps: boolean): void {
  const distinct = (c: number) => new Set(entries.map(({ values }) => values[c])).size;
  const { line } = entries[entries.length - 1];
  if (
    entries.length <= Math.max(height, columns) ||
    entries.every(isBinary) ||
    entries.some(({ values }) => values[2] === 0)
  )
    throw new LineError(line, 'expected more entries of a matrix: add ,format=pairs if these are all');
  if (distinct(0) < height || (distinct(1) < columns && !mayHaveGaps))
    throw new LineError(line, 'expected an entry in every row and column: add ,format=pairs if some are empty');
}
