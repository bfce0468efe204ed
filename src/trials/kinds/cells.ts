// What the tallies of survivors and of stopping sets share: trials by the size of their last set, and by their erasures.
import { InputError } from '../../errors.js';
import { APART, isCount } from './kind.js';

/** `count` trials ended with `erased` positions left, and a last codeword or stopping set of this `weight`. */
export type SurvivorCell = [weight: number, erased: number, count: number];

export const keyOfCell = (weight: number, erased: number): number => weight * APART + erased;

/** Merges two lists that are in the order of `compare`, and joins the entries that it finds equal. */
export function merged<T>(
  a: readonly T[],
  b: readonly T[],
  compare: (x: T, y: T) => number,
  join: (x: T, y: T) => T,
): T[] {
  const all: T[] = [];
  let i = 0;
  let j = 0;
  while (i < a.length && j < b.length) {
    const order = compare(a[i], b[j]);
    if (order === 0) all.push(join(a[i], b[j]));
    else all.push(order < 0 ? a[i] : b[j]);
    if (order <= 0) i++;
    if (order >= 0) j++;
  }
  return all.concat(a.slice(i), b.slice(j));
}

export function addCells(a: readonly SurvivorCell[], b: readonly SurvivorCell[]): SurvivorCell[] {
  const compare = (x: SurvivorCell, y: SurvivorCell) => x[0] - y[0] || x[1] - y[1];
  return merged(a, b, compare, (x, y) => [x[0], x[1], x[2] + y[2]]);
}

/** The first trial that has the least weight of all, given each part's least weight and first such trial. */
export function firstWitness(parts: readonly { weight?: number; witness?: number }[]): { witness?: number } {
  const least = Math.min(...parts.map(({ weight }) => weight ?? Infinity));
  const witnesses = parts.flatMap(({ weight, witness }) => (weight === least ? (witness ?? []) : []));
  return witnesses.length > 0 ? { witness: Math.min(...witnesses) } : {};
}

/** Cells from outside, which must hold `trials` in all. */
export function cellsFrom(given: unknown, leastWeight: number, mostErased: number, trials: number): SurvivorCell[] {
  const cells = (Array.isArray(given) ? given : []) as SurvivorCell[];
  let sum = 0;
  let previous = 0;
  for (const cell of cells) {
    const isCell = Array.isArray(cell) && cell.length === 3 && isCount(cell[0]) && isCount(cell[1]) && isCount(cell[2]);
    const isPossible = isCell && cell[0] >= leastWeight && cell[1] >= cell[0] && cell[1] <= mostErased && cell[2] >= 1;
    if (!isPossible || keyOfCell(cell[0], cell[1]) <= previous)
      throw new InputError('expected "cells" to hold [weight, erased, count] in rising order');
    previous = keyOfCell(cell[0], cell[1]);
    sum += cell[2];
  }
  if (sum !== trials) throw new InputError(`expected "cells" to add up to ${trials} trials, but they add up to ${sum}`);
  return cells;
}
