// The two searches of a code, each cut into jobs. Effort is counted in steps: one bit of one path, or about 0.1 µs.
import type { Code } from '../codes/code.js';
import { alwaysFails } from '../decoder/hidden.js';
import { fromSupport, range } from '../gf2/bits.js';
import { Census } from './census.js';
import type { ExactJob, Prefix } from './search/exact.js';
import { perform, type Searching } from './search/jobs.js';
import { addSamples, type Samples } from './search/samples.js';
import type { ThinnedJob, ThinnedResult } from './search/thinned.js';
import { type Coset, cosetsOf } from './search/tree.js';

/** A job takes about a twentieth of a second, so a search can be stopped at once. */
const STEPS_PER_JOB = 2 ** 19;

/** The jobs of an exact search that go out together. More keep more threads busy, and repeat more prefixes. */
const JOBS_AT_ONCE = 32;

/** With fewer paths for each metric, a list says little even about what it may have missed. */
const LEAST_PATHS_PER_METRIC = 4;

/** A longer list would outgrow the caches, and make one job take seconds. */
const MOST_PATHS = 2048;

/** Each coset is searched this often in a round. Fewer and longer lists gain more than a better variance would. */
const REPEATS = 2;

/** An exact search that can be left, and taken up again. */
export class ExactSearch {
  private readonly counts: Float64Array;
  private readonly samples: Samples = [];

  constructor(
    readonly mostWeight: number,
    private prefixes: Prefix[],
    private readonly salt: number,
  ) {
    this.counts = new Float64Array(mostWeight + 1);
  }

  get isDone(): boolean {
    return this.prefixes.length === 0;
  }

  /** Goes on for about this many steps. If that finishes it, the census gains its counts. */
  *advance(census: Census, steps: number): Searching<Census> {
    for (let left = steps; left > 0 && !this.isDone;) {
      const mostSteps = Math.min(STEPS_PER_JOB, Math.ceil(steps / JOBS_AT_ONCE));
      const job = { kind: 'exact', mostWeight: this.mostWeight, mostSteps, salt: this.salt } as const;
      const jobs: ExactJob[] = range(Math.min(JOBS_AT_ONCE, this.prefixes.length)).map(() => ({
        ...job,
        prefixes: [],
      }));
      this.prefixes.forEach((prefix, i) => jobs[i % jobs.length].prefixes.push(prefix));
      const results = yield* perform(jobs);
      for (const result of results) {
        result.counts.forEach((count, weight) => {
          this.counts[weight] += count;
        });
        addSamples(this.samples, result.samples);
        left -= result.steps;
      }
      this.prefixes = results.flatMap((result) => result.unfinished);
    }
    return this.isDone ? census.withExact(this.counts, this.samples) : census;
  }
}

export class Survey {
  readonly empty: Census;
  private readonly cosets: Coset[];

  constructor(
    readonly code: Code,
    readonly seed: number,
  ) {
    this.cosets = cosetsOf(code);
    // The weight of all of c has the parity of u0.
    const isEven = code.frozen.has(0) && code.punctured.length === 0;
    this.empty = Census.empty(alwaysFails(code) ? 0 : code.distanceBound, isEven);
  }

  /** The fewest steps in which a thinned search up to this weight can be made. */
  leastSteps(mostWeight: number): number {
    return LEAST_PATHS_PER_METRIC * this.stepsPerPathPerMetric(mostWeight);
  }

  /** Adds a thinned search of at most about this many steps to a census. */
  *thinned(census: Census, mostWeight: number, steps: number): Searching<Census> {
    const pathsPerMetric = steps / this.stepsPerPathPerMetric(mostWeight);
    const job = { kind: 'thinned', mostWeight, repeats: REPEATS, seed: this.seed, round: census.roundCount } as const;
    const jobs: ThinnedJob[] = [];
    let stepsInJob = Infinity;
    for (const coset of this.cosetsUpTo(mostWeight)) {
      const paths = Math.min(MOST_PATHS, Math.ceil(pathsPerMetric * this.metricsIn(coset, mostWeight)));
      if (stepsInJob >= STEPS_PER_JOB) {
        jobs.push({ ...job, cosets: [] });
        stepsInJob = 0;
      }
      jobs[jobs.length - 1].cosets.push({ first: coset.first, paths });
      stepsInJob += REPEATS * paths * (this.code.length - coset.first);
    }
    const results = yield* perform(jobs);
    return census.withThinned(sumOf(results, mostWeight), Math.min(pathsPerMetric, MOST_PATHS));
  }

  exactSearch(mostWeight: number): ExactSearch {
    const startOf = ({ first }: Coset): Prefix => ({ bits: first + 1, u: fromSupport(this.code.length, [first]) });
    return new ExactSearch(mostWeight, this.cosetsUpTo(mostWeight).map(startOf), this.seed % 2 ** 32);
  }

  private cosetsUpTo(mostWeight: number): Coset[] {
    return this.cosets.filter(({ weight }) => weight <= mostWeight);
  }

  /** About how many metrics the paths of a coset have at once. They tend to differ by 2 or more. */
  private metricsIn({ weight }: Coset, mostWeight: number): number {
    return 1 + Math.floor((mostWeight - weight) / 2);
  }

  private stepsPerPathPerMetric(mostWeight: number): number {
    const stepsIn = (coset: Coset) => this.metricsIn(coset, mostWeight) * (this.code.length - coset.first);
    return REPEATS * this.cosetsUpTo(mostWeight).reduce((sum, coset) => sum + stepsIn(coset), 1);
  }
}

function sumOf(results: readonly ThinnedResult[], mostWeight: number): ThinnedResult {
  const combined = (key: Exclude<keyof ThinnedResult, 'samples'>, combine: (a: number, b: number) => number) =>
    Float64Array.from(range(mostWeight + 1), (weight) => results.reduce((x, each) => combine(x, each[key][weight]), 0));
  const plus = (a: number, b: number) => a + b;
  const samples: Samples = [];
  for (const result of results) addSamples(samples, result.samples);
  return {
    counts: combined('counts', plus),
    variances: combined('variances', plus),
    steps: combined('steps', plus),
    grains: combined('grains', Math.max),
    jumps: combined('jumps', Math.max),
    samples,
  };
}
