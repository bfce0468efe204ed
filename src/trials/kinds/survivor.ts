// Trials of the last-survivor estimator, which give the MAP curve at every ε.
import type { Code } from '../../codes/code.js';
import { InputError, requireInteger } from '../../errors.js';
import { range } from '../../gf2/bits.js';
import { outcomeOf, survivorTally } from '../outcomes.js';
import { replaySurvivor } from '../replay.js';
import { endOf, type Range, survivorErasures } from '../task.js';
import { APART, type Fields, isCount, type Kind } from './kind.js';

/** The code must have k ≥ 2, and decode when nothing sent is erased. */
export interface SurvivorTask {
  readonly kind: 'survivor';
  readonly code: Code;
  readonly seed: number;
}

/** `count` trials ended with `erased` positions left, and a last codeword of this `weight`. */
export type SurvivorCell = [weight: number, erased: number, count: number];

export interface SurvivorTally {
  kind: 'survivor';
  trials: number;
  /** In rising order of weight, then of erasures. */
  cells: SurvivorCell[];
  /** The first trial whose survivor had the least weight, from which that codeword can be replayed. */
  witness?: number;
}

export const survivor: Kind<SurvivorTask, SurvivorTally> = {
  cost: 8,
  identity: () => [],
  version: () => 1,
  text: () => '',
  taskFrom(_, code, seed) {
    if (code.k < 2 || code.k > code.n) throw new InputError('expected a survivor task on a code with k of 2 or more');
    return { kind: 'survivor', code, seed };
  },
  empty: () => ({ kind: 'survivor', trials: 0, cells: [] }),
  add,
  tallyFrom,
  forEachCount({ cells }, visit) {
    for (const [weight, erased, count] of cells) visit(weight * APART + erased, count);
  },
  replay(task, { start, count }) {
    const survivors = range(count).map((t) => replaySurvivor(task, start + t));
    return survivorTally(
      Uint32Array.from(survivors, ({ weight, erased }) => outcomeOf(weight, erased)),
      start,
    );
  },
};

/** By weight and then by erasures. A list that has run out comes last. */
function compareCells(x?: SurvivorCell, y?: SurvivorCell): number {
  if (!x) return 1;
  if (!y) return -1;
  return x[0] - y[0] || x[1] - y[1];
}

function add(a: SurvivorTally, b: SurvivorTally): SurvivorTally {
  const cells: SurvivorCell[] = [];
  for (let i = 0, j = 0; i < a.cells.length || j < b.cells.length;) {
    const x = a.cells[i];
    const y = b.cells[j];
    const order = compareCells(x, y);
    if (order <= 0) i++;
    if (order >= 0) j++;
    if (order === 0) cells.push([x[0], x[1], x[2] + y[2]]);
    else cells.push(order < 0 ? x : y);
  }
  const sum: SurvivorTally = { kind: 'survivor', trials: a.trials + b.trials, cells };
  const leastWeightOf = (tally: SurvivorTally) => tally.cells[0]?.[0];
  const lightest = [a, b].filter((part) => leastWeightOf(part) === leastWeightOf(sum));
  const witnesses = lightest.flatMap((part) => part.witness ?? []);
  if (witnesses.length > 0) sum.witness = Math.min(...witnesses);
  return sum;
}

function tallyFrom(fields: Fields, { code }: SurvivorTask, range: Range): SurvivorTally {
  const cells = (Array.isArray(fields.cells) ? fields.cells : []) as SurvivorCell[];
  const mostErased = survivorErasures(code);
  let trials = 0;
  let previous = 0;
  for (const cell of cells) {
    const isCell = Array.isArray(cell) && cell.length === 3 && isCount(cell[0]) && isCount(cell[1]) && isCount(cell[2]);
    if (
      !isCell ||
      cell[0] < 1 ||
      cell[1] < cell[0] ||
      cell[1] > mostErased ||
      cell[2] < 1 ||
      outcomeOf(cell[0], cell[1]) <= previous
    ) {
      throw new InputError('expected "cells" to hold [weight, erased, count] in rising order');
    }
    previous = outcomeOf(cell[0], cell[1]);
    trials += cell[2];
  }
  if (trials !== range.count)
    throw new InputError(`expected "cells" to add up to ${range.count} trials, but they add up to ${trials}`);
  return {
    kind: 'survivor',
    trials,
    cells,
    witness: requireInteger('"witness"', fields.witness, range.start, endOf(range) - 1),
  };
}
