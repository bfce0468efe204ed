// The two searches of a code, each cut into jobs. Effort is counted in steps: one bit of one path, or about 0.1 µs.
import type { Code } from '../codes/code.js';
import { alwaysFails } from '../decoder/hidden.js';
import { fromSupport, range } from '../gf2/bits.js';
import type { ExactJob, Prefix } from './search/exact.js';
import { perform, type Searching } from './search/jobs.js';
import { addSamples, type Samples } from './search/samples.js';
import { endsInCrc } from './search/suffix.js';
import type { ThinnedJob, ThinnedResult } from './search/thinned.js';
import { type Coset, cosetsOf } from './search/tree.js';
import { WeightTable, stepsOf } from './weight-table.js';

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

/** Where steps are shared out by a prediction, this part of them is still spread evenly, as a prediction can be wrong. */
const EVEN_SHARE = 0.25;

/** Where there is no prediction yet, a search first makes one, with about this part of its steps, or at most that. */
const PREDICTING_SHARE = { usual: 1 / 16, most: 1 / 2 };

/**
 * A search that follows a prediction counts for this many times an even one of its size. That is about its gain. A
 * figure from the prediction itself would give less weight to an earlier round that found more, which is a bias.
 */
const PREDICTED_GAIN = 8;

/** The lists of a thinned search. `effort` is its weight when rounds are pooled, in paths for each metric. */
interface Plan {
  lists: { first: number; paths: number; parts: number }[];
  isLevel: boolean;
  effort: number;
}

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

  /** Goes on for about this many steps. If that finishes it, the weight table gains its counts. */
  *advance(weightTable: WeightTable, steps: number): Searching<WeightTable> {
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
    return this.isDone ? weightTable.withExact(this.counts, this.samples) : weightTable;
  }
}

export class WordSearch {
  readonly empty: WeightTable;
  /** Whether the code ends in a CRC or the like. */
  readonly hasCrc: boolean;
  /** The least weight of a row at an information bit, over the positions that are sent. No word is lighter. */
  readonly leastRowWeight: number;
  private readonly cosets: Coset[];

  constructor(
    readonly code: Code,
    readonly seed: number,
  ) {
    this.cosets = cosetsOf(code);
    this.leastRowWeight = this.cosets.reduce((least, { weight }) => Math.min(least, weight), code.n);
    this.hasCrc = endsInCrc(code);
    // The weight of all of c has the parity of u0.
    const isEven = code.frozen.has(0) && code.punctured.length === 0;
    this.empty = WeightTable.empty(alwaysFails(code) ? 0 : code.distanceBound, isEven);
  }

  /** The fewest steps in which a thinned search up to this weight can be made. */
  leastSteps(mostWeight: number): number {
    return LEAST_PATHS_PER_METRIC * this.stepsPerPathPerMetric(mostWeight);
  }

  /** Adds a thinned search of at most about this many steps to a weight table. */
  *thinned(weightTable: WeightTable, mostWeight: number, steps: number): Searching<WeightTable> {
    const isPredicted = (known: WeightTable) => known.stepsUpTo(mostWeight) < Infinity;
    let known = weightTable;
    const toPredict = Math.max(this.leastSteps(mostWeight), PREDICTING_SHARE.usual * steps);
    if (this.hasCrc && !isPredicted(known) && toPredict <= PREDICTING_SHARE.most * steps)
      known = yield* this.follow(this.evenPlan(mostWeight, toPredict), known, mostWeight);
    const plan =
      this.hasCrc && isPredicted(known)
        ? this.predictedPlan(known, mostWeight, steps)
        : this.evenPlan(mostWeight, steps);
    return yield* this.follow(plan, known, mostWeight);
  }

  exactSearch(mostWeight: number): ExactSearch {
    const startOf = ({ first }: Coset): Prefix => ({ bits: first + 1, u: fromSupport(this.code.length, [first]) });
    return new ExactSearch(mostWeight, this.cosetsUpTo(mostWeight).map(startOf), this.seed % 2 ** 32);
  }

  /** Every metric of every coset gets as many paths. */
  private evenPlan(mostWeight: number, steps: number): Plan {
    const pathsPerMetric = steps / this.stepsPerPathPerMetric(mostWeight);
    const lists = this.cosetsUpTo(mostWeight).map((coset) => {
      const paths = Math.min(MOST_PATHS, Math.ceil(pathsPerMetric * this.metricsIn(coset, mostWeight)));
      return { first: coset.first, paths, parts: 1 };
    });
    return { lists, isLevel: false, effort: Math.min(pathsPerMetric, MOST_PATHS) };
  }

