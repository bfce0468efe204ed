// Where candidates are compared: always on common patterns, and on new ones each time.
import type { Code } from '../codes/code.js';
import { range } from '../gf2/bits.js';
import { PURPOSE_DESIGN } from '../random/purposes.js';
import { uniforms } from '../random/stream.js';
import { unlessAborted } from '../trials/runner.js';
import type { Range } from '../trials/task.js';
import type { Budget } from './budget.js';
import { type EnsembleJob, type EnsembleResult, likelihoodRatios, TILT_STEPS } from './ensemble.js';
import type { DesignThreads } from './jobs.js';
import type { RetuneJob, RetuneResult } from './retune.js';

/** The positions of the codes to be compared, as a code, and the bits of u that are theirs to choose. */
export interface Frame {
  code: Code;
  bits: number[];
}

/** A 1 for each of a frame's bits that carries information. */
export type InformationSet = Uint8Array;

/** The ensemble follows no longer list than this, and designs for it instead. */
const MOST_ENSEMBLE_LIMIT = 24;

/** An ensemble's job is this many groups of 32 patterns, however many threads there are. */
const GROUPS_IN_JOB = 128;

/** Against a trial on the kernel, about what a pattern of the ensemble costs: drawing it, each set, and the changes. */
const ENSEMBLE_COST = { drawing: 1.5, set: 0.7, changes: 3 };

/** A step of the search for light words takes about as long as a trial spends on 25 of its positions. */
const STEPS_FOR_POSITION = 1 / 25;

/** More words than this many steps list would only fill the memory. */
const MOST_STEPS = 2 ** 23;

/** Thrown out of a search when its signal aborts. */
export class Interrupted extends Error {}

export class Scorer {
  /** The ε, in TILT_STEPS, at which patterns are drawn. */
  tilt: number;
  readonly random: () => number;
  /** The user's own seed is kept for the final measurement. */
  private readonly seed: number;
  private nextTrial = 0;

  constructor(
    readonly eps: number,
    readonly limit: number,
    seed: number,
    readonly budget: Budget,
    private readonly threads: DesignThreads,
    private readonly signal?: AbortSignal,
  ) {
    this.seed = seed < 2 ** 52 ? seed + 2 ** 52 : seed - 2 ** 52;
    this.random = uniforms(seed, 0, 0, PURPOSE_DESIGN);
    this.tilt = Math.min(TILT_STEPS - 1, Math.max(1, Math.round(eps * TILT_STEPS)));
  }

  below(bound: number): number {
    return Math.floor(this.random() * bound);
  }

  /** Patterns that no comparison has used. */
  fresh(count: number): Range {
    const start = this.nextTrial;
    this.nextTrial += count;
    return { start, count };
  }

  /** Each code's BLER on these patterns. Unless they are tilted, those are drawn at ε itself. */
  async measure(codes: readonly Code[], trials: Range, isTilted = true): Promise<number[]> {
    const { n } = codes[0];
    const drawnAt = isTilted ? this.tilt / TILT_STEPS : this.eps;
    const job = { ...trials, seed: this.seed, eps: drawnAt, limit: this.limit };
    const failures = await this.finished(
      Promise.all(codes.map((code) => this.threads.failures(code, job, this.signal))),
    );
    this.budget.spend(codes.length * trials.count);
    const ratios = this.ratiosFor(n, drawnAt);
    return failures.map(
      (counts) => counts.reduce((sum, count, w) => (count > 0 ? sum + count * ratios[w] : sum), 0) / trials.count,
    );
  }

  /** What the ensembles of these sets do on these patterns, as shares of the patterns. */
  async sample({ code, bits }: Frame, sets: readonly InformationSet[], trials: Range, wantsChanges = false) {
    const { seed, eps, tilt } = this;
    const limit = Math.min(this.limit, MOST_ENSEMBLE_LIMIT);
    const groups = Math.ceil(trials.count / 32);
    const jobs = range(Math.ceil(groups / GROUPS_IN_JOB)).map((i): EnsembleJob => {
      const count = Math.min(GROUPS_IN_JOB, groups - i * GROUPS_IN_JOB);
      const start = trials.start + i * GROUPS_IN_JOB;
      return { kind: 'ensemble', seed, start, count, eps, tilt, limit, bits, sets, wantsChanges };
    });
    const running = jobs.map((job) => this.threads.design(code, job, this.signal) as Promise<EnsembleResult>);
    const results = await this.finished(Promise.all(running));
    const { drawing, set, changes } = ENSEMBLE_COST;
    this.budget.spend(trials.count * (drawing + set * sets.length + (wantsChanges ? changes : 0)));
    const meanOf = (key: keyof EnsembleResult) =>
      Array.from(results[0][key], (_, i) => results.reduce((sum, result) => sum + result[key][i], 0) / (32 * groups));
    return {
      bler: meanOf('failures'),
      asDrawn: meanOf('drawnFailures'),
      erasures: meanOf('erasures'),
      changes: meanOf('changes'),
    };
  }

  /**
   * For each list of frozen bits, new sums that leave fewer light words. Listing those takes about this many trials'
   * time.
   */
  async retune(code: Code, lists: readonly number[][], trials: number): Promise<RetuneResult[]> {
    const { seed, eps } = this;
    const mostSteps = Math.min(MOST_STEPS, Math.ceil(trials * code.length * STEPS_FOR_POSITION));
    const jobs = lists.map((bits): RetuneJob => ({
      kind: 'retune',
      bits,
      eps,
      mostSteps,
      seed,
      trial: this.fresh(1).start,
    }));
    this.budget.spend((2 * mostSteps * lists.length) / (code.length * STEPS_FOR_POSITION));
    return this.finished(
      Promise.all(jobs.map((job) => this.threads.design(code, job, this.signal) as Promise<RetuneResult>)),
    );
  }

  private readonly ratios = new Map<number, Float64Array>();

  private ratiosFor(n: number, drawnAt: number): Float64Array {
    const ratios = this.ratios.get(drawnAt) ?? likelihoodRatios(n, this.eps, drawnAt);
    this.ratios.set(drawnAt, ratios);
    return ratios;
  }

  private async finished<T>(work: Promise<T>): Promise<T> {
    const result = await unlessAborted(work, this.signal).catch((error: unknown) => {
      if (!this.signal?.aborted) throw error;
    });
    if (!result || this.signal?.aborted) throw new Interrupted();
    return result;
  }
}

/**
 * Successive halving. Each stage measures those that are left on more patterns, and keeps the better share of them.
 * Gives the best, and its BLER on the patterns of the last stage.
 */
export async function race<T>(
  entrants: readonly T[],
  firstTrials: number,
  measure: (entrants: readonly T[], trials: number) => Promise<number[]>,
): Promise<{ best: T; bler: number }> {
  const keptShare = 1 / 3;
  let left = entrants.map((entrant) => ({ entrant, errors: 0, bler: 0 }));
  for (let trials = firstTrials; ; trials = Math.round(trials / keptShare)) {
    const blers = await measure(
      left.map(({ entrant }) => entrant),
      trials,
    );
    left = left.map((each, i) => ({ ...each, errors: each.errors + blers[i] * trials, bler: blers[i] }));
    left.sort((a, b) => a.errors - b.errors);
    left = left.slice(0, Math.ceil(left.length * keptShare));
    if (left.length === 1) return { best: left[0].entrant, bler: left[0].bler };
  }
}
