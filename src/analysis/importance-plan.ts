// How far to split the tree of sets for one point. A larger tree wastes fewer trials, and takes longer to build. Small
// pilots measure that, and their counts are not used again, so the choice cannot bias those that are.
// Effort is counted in flops of about 2 ns and no clock is read, so every shard of a run makes the same choice.
import { wholeCover } from '../trials/importance/cover.js';
import { sampled, flopsOfSample } from '../trials/importance/sample.js';
import { SetTree } from '../trials/importance/tree.js';
import type { Asking, Outline } from '../trials/patterns.js';
import type { CurveChannel } from './channel.js';
import { drawingFor, mostOfTrial } from './fixed-erasures.js';
import { DEFAULT_PRECISION, isProvenZero, LEAST_BLER } from './gate.js';
import { importanceEstimate, trialsToNarrow } from './importance.js';
import type { Estimate } from './interval.js';

export interface PlanJob {
  seed: number;
  channel: CurveChannel;
  /** The most variables that the list can hold. */
  limit: number;
  /** The part of the point that is known from elsewhere. The larger it is, the less precise the rest need be. */
  besides: number;
  /** The most flops for the tree. */
  mostFlops: number;
}

export interface Plan {
  /** As an importance task has them. */
  eps: number;
  splits: number;
  total: number;
  /** What the pilot found. */
  pilot: Estimate;
  /** About how many trials the default precision takes, and how many flops they are in all. */
  trials: number;
  flops: number;
  /** Whether a larger tree might have been better, if more flops had been allowed. */
  isCutShort: boolean;
}

/** The tree gets this many flops at first, and this many times more in each round. */
const ROUND = { first: 2 ** 18, growth: 4 };

/** A pilot costs about as much as its tree, within these numbers of trials. With fewer it sees too few overflows. */
const PILOT_TRIALS = { least: 256, most: 2 ** 13 };

/** A tree is built once for the plan, and once more by the threads that run the trials. */
const BUILDS = 2;

/** Until a pilot has seen this many overflows, it says too little of the chance that a direct trial has one. */
const LEAST_OVERFLOWS = 10;

/** The flops of a direct trial for each position, and more for each of its variables. */
const DIRECT_FLOPS = { fixed: 0.3, ofVariable: 0.05 };

/** Counting this many failures gives an interval of the default precision. */
const FAILURES_NEEDED = (2 / DEFAULT_PRECISION) ** 2;

export function* planned(outline: Outline, job: PlanJob): Asking<Plan> {
  const { erasures } = job.channel;
  const { eps } = erasures === undefined ? job.channel : drawingFor(outline, job.limit, erasures);
  const tree = new SetTree(outline, eps, job.limit);
  for (let round = 0; ; round++) {
    const flops = ROUND.first * ROUND.growth ** round;
    tree.grow(Infinity, flops);
    const plan = yield* piloted(tree, job, flops, round);
    const nextFlops = ROUND.growth * flops;
    const isWorthGrowing = tree.canGrow && plan.flops > BUILDS * nextFlops;
    if (!isWorthGrowing || nextFlops > job.mostFlops) return { ...plan, isCutShort: isWorthGrowing };
  }
}

/** The cheaper of sampling from the tree as it is, and plain direct trials. */
function* piloted(tree: SetTree, job: PlanJob, flops: number, round: number): Asking<Omit<Plan, 'isCutShort'>> {
  const { eps, outline } = tree;
  const { length } = outline;
  const { n, erasures } = job.channel;
  const cover = wholeCover(tree);
  const most = mostOfTrial(n, { eps, erasures }, cover.total);
  const count = Math.min(PILOT_TRIALS.most, Math.max(PILOT_TRIALS.least, Math.ceil(flops / flopsOfSample(length))));
  const { tally, ambiguous } = yield* sampled(cover, { seed: job.seed, erasures }, { start: 0, count }, 1 + round);
  const pilot = importanceEstimate(most, tally);
  // Overflows with D > 0 are failures of MAP, so they give a floor for what is known from elsewhere.
  const whole = Math.max(LEAST_BLER, pilot.bler + Math.max(job.besides, (most * ambiguous) / count));
  const allowed = DEFAULT_PRECISION * whole;

  const isNeedless = most <= allowed || isProvenZero(most, job.channel);
  const trials = isNeedless ? 0 : trialsToNarrow(pilot, count, allowed);
  const bySets = { eps, splits: tree.splits, total: cover.total, pilot, trials, flops: trials * flopsOfSample(length) };
  const overflows = tally.overflows.reduce((sum, [, each]) => sum + each, 0);
  const chance = overflows >= LEAST_OVERFLOWS ? pilot.bler : Math.min(pilot.high, whole);
  const directTrials = (FAILURES_NEEDED * chance) / whole / whole;
  const ofDirect = length * (DIRECT_FLOPS.fixed + DIRECT_FLOPS.ofVariable * tree.meanInactivations);
  // A fixed number of erasures is reached by erasing everything, and revealing the rest.
  const direct =
    erasures === undefined
      ? { eps, flops: directTrials * ofDirect }
      : { eps: 1, flops: directTrials * flopsOfSample(length) };
  return most >= 1 || direct.flops < bySets.flops
    ? { ...direct, splits: 0, total: 1, pilot, trials: directTrials }
    : bySets;
}
