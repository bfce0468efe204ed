// A trial of a splitting task: a population for each stratum, followed down its levels.
// Stored results depend on every detail.
import { PURPOSE_SPLITTING } from '../random/purposes.js';
import { uniforms } from '../random/stream.js';
import type { Descent, SplittingTask } from './kinds/splitting.js';
import type { Decoding, Outline } from './patterns.js';
import { Population } from './population.js';
import { inStratum } from './strata.js';

export type Splitting = Pick<SplittingTask, 'seed' | 'limit' | 'size' | 'strata'>;

/** How often each member tries a swap between two levels. More cost more than they take off the variance. */
const STIRS = 5;

/** A swap trades this many times the positions that a stage has revealed. Smaller swaps move a pattern too slowly. */
const SWAP_SIZE = 3;

export function* stirAfter(population: Population, revealed: number): Decoding<void> {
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
): Decoding<Descent[]> {
  const all: Descent[] = [];
  for (const [i, { ones, levels }] of strata.entries()) {
    const population = new Population(outline, size, levels[0], uniforms(seed, trial, ones, PURPOSE_SPLITTING));
    all.push(yield* inStratum(descent(population, levels), outline, { limit, ones, lighter: strata[i - 1]?.ones }));
  }
  return all;
}

function* descent(population: Population, levels: readonly number[]): Decoding<Descent> {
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
