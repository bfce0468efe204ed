// A trial of a splitting task: a population for each stratum, followed down its levels.
// Stored results depend on every detail.
import { PURPOSE_SPLITTING } from '../random/purposes.js';
import { uniforms } from '../random/stream.js';
import type { Asking, Outline } from './patterns.js';
import { Population } from './population.js';
import { inStratum } from './strata.js';

export interface Splitting {
  readonly seed: number;
  /**
   * The most variables that the list can hold, which is below k. A list of L holds log2 L, rounded down, and SC holds
   * 0.
   */
  readonly limit: number;
  /** How many members a population has. */
  readonly size: number;
  /** From the lightest rows to all of them. A trial has a population for each. */
  readonly strata: readonly Stratum[];
}

/** The overflows for which the erased information bits with at most this many binary `ones` are enough. */
export interface Stratum {
  readonly ones: number;
  /** The numbers of erasures at which its population is refilled, in falling order. */
  readonly levels: readonly number[];
}

/** What became of one population. Its lists end early if it died out. */
export interface Descent {
  /** For each number of erasures below the top level, in falling order: how many members overflow there. */
  overflowing: number[];
  /** How many of those are ambiguous too, or belong to the stratum before. */
  ambiguous: number[];
  /** For each stage from one level to the next: how many of the first members had descendants as it began. */
  ancestors: number[];
}

/** How often each member tries a swap between two levels. More cost more than they take off the variance. */
const STIRS = 5;

/** A swap trades this many times the positions that a stage has revealed. Smaller swaps move a pattern too slowly. */
const SWAP_SIZE = 3;

export function* stirAfter(population: Population, revealed: number): Asking<void> {
  // Where every position counts, only small swaps are ever kept. So the first round has the smallest.
  for (let round = 0; round < STIRS; round++) yield* population.stir(round === 0 ? revealed : SWAP_SIZE * revealed);
}

/** For each level from `top` − 1 down to `lowest`, how many of the thresholds are at most that. */
export function countsDown(thresholds: Int32Array, top: number, lowest: number): number[] {
  const counts = new Array<number>(top - lowest).fill(0);
  for (const threshold of thresholds) if (threshold < top) counts[top - 1 - threshold]++;
  for (let i = counts.length - 2; i >= 0; i--) counts[i] += counts[i + 1];
  return counts;
}

export function* descents(
  outline: Outline,
  { seed, limit, size, strata }: Splitting,
  trial: number,
): Asking<Descent[]> {
  const all: Descent[] = [];
  for (const [i, { ones, levels }] of strata.entries()) {
    const population = new Population(outline, size, levels[0], uniforms(seed, trial, ones, PURPOSE_SPLITTING));
    all.push(yield* inStratum(descent(population, levels), outline, { limit, ones, lighter: strata[i - 1]?.ones }));
  }
  return all;
}

function* descent(population: Population, levels: readonly number[]): Asking<Descent> {
  const found: Descent = { overflowing: [], ambiguous: [], ancestors: [] };
  for (const level of levels.slice(1)) {
    const top = population.erased;
    const thresholds = yield* population.thresholds(level);
    found.overflowing.push(...countsDown(thresholds.overflows, top, level));
    found.ambiguous.push(...countsDown(thresholds.isAmbiguous, top, level));
    found.ancestors.push(new Set(population.ancestors).size);
    if (found.overflowing.at(-1) === 0 || level === levels.at(-1)) break;
    population.descend(level, thresholds);
    yield* stirAfter(population, top - level);
  }
  return found;
}
