// MacKay's alist: the sizes, the weights, each column's rows, and each row's columns. It counts from 1, and pads with 0.
import { InputError } from '../../errors.js';
import { range } from '../../gf2/bits.js';
import { type SparseMatrix, transposed } from '../../peeling/graph.js';
import { LineError, onLine, requireSize } from '../../text.js';
import type { Format, Reading, CodeFile } from '../format.js';
import { Cursor } from '../sheet/cursor.js';
import { requireDistinct, requireWithin, type SheetRow } from '../sheet/row.js';
import { requireMatrixSize } from './limits.js';
import { codeFromMatrix, MATRIX_KEYS } from './matrix.js';

export const alist: Format = {
  name: 'alist',
  title: 'an alist',
  extension: 'alist',
  keys: MATRIX_KEYS,
  parse,
  resembles({ rows }) {
    const [first, second] = rows.map((row) => row.values.length);
    const isRagged = rows.slice(1).some((row) => row.values.length !== second) || rows.length === 2;
    return (first === 2 || first === 3) && second === 2 && rows[0].values[0] > 1 && !rows[0].digits && isRagged;
  },
};

/** One side of the matrix. The file may leave out the weights, and for the rows their largest too. */
interface Side {
  name: 'column' | 'row';
  count: number;
  mostWeight?: number;
  weights?: number[];
}

/** How many indices of a row a message quotes. */
const QUOTED = 12;

const sum = (values: Iterable<number>): number => [...values].reduce((total, value) => total + value, 0);

function parse(source: CodeFile): () => Reading {
  try {
    const matrix = readMatrix(source.rows, 1);
    return () => codeFromMatrix(source, 'alist', matrix);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    // Some programs count from 0. If that does not fit either, the usual reading has the more useful complaint.
    try {
      const matrix = readMatrix(source.rows, 0);
      return () => codeFromMatrix(source, 'alist', matrix, { details: ['counted from 0'] });
    } catch {
      throw error;
    }
  }
}

function readHeader(cursor: Cursor, lineCount: number): [columns: Side, rows: Side] {
  const sizes = cursor.numbers('the numbers of columns and rows');
  if (sizes.length === 3)
    throw new LineError(cursor.line, `this alist is over GF(${sizes[2]}), not binary: expected a binary code`);
  if (sizes.length !== 2) throw new LineError(cursor.line, 'expected two numbers, of columns and of rows');
  const [n, m] = sizes;
  onLine(cursor.line, () => requireMatrixSize(m, n));
  const hasRowHalf = cursor.peek()?.values.length !== 1;
  const [mostInColumn, mostInRow] = cursor.numbers(
    'the largest column weight and the largest row weight',
    hasRowHalf ? 2 : 1,
  );
  const columns: Side = { name: 'column', count: n, mostWeight: mostInColumn };
  const rows: Side = { name: 'row', count: m, mostWeight: mostInRow };

  // Some files go straight on to the columns, where no index can come twice.
  const third = cursor.peek()?.values ?? [];
  const fourth = cursor.peek(1)?.values ?? [];
  const indices = [...third].filter(Boolean);
  const isColumn = indices.length <= mostInColumn && new Set(indices).size === indices.length;
  const areWeights = third.length === n && fourth.length === m && sum(third) === sum(fourth) && lineCount !== n + 2;
  if (hasRowHalf && isColumn && !areWeights) return [columns, rows];
  for (const side of hasRowHalf ? [columns, rows] : [columns]) {
    const check = (values: Int32Array, line: number) =>
      requireWithin(line, `a ${side.name} weight`, values, 0, side.mostWeight ?? 0);
    side.weights = cursor.list(`the ${side.count} ${side.name} weights`, side.count, check);
  }
  return [columns, rows];
}

/** The list of one column or row, counted from 0. The number just below `base` is padding. */
function readList(cursor: Cursor, side: Side, index: number, other: Side, base: number): number[] {
  const owner = `${side.name} ${index + 1}`;
  const weight = side.weights?.[index];
  // Without padding, an empty list is a blank line, and those are gone.
  if (weight === 0 && cursor.peek()?.values[0] !== base - 1) return [];
  const list = [...cursor.numbers(`the ${other.name}s of ${owner}`)].filter((value) => value !== base - 1);
  requireWithin(cursor.line, `a ${other.name}`, list, base, base + other.count - 1);
  requireDistinct(cursor.line, other.name, list);
  if (weight === undefined ? list.length > (side.mostWeight ?? Infinity) : list.length !== weight) {
    const expected = `${weight ?? 'fewer'} ${other.name}s for ${owner}, as the header says`;
    throw new LineError(cursor.line, `expected ${expected}, but found ${list.length}`);
  }
  return list.map((value) => value - base);
}

function readMatrix(lines: readonly SheetRow[], base: number): SparseMatrix {
  const cursor = new Cursor(lines);
  const [columns, rows] = readHeader(cursor, lines.length);
  const weightsLine = cursor.line;
  const supports: number[][] = range(rows.count).map(() => []);
  for (const j of range(columns.count)) for (const i of readList(cursor, columns, j, rows, base)) supports[i].push(j);

  const listsRows = cursor.peek() !== undefined;
  supports.forEach((row, i) => {
    const listed = listsRows ? readList(cursor, rows, i, columns, base).sort((a, b) => a - b) : row;
    if (listed.join() === row.join() && (rows.weights?.[i] ?? row.length) === row.length) return;
    const quoted = row.slice(0, QUOTED).map((j) => j + base);
    const expected = quoted.join(' ') + (row.length > QUOTED ? ' …' : '');
    const message = `row ${i + 1} is at odds with the columns: expected it to hold ${expected || 'nothing'}`;
    throw new LineError(listsRows ? cursor.line : weightsLine, message);
  });
  cursor.end(`its ${columns.count} columns and ${rows.count} rows`);
  return { columns: columns.count, rows: supports };
}

export function writeAlist({ columns, rows: checks }: SparseMatrix): string {
  const rows = checks.length > 0 ? checks : [[]];
  const lists = [transposed({ columns, rows }).rows, rows];
  const weights = lists.map((side) => side.map((list) => list.length));
  const widths = weights.map((side) => side.reduce((most, weight) => Math.max(most, weight), 1));
  requireSize(2 * (columns * widths[0] + rows.length * widths[1]), 'as an alist, which pads every list, it');
  const padded = lists.flatMap((side, s) => side.map((list) => range(widths[s]).map((i) => (list[i] ?? -1) + 1)));
  return [[columns, rows.length], widths, ...weights, ...padded].map((line) => `${line.join(' ')}\n`).join('');
}
