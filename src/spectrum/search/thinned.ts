// Estimates the number of words up to a weight, without bias, from repeats of a thinned list in each coset.
import { PURPOSE_THINNING } from '../../random/purposes.js';
import { uniforms } from '../../random/stream.js';
import type { Samples } from './samples.js';
import type { Suffixes } from './suffix.js';
import { ListSearch } from './thinned-list.js';
import type { Tree } from './tree.js';

export interface ThinnedJob {
  kind: 'thinned';
  mostWeight: number;
  /**
   * The first 1 of each coset, and how many paths its list may have on average. A coset that needs more than one list
   * can hold has several independent `parts`, and each of them adds its share of the mean.
   */
  cosets: { first: number; paths: number; part: number; parts: number }[];
  /** Whether all bits and all metrics get the same number of paths. Otherwise early bits and light words get more. */
  isLevel: boolean;
  /** How often each coset is searched. The spread of these gives the variance, so it is at least 2. */
  repeats: number;
  seed: number;
  /** Searches with different numbers are independent. */
  round: number;
}

/** What one list adds to the counts, and to an estimate of the steps that an exact search needs for each further weight. */
export interface CosetResult {
  first: number;
  counts: Float64Array;
  steps: Float64Array;
}

/** Each list of numbers is by weight. */
export interface ThinnedResult {
  counts: Float64Array;
  variances: Float64Array;
  /** The variance if each word from a suffix had been kept or dropped on its own. Two repeats can agree by chance. */
  leastVariances: Float64Array;
  /** The most words that one path with this metric came to stand for, in the mean over the repeats. 0 if none did. */
  grains: Float64Array;
  /** The most that one repeat of one coset stood out by, in that mean. One path can lead to many words. */
  jumps: Float64Array;
  /** One for each list of the job. */
  cosets: CosetResult[];
  samples: Samples;
}

export function searchThinly(tree: Tree, suffixes: Suffixes, job: ThinnedJob): ThinnedResult {
  const { mostWeight, cosets, repeats, seed, round } = job;
  const byWeight = () => new Float64Array(mostWeight + 1);
  const result: ThinnedResult = {
    counts: byWeight(),
    variances: byWeight(),
    leastVariances: byWeight(),
    grains: byWeight(),
    jumps: byWeight(),
    cosets: [],
    samples: [],
  };
  const search = new ListSearch(tree, suffixes, job, result.samples);
  for (const { first, paths, part, parts } of cosets) {
    const uniform = uniforms(seed, round, first + part * tree.length, PURPOSE_THINNING);
    const runs = Array.from({ length: repeats }, () => search.run(first, paths, uniform));
    const share = 1 / (repeats * parts);
    const own = { first, counts: byWeight(), steps: byWeight() };
    result.cosets.push(own);
    // Cosets and their parts are independent, so their variances add.
    for (let weight = 0; weight <= mostWeight; weight++) {
      const counts = runs.map((run) => run.counts[weight]);
      const sum = counts.reduce((total, count) => total + count, 0);
      const squares = counts.reduce((total, count) => total + (count - sum / repeats) ** 2, 0);
      result.jumps[weight] = Math.max(result.jumps[weight], share * (Math.max(...counts) - Math.min(...counts)));
      own.counts[weight] = sum / (repeats * parts);
      result.counts[weight] += own.counts[weight];
      result.variances[weight] += (share ** 2 * squares * repeats) / (repeats - 1);
      for (const run of runs) {
        result.grains[weight] = Math.max(result.grains[weight], share * run.grains[weight]);
        result.leastVariances[weight] += share ** 2 * run.variances[weight];
        own.steps[weight] += share * run.steps[weight];
      }
    }
  }
  return result;
}
