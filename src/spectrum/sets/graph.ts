// A code's own checks, as the searches for small sets take them. The sent columns come first, so such a column's number
// is its position.
import { byCode } from '../../codes/by-code.js';
import { checksOf, sentFirst } from '../../codes/checks.js';
import type { Checks } from '../../codes/code.js';
import { range } from '../../gf2/bits.js';
import { flat, type FlatLists, lengthOf, transposed } from '../../peeling/graph.js';

/** What is searched for. Either is given by its sent positions, in rising order, and its size counts only those. */
export type Sought = 'stopping sets' | 'codewords';

export interface SetGraph {
  /** The columns from `n` on are punctured. */
  n: number;
  columns: number;
  checkCount: number;
  checksOf: FlatLists;
  columnsOf: FlatLists;
  /** A cyclic shift within each block of this many positions leaves the checks as they are. It is 1 for most matrices. */
  period: number;
  /** The first position of each block, from the fewest checks up. */
  roots: number[];
}

const shifted = (column: number, by: number, period: number): number =>
  column - (column % period) + ((column + by) % period);

const rising = (a: number, b: number): number => a - b;

/** The lifting size of a quasi-cyclic matrix. */
function periodOf({ columns, rows, punctured }: Checks): number {
  const keys = new Set(rows.map((row) => row.join()));
  const keyAfterShift = (list: readonly number[], period: number) =>
    list
      .map((column) => shifted(column, 1, period))
      .sort(rising)
      .join();
  const fits = (period: number) =>
    columns % period === 0 &&
    rows.every((row) => keys.has(keyAfterShift(row, period))) &&
    keyAfterShift(punctured, period) === punctured.join();
  return range(columns + 1).findLast((period) => period > 1 && fits(period)) ?? 1;
}

export const setGraphOf = byCode((code): SetGraph => {
  const checks = checksOf(code);
  const { columns, rows } = sentFirst(checks);
  const ofColumns = flat(transposed({ columns, rows }).rows);
  const period = periodOf(checks);
  const roots = range(code.n / period).map((block) => block * period);
  roots.sort((a, b) => lengthOf(ofColumns, a) - lengthOf(ofColumns, b));
  return { n: code.n, columns, checkCount: rows.length, checksOf: ofColumns, columnsOf: flat(rows), period, roots };
});

const shiftOf = (set: readonly number[], by: number, period: number): number[] =>
  set.map((position) => shifted(position, by, period)).sort(rising);

/** A set with all its cyclic shifts. Each of those is as much a stopping set, or a codeword, as it is. */
export interface Orbit {
  /** The same for all of them. */
  key: string;
  first: number[];
  copies: number;
}

export function orbitOf(positions: readonly number[], period: number): Orbit {
  const set = positions.toSorted(rising);
  // The shifts that take one of its lowest block's positions to the start of that block are the same from any copy.
  const lowest = set.filter((position) => Math.floor(position / period) === Math.floor(set[0] / period));
  const keys = lowest.map((position) => shiftOf(set, period - (position % period), period).join()).sort();
  const [key] = keys;
  return { key, first: key.split(',').map(Number), copies: period / keys.filter((other) => other === key).length };
}

export const setsIn = ({ first, copies }: Orbit, period: number): number[][] =>
  range(copies).map((by) => shiftOf(first, by, period));
