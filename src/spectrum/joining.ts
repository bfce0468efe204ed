// What joining a search to survivor trials takes, whichever search it is.
import type { CurveChannel } from '../analysis/channel.js';
import { type Claim, gate, isSettled } from '../analysis/gate.js';
import type { Estimate, Interval } from '../analysis/interval.js';
import {
  chanceOfFirst,
  type LightPart,
  type LightWords,
  unionTerm,
  UNMEASURED,
  withLightWords,
} from '../analysis/light-words.js';
import { LEAST_EVIDENCE, type SurvivorEstimate } from '../analysis/survivor.js';
import type { RevealedTally, RevealTask } from '../trials/kinds/reveals.js';
import type { Searching } from './search/jobs.js';
import { Searches } from './searches.js';

export interface CurveRequest {
  task: RevealTask;
  tally: RevealedTally;
  channels: readonly CurveChannel[];
  precision: number;
  minBler: number;
  searches: Searches;
}

/** The best estimate so far, and all that has been proved. */
export interface JoinedPoint extends SurvivorEstimate {
  proof: Interval;
}

/** With fewer trials than this, a run is only a first look, and should end at once. */
export const LEAST_TRIALS_TO_SEARCH = 1000;

/** Words whose share of a point is below this part of the precision are not worth isolating. */
const NEGLIGIBLE = 0.02;

/** With this many trials over the precision, isolation takes up a sixth of the interval that is allowed. */
const ISOLATION_TRIALS = { overPrecision: 16, most: 2 ** 13 };

export const widthOf = ({ low, high }: Estimate): number => high - low;

/** The point, with this estimate in place of its own if that is narrower. */
export const narrower = (point: JoinedPoint, other: SurvivorEstimate): JoinedPoint =>
  widthOf(other) < widthOf(point) ? { ...point, ...other } : point;

export function claimOf(point: JoinedPoint, { trials }: RevealedTally): Claim {
  return { ...point, interval: 'calibrated', trials, hasEvidence: trials >= LEAST_EVIDENCE };
}

export function isPointSettled(
  { tally, precision, minBler }: CurveRequest,
  point: JoinedPoint,
  at: CurveChannel,
): boolean {
  return isSettled(gate(claimOf(point, tally), at, precision), minBler);
}

/** About how many trials in all would resolve a point. Its allowance falls as 1 / N, and the rest as 1 / √N. */
export function trialsToResolve(point: SurvivorEstimate, trials: number, precision: number): number {
  const allowed = 2 * precision * point.bler;
  const sampled = widthOf(point) - point.allowance;
  return trials * ((sampled / allowed) ** 2 + point.allowance / allowed) || Infinity;
}

/** For about this many trials on the words, the most erasures that left each alone. Nothing if that may not be searched. */
type Isolate<Words> = (words: Words, trials: number, channel: CurveChannel) => Searching<number[] | undefined>;

/** The trials and what one search has counted. Each failure is counted once, under the weight of the first word that is erased. */
export class Join<Words extends LightWords> {
  readonly light: Words[];

  /** `rest` is the trials' estimate without the `known` weights. */
  constructor(
    known: Iterable<Words>,
    private readonly rest: (channel: CurveChannel) => SurvivorEstimate,
    private readonly isolate: Isolate<Words>,
  ) {
    this.light = [...known].filter(({ high }) => high > 0);
  }

  /** What `at` would give if no light word were ever beaten by another. It tells how much `at` can gain. */
  ifAlwaysFirst(channel: CurveChannel): SurvivorEstimate {
    const parts = this.light.map((words) => ({ words, first: { chance: 1, low: 1, high: 1 } }));
    return withLightWords(this.rest(channel), parts, channel);
  }

  *at(channel: CurveChannel, precision: number): Searching<SurvivorEstimate> {
    const atMost = this.ifAlwaysFirst(channel).bler;
    const mostTrials = Math.min(ISOLATION_TRIALS.most, ISOLATION_TRIALS.overPrecision / precision);
    const parts: LightPart[] = [];
    for (const words of this.light) {
      const share = Math.min(1, unionTerm(words.count, words.weight, channel) / atMost);
      // A part's error falls as its share over its trials, so a small part needs fewer.
      const trials = mostTrials * Math.sqrt(share);
      const lasted = share > NEGLIGIBLE * precision ? yield* this.isolate(words, trials, channel) : undefined;
      parts.push({ words, first: lasted ? chanceOfFirst(words.weight, channel, lasted) : UNMEASURED });
    }
    return withLightWords(this.rest(channel), parts, channel);
  }
}
