// The searches that a curve can call on: a ladder of ever larger ones. Each rung follows from the code and the seed
// alone, never from a clock, so a run, its report and the demo all get the same.
import { byCode } from '../codes/by-code.js';
import type { Code } from '../codes/code.js';
import { range } from '../gf2/bits.js';
import type { Census, WeightCount } from './census.js';
import type { IsolationJob } from './search/isolation.js';
import { perform, type Searching } from './search/jobs.js';
import { Survey } from './survey.js';

/**
 * How many steps a rung may take, and how far above the lightest weight it looks. Heavier words add little to the
 * curve, but the trials' allowance for unseen words can start only above the weights that were searched.
 */
export const RUNGS = [
  { steps: 2 ** 17, reach: 1.25 },
  { steps: 2 ** 19, reach: 1.5 },
  { steps: 2 ** 21, reach: 1.75 },
  { steps: 2 ** 23, reach: 2 },
  { steps: 2 ** 25, reach: 2.25 },
  { steps: 2 ** 26, reach: 2.5 },
];

/** However light the code's words are, a rung looks this far above them. */
const LEAST_MARGIN = 4;

/**
 * The steps of an exact search are quicker, so it may be predicted to take this many times those of its rung. That
 * tends to be too low, so it is given up only later.
 */
const EXACT = { predicted: 2, most: 6 };

const TRIALS_PER_JOB = 40;

/** About how long one core takes for a step. It only tells the user how long to wait, and decides nothing. */
const SECONDS_PER_STEP = 5e-8;

export class Ladder {
  private readonly survey: Survey;
  private readonly rungs: Census[] = [];
  private readonly isolations = new WeakMap<object, Map<number, number[]>>();

  constructor(code: Code, seed: number) {
    this.survey = new Survey(code, seed);
  }

  /** The most steps that the rungs which are not done can take. */
  get stepsLeft(): number {
    return RUNGS.slice(this.rungs.length).reduce((sum, { steps }) => sum + (1 + EXACT.most) * steps, 0);
  }

  /** The census after this rung, whose lower ones must be done. Unless it `maySearch`, nothing if it is not done. */
  *rung(index: number, maySearch: boolean): Searching<Census | undefined> {
    if (maySearch) this.rungs[index] ??= yield* this.climb(this.rungs[index - 1] ?? this.survey.empty, RUNGS[index]);
    return this.rungs[index];
  }

  /** For this many trials on the sampled words of a weight, the most erasures that left each alone. */
  *isolated({ weight, samples }: WeightCount, trials: number, maySearch: boolean): Searching<number[] | undefined> {
    const known = this.isolations.get(samples) ?? new Map<number, number[]>();
    this.isolations.set(samples, known);
    if (maySearch && !known.has(trials)) {
      const all = range(trials).map((number) => ({ number, u: samples[number % samples.length].u }));
      const jobs = range(Math.ceil(trials / TRIALS_PER_JOB)).map((i): IsolationJob => {
        const part = all.slice(i * TRIALS_PER_JOB, (i + 1) * TRIALS_PER_JOB);
        return { kind: 'isolation', seed: this.survey.seed, weight, trials: part };
      });
      known.set(trials, (yield* perform(jobs)).flat());
    }
    return known.get(trials);
  }

  private *climb(below: Census, { steps, reach }: (typeof RUNGS)[number]): Searching<Census> {
    const { survey } = this;
    const lightest = below.lightest?.weight ?? below.exactUpTo + 1;
    let top = Math.min(survey.code.n, Math.max(Math.ceil(reach * lightest), lightest + LEAST_MARGIN));
    while (top > below.exactUpTo && survey.leastSteps(top) > steps) top--;
    if (top <= below.exactUpTo) return below;

    const census = yield* survey.thinned(below, top, steps);
    let exactTop = top;
    while (exactTop > census.exactUpTo && census.stepsUpTo(exactTop) > EXACT.predicted * steps) exactTop--;
    if (exactTop <= census.exactUpTo) return census;
    return yield* survey.exactSearch(exactTop).advance(census, EXACT.most * steps);
  }
}

/** Searches are kept for as long as their code is. */
export const ladderOf = byCode((code, seed: number) => new Ladder(code, seed));

/** A rough upper estimate of the core-seconds that the rest of a ladder may take. Without a seed, that is all of it. */
export function mostSearchSeconds(code: Code, seed?: number): number {
  const ladder = seed === undefined ? new Ladder(code, 0) : ladderOf(code, seed);
  return SECONDS_PER_STEP * ladder.stepsLeft;
}
