// The searches that a curve can call on: a ladder of ever larger ones. Each rung follows from the code and the seed
// alone, never from a clock, so a run, its report and the demo all get the same.
import type { Code } from '../codes/code.js';
import { range } from '../gf2/bits.js';
import { sumOf } from '../sum.js';
import { CRC_RUNGS, PLAIN_RUNGS, type Rung } from './rungs.js';
import type { IsolationJob, IsolationResult } from './search/isolation.js';
import { perform, type Permit, type Searching } from './search/jobs.js';
import type { WeightCount, WeightTable } from './weight-table.js';
import { WordSearch } from './word-search.js';

/** A prediction tends to be too low, so an exact search is given up only after this many times its rung's steps. */
const OVERRUN = 3;

const TRIALS_PER_JOB = 40;

/** About how long one core takes for a step. It only tells the user how long to wait, and decides nothing. */
const SECONDS_PER_TREE_STEP = 1e-7;

export class Ladder {
  readonly rungs: readonly Rung[];
  readonly wordSearch: WordSearch;
  /** What was known after each rung that is done. */
  private readonly weightTables: WeightTable[] = [];
  /** For each sample of words, the results of its first jobs. */
  private readonly isolations = new WeakMap<object, IsolationResult[]>();

  constructor(code: Code, seed: number) {
    this.wordSearch = new WordSearch(code, seed);
    this.rungs = this.wordSearch.hasCrc ? CRC_RUNGS : PLAIN_RUNGS;
  }

  /** A rough upper estimate of the core-seconds that the rungs which are not done can take. */
  get secondsLeft(): number {
    return SECONDS_PER_TREE_STEP * sumOf(this.rungs.slice(this.weightTables.length).map(({ steps }) => steps));
  }

  /** About how many steps this rung takes. Its lower ones must be done. */
  stepsOf(index: number): number {
    const { kind, steps } = this.rungs[index];
    const top = this.topOf(index);
    if (top === undefined) return 0;
    return kind === 'thinned' ? steps : this.weightTableBelow(index).stepsUpTo(top);
  }

  /** The weight table after this rung, whose lower ones must be done. Nothing if it is not permitted. */
  *rung(index: number, permit: Permit): Searching<WeightTable | undefined> {
    if (!permit(`words ${index}`, index in this.weightTables)) return undefined;
    this.weightTables[index] ??= yield* this.climb(index);
    return this.weightTables[index];
  }

  /** For this many trials on the sampled words of a weight, or a few more, the most erasures that left each alone. */
  *isolated({ weight, samples }: WeightCount, trials: number, permit: Permit): Searching<number[] | undefined> {
    const jobCount = Math.ceil(trials / TRIALS_PER_JOB);
    const jobAt = (index: number): IsolationJob => {
      const numbers = range(TRIALS_PER_JOB).map((i) => index * TRIALS_PER_JOB + i);
      const own = numbers.map((number) => ({ number, u: samples[number % samples.length].u }));
      return { kind: 'isolation', seed: this.wordSearch.seed, weight, trials: own };
    };
    let done = this.isolations.get(samples) ?? [];
    // The first word tells this sample from that of another rung.
    const search = `isolation ${weight} ${samples.length} ${sumOf(samples[0]?.u ?? [])} ${jobCount}`;
    if (!permit(search, done.length >= jobCount)) return undefined;
    if (done.length < jobCount) {
      done = [...done, ...(yield* perform(range(jobCount).slice(done.length).map(jobAt)))];
      this.isolations.set(samples, done);
    }
    return done.slice(0, jobCount).flat();
  }

  private weightTableBelow(index: number): WeightTable {
    return this.weightTables[index - 1] ?? this.wordSearch.empty;
  }

  /** The highest weight that a rung searches. Nothing if it cannot get beyond the weights that are exact already. */
  private topOf(index: number): number | undefined {
    const { wordSearch } = this;
    const { kind, steps, aim } = this.rungs[index];
    const below = this.weightTableBelow(index);
    for (let top = Math.min(wordSearch.code.n, aim(below)); top > below.exactUpTo; top--)
      if ((kind === 'thinned' ? wordSearch.leastSteps(top) : below.stepsUpTo(top)) <= steps) return top;
    return undefined;
  }

  private *climb(index: number): Searching<WeightTable> {
    const { kind, steps } = this.rungs[index];
    const below = this.weightTableBelow(index);
    const top = this.topOf(index);
    if (top === undefined) return below;
    if (kind === 'thinned') return yield* this.wordSearch.thinned(below, top, steps);
    return yield* this.wordSearch.exactSearch(top).advance(below, OVERRUN * steps);
  }
}
