// The last survivor for peeling, which gives the curve of bp at every ε. As positions are revealed, what peeling leaves goes
// through a chain of ever smaller stopping sets. A set's size counts its sent positions.
import type { Code } from '../../codes/code.js';
import { InputError, requireInteger } from '../../errors.js';
import { range } from '../../gf2/bits.js';
import { chainOf, fixedOutcomeOfBp } from '../chain.js';
import { endOf, type Range, stoppingErasures } from '../task.js';
import { addCells, cellsFrom, firstWitness, keyOfCell, merged, type SurvivorCell } from './cells.js';
import { type Fields, isCount, type TaskKind } from './kind.js';

/** The sizes of a chain, up to twice this, are the bits of two words. */
export const MOST_SMALL = 32;

/** The code must have checks, and bp must neither always fail on it nor never. */
export interface StoppingTask {
  readonly kind: 'stopping';
  readonly code: Code;
  readonly seed: number;
  /** A trial whose last set has at most this size keeps its chain, from the first set of at most twice this size on. */
  readonly small: number;
}

/** `count` trials reached the first of these falling sizes with `erased` positions left. */
export type Chain = [erased: number, count: number, ...sizes: number[]];

export interface StoppingTally {
  kind: 'stopping';
  trials: number;
  /** The trials whose last set was small, in the order of `compareChains`. */
  chains: Chain[];
  /** The others, by their last set and the erasures at which they reached it. */
  cells: SurvivorCell[];
  /** The first trial whose last set had the least size, from which that set can be replayed. */
  witness?: number;
}

export const lastSizeOf = (chain: Chain): number => chain[chain.length - 1];

export const leastSizeOf = ({ chains, cells }: StoppingTally): number | undefined =>
  chains.length > 0 ? lastSizeOf(chains[0]) : cells[0]?.[0];

/** By their sizes from the last backwards, a shorter chain first, and then by their erasures. */
export function compareChains(a: Chain, b: Chain): number {
  for (let back = 1; back <= Math.min(a.length, b.length) - 2; back++) {
    const order = a[a.length - back] - b[b.length - back];
    if (order !== 0) return order;
  }
  return a.length - b.length || a[0] - b[0];
}

export const stopping: TaskKind<StoppingTask, StoppingTally> = {
  command: 'curve',
  cost: 1,
  identity: ({ small }) => [small],
  needsChecks: () => true,
  version: () => 2,
  text: () => ' with bp',
  taskFrom(fields, code, seed) {
    if (!code.checks || fixedOutcomeOfBp(code))
      throw new InputError('expected a code with checks, on which bp fails only sometimes');
    return { kind: 'stopping', code, seed, small: requireInteger('"small"', fields.small, 0, MOST_SMALL) };
  },
  empty: () => ({ kind: 'stopping', trials: 0, chains: [], cells: [] }),
  add,
  tallyFrom,
  forEachCount({ chains, cells }, visit) {
    const byEnds = new Map<number, number>();
    for (const chain of chains) {
      const key = keyOfCell(lastSizeOf(chain), chain[0]);
      byEnds.set(key, (byEnds.get(key) ?? 0) + chain[1]);
    }
    for (const [key, count] of byEnds) visit(key, count);
    for (const [size, erased, count] of cells) visit(keyOfCell(size, erased), count);
  },
  replay: (task, { start, count }) =>
    range(count).reduce((sum, t) => add(sum, replayTrial(task, start + t)), stopping.empty(task)),
};

function add(a: StoppingTally, b: StoppingTally): StoppingTally {
  const join = ([erased, count, ...sizes]: Chain, other: Chain): Chain => [erased, count + other[1], ...sizes];
  return {
    kind: 'stopping',
    trials: a.trials + b.trials,
    chains: merged(a.chains, b.chains, compareChains, join),
    cells: addCells(a.cells, b.cells),
    ...firstWitness([a, b].map((tally) => ({ weight: leastSizeOf(tally), witness: tally.witness }))),
  };
}

function tallyFrom(fields: Fields, { code, small }: StoppingTask, trials: Range): StoppingTally {
  const mostErased = stoppingErasures(code);
  function isChain(given: unknown): given is Chain {
    if (!Array.isArray(given) || given.length < 3 || !given.every(isCount)) return false;
    const [erased, count, ...sizes] = given as Chain;
    const isFalling = sizes.every((size, i) => size > (sizes[i + 1] ?? 0));
    const fits = sizes[0] <= Math.min(2 * small, erased) && sizes[sizes.length - 1] <= small && erased <= mostErased;
    return count >= 1 && isFalling && fits;
  }
  const { chains } = fields;
  const areChains = Array.isArray(chains) && chains.every(isChain);
  if (!areChains || chains.some((chain, i) => i > 0 && compareChains(chains[i - 1], chain) >= 0))
    throw new InputError('expected "chains" to hold [erased, count, sizes…] in order');
  const others = chains.reduce((left, [, count]) => left - count, trials.count);
  const cells = cellsFrom(fields.cells, small + 1, mostErased, others);
  const witness = requireInteger('"witness"', fields.witness, trials.start, endOf(trials) - 1);
  return { kind: 'stopping', trials: trials.count, chains, cells, witness };
}

function replayTrial({ code, seed, small }: StoppingTask, trial: number): StoppingTally {
  const links = chainOf(code, seed, trial);
  const last = links[links.length - 1];
  const kept = links.filter(({ positions }) => positions.length <= 2 * small);
  const one = { kind: 'stopping', trials: 1, witness: trial } as const;
  if (last.positions.length > small) return { ...one, chains: [], cells: [[last.positions.length, last.erased, 1]] };
  return { ...one, chains: [[kept[0].erased, 1, ...kept.map(({ positions }) => positions.length)]], cells: [] };
}