  /**
   * Under a CRC a few cosets hold most of the paths and the words. They get most of the steps.
   */
  private predictedPlan(weightTable: WeightTable, mostWeight: number, steps: number): Plan {
    const pathsPerMetric = steps / this.stepsPerPathPerMetric(mostWeight);
    const shares = sharesOf(weightTable, mostWeight);
    const lists = this.cosetsUpTo(mostWeight).map((coset) => {
      const { first } = coset;
      const metrics = this.metricsIn(coset, mostWeight);
      const share = shares.get(first) ?? 0;
      const earned = ((1 - EVEN_SHARE) * share * steps) / (REPEATS * (this.code.length - first));
      const paths = EVEN_SHARE * pathsPerMetric * metrics + earned;
      const parts = Math.ceil(paths / MOST_PATHS);
      return { first, paths: Math.max(2 * metrics, Math.ceil(paths / parts)), parts };
    });
    return { lists, isLevel: true, effort: PREDICTED_GAIN * pathsPerMetric };
  }

  private *follow(
    { lists, isLevel, effort }: Plan,
    weightTable: WeightTable,
    mostWeight: number,
  ): Searching<WeightTable> {
    const job = {
      kind: 'thinned',
      mostWeight,
      isLevel,
      repeats: REPEATS,
      seed: this.seed,
      round: weightTable.roundCount,
    } as const;
    const jobs: ThinnedJob[] = [];
    let stepsInJob = Infinity;
    for (const { first, paths, parts } of lists) {
      for (let part = 0; part < parts; part++) {
        if (stepsInJob >= STEPS_PER_JOB) {
          jobs.push({ ...job, cosets: [] });
          stepsInJob = 0;
        }
        jobs[jobs.length - 1].cosets.push({ first, paths, part, parts });
        stepsInJob += REPEATS * paths * (this.code.length - first);
      }
    }
    const results = yield* perform(jobs);
    return weightTable.withThinned(sumOf(results, mostWeight), effort);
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

/**
 * Each coset's share of a search. One half goes by the words that it has been seen to hold, with all weights that are
 * still open counting alike. The other goes by its paths, which may lead to words that have not been seen. Their number
 * is too roughly known to be followed in full, so its square root stands in.
 */
function sharesOf(weightTable: WeightTable, mostWeight: number): Map<number, number> {
  const open = range(mostWeight + 1).slice(weightTable.exactUpTo + 1);
  const found = open.flatMap((weight) => weightTable.at(weight) ?? []).filter(({ count }) => count > 0);
  const byWords = weightTable.byCoset(mostWeight, ({ counts }) =>
    found.reduce((sum, { weight, count }) => sum + counts[weight] / count, 0),
  );
  const steps = weightTable.byCoset(mostWeight, (coset) => stepsOf(coset, mostWeight));
  const byPaths = new Map([...steps].map(([first, own]) => [first, Math.sqrt(own)]));

  const totalOf = (values: Map<number, number>) => [...values.values()].reduce((sum, value) => sum + value, 0);
  const halves = [byWords, byPaths].filter((half) => totalOf(half) > 0);
  const shares = new Map<number, number>();
  for (const half of halves) {
    const whole = halves.length * totalOf(half);
    for (const [first, value] of half) shares.set(first, (shares.get(first) ?? 0) + value / whole);
  }
  return shares;
}

function sumOf(results: readonly ThinnedResult[], mostWeight: number): ThinnedResult {
  const combined = (
    key: Exclude<keyof ThinnedResult, 'samples' | 'cosets'>,
    combine: (a: number, b: number) => number,
  ) =>
    Float64Array.from(range(mostWeight + 1), (weight) => results.reduce((x, each) => combine(x, each[key][weight]), 0));
  const plus = (a: number, b: number) => a + b;
  const samples: Samples = [];
  for (const result of results) addSamples(samples, result.samples);
  return {
    counts: combined('counts', plus),
    variances: combined('variances', plus),
    leastVariances: combined('leastVariances', plus),
    cosets: results.flatMap((result) => result.cosets),
    grains: combined('grains', Math.max),
    jumps: combined('jumps', Math.max),
    samples,
  };
}
