// Quasi-cyclic matrices. In the base matrix −1 is a zero block, s is the identity shifted right by s, and 3&10 a sum of two.
import { type BaseMatrix, lifted } from '../../codes/circulants.js';
import { MAX_SPARSE_LENGTH } from '../../codes/code.js';
import { InputError } from '../../errors.js';
import { range } from '../../gf2/bits.js';
import { LineError, onLine } from '../../text.js';
import type { Format, Reading, CodeFile } from '../format.js';
import { Cursor } from '../sheet/cursor.js';
import { numbers, readRow, requireDistinct, requireWithin, type SheetRow, entriesIn } from '../sheet/row.js';
import { requireFewOnes, requireMatrixSize } from './limits.js';
import { codeFromMatrix, MATRIX_KEYS } from './matrix.js';

const KEYS = ['z', 'z0', ...MATRIX_KEYS];
const LARGEST_SHIFT = 2 ** 31 - 1;

const SCALING = ',z0= with the Z that they are meant for to scale each s to floor(s·Z/Z0)';

/** A protograph seldom has more edges than this between two nodes. */
const MOST_EDGES = 6;

const hasZeroBlock = (rows: readonly SheetRow[]): boolean => rows.some((row) => row.values.includes(-1));

const SUM = /(?<![^\s,;|"'(])\d{1,9}(?:&\d{1,9}){1,99}/g;

/** The shifts of each block of a row. */
function blocksIn(row: SheetRow, expected: string, width: number): number[][] {
  if (row.words.length === 0) return [...numbers(row, expected, width)].map((shift) => (shift === -1 ? [] : [shift]));
  // Each sum gives way to a number that no shift can be, which marks its place.
  const sums = (row.text.match(SUM) ?? []).map((sum) => sum.split('&').map(Number));
  const marked = readRow(row.text.replace(SUM, String(-LARGEST_SHIFT)), row.line);
  for (const sum of sums) requireDistinct(row.line, 'shift of a block', sum);
  return [...numbers(marked, expected, width)].map((shift) => {
    if (shift === -LARGEST_SHIFT) return sums.shift() ?? [shift];
    return shift === -1 ? [] : [shift];
  });
}

const cellsIn = ({ values, words }: SheetRow): number => values.length + words.filter((word) => word.match(SUM)).length;

/** A header, the base matrix, and perhaps a line with 0 for each block column that is punctured. */
export const quasiCyclic: Format = {
  name: 'qc',
  title: 'a quasi-cyclic matrix',
  extension: 'qc',
  keys: KEYS,
  parse: parseWithHeader,
  resembles: ({ rows: [first, second] }) =>
    first?.values.length === 3 &&
    !first.digits &&
    second !== undefined &&
    cellsIn(second) !== 3 &&
    first.values.includes(cellsIn(second)),
};

/** The base matrix alone, as the 5G tables give it. */
export const baseMatrix: Format = {
  name: 'base',
  group: 'qc',
  title: 'a base matrix',
  keys: KEYS,
  isLoose: true,
  parse: parseBase,
  resembles: ({ rows, keys }) => hasZeroBlock(rows) || keys.has('z'),
};

/** AFF3CT's header is the block columns, the block rows and Z. Others put these in another order, which the rows show. */
function readHeader(header: Int32Array, body: readonly SheetRow[]): { width: number; height: number; z: number } {
  const [columns, height, z] = header;
  const width = body[0] && cellsIn(body[0]);
  const hasPattern =
    height >= 0 && body.length === height + 1 && body[height].values.every((value) => value === 0 || value === 1);
  const rest = [...header];
  for (const size of [width, body.length]) if (rest.includes(size)) rest.splice(rest.indexOf(size), 1);
  const isReordered = rest.length === 1 && !(width === columns && hasPattern);
  return isReordered ? { width, height: body.length, z: rest[0] } : { width: columns, height, z };
}

function parseWithHeader(source: CodeFile): () => Reading {
  const cursor = new Cursor(source.rows);
  const header = cursor.numbers('the block columns, the block rows and the block size Z', 3);
  const { width, height, z } = readHeader(header, source.rows.slice(1));
  requireWithin(cursor.line, 'a block size', [z], 1, LARGEST_SHIFT);
  onLine(cursor.line, () => requireMatrixSize(height * z, width * z));
  const base = range(height).map((r) => {
    const expected = `the ${width} shifts of block row ${r + 1}`;
    const blocks = blocksIn(cursor.take(expected), expected, width);
    const shifts = blocks.flat();
    const large = shifts.find((shift) => shift >= z);
    if (large !== undefined && !source.keys.has('z'))
      throw new LineError(
        cursor.line,
        `expected a shift from -1 to ${z - 1}, but found ${large}: add ,z=${z} to take shifts modulo Z, and ${SCALING}`,
      );
    requireWithin(
      cursor.line,
      'a shift',
      shifts.filter((shift) => shift < z),
      -1,
      z - 1,
    );
    return blocks;
  });
  const isSent = cursor.peek() && cursor.numbers(`a puncturing pattern of ${width} values`, width);
  requireWithin(cursor.line, 'a puncturing pattern', isSent ?? [], 0, 1);
  cursor.end('its puncturing pattern');
  return () => codeOfBase(source, base, source.keys.integer('z', 1, MAX_SPARSE_LENGTH) ?? z, isSent);
}

function parseBase(source: CodeFile): () => Reading {
  const { rows, keys, isForced } = source;
  if (rows.length === 0 || !(isForced || baseMatrix.resembles(source))) throw new InputError('expected shifts, and z=');
  const width = entriesIn(rows[0]);
  const base = rows.map((row) => {
    const blocks = blocksIn(row, `${width} shifts, as on line ${rows[0].line}`, width);
    requireWithin(row.line, 'a shift', blocks.flat(), -1, LARGEST_SHIFT);
    return blocks;
  });
  return () => {
    const z = keys.integer('z', 1, MAX_SPARSE_LENGTH);
    if (z) return codeOfBase(source, base, z);
    throw new InputError('a base matrix does not show its lifting size Z: add ,z= with it after the name');
  };
}

/** Standards differ in how they fit shifts to a smaller Z. A note says so where the numbers could mean something else. */
function shiftRule({ keys }: CodeFile, base: BaseMatrix, z: number): (shift: number) => number {
  const largest = base.flat(2).reduce((a, b) => Math.max(a, b), 0);
  const z0 = keys.integer('z0', largest + 1, LARGEST_SHIFT);
  if (z0 !== undefined) return (shift) => Math.floor((shift * z) / z0);
  const hasNoBlank = base.flat().every((block) => block.length === 1);
  if (hasNoBlank && largest <= MOST_EDGES && z > 1)
    keys.note(
      'its numbers are taken as shifts, and 0 as the identity. If they are edge counts, add ,format=protograph',
    );
  if (largest >= z)
    keys.note(`shifts up to ${largest} are taken modulo Z. Some standards, such as WiMAX, scale them: add ${SCALING}`);
  return (shift) => shift;
}

function codeOfBase(source: CodeFile, base: BaseMatrix, z: number, isSent?: Int32Array): Reading {
  const columns = base[0].length * z;
  requireMatrixSize(base.length * z, columns);
  requireFewOnes(columns, z * base.flat(2).length);
  const fitted = shiftRule(source, base, z);
  const clash = base.flat().find((block) => new Set(block.map((shift) => fitted(shift) % z)).size < block.length);
  if (clash) throw new InputError(`the shifts ${clash.join('&')} of one block become the same for Z = ${z}`);
  const { rows } = lifted(base, z, fitted);
  const punctured = range(columns).filter((j) => isSent?.[Math.floor(j / z)] === 0);
  return codeFromMatrix(
    source,
    'quasi-cyclic',
    { columns, rows },
    { punctured, isSparse: true, details: [`Z = ${z}`] },
  );
}
