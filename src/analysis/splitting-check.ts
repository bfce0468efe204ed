// A check on splitting by another method. Populations can miss a kind of pattern that a few reliable bits rule.
// Sampling from the rarest sets finds just those kinds, and what it finds is a part of the truth.
import { rarestLeaves, wholeCover } from '../trials/importance/cover.js';
import { sampled } from '../trials/importance/sample.js';
import { SetTree } from '../trials/importance/tree.js';
import type { Asking, Outline } from '../trials/patterns.js';
import type { CurveChannel } from './channel.js';
import { drawingFor, mostOfTrial } from './fixed-erasures.js';
import { importanceEstimate } from './importance.js';
import type { Estimate } from './interval.js';

export interface CheckJob {
  seed: number;
  channel: CurveChannel;
  limit: number;
  /** The point as splitting has it. */
  bler: number;
}

/** Of the chance that the list overflows while D = 0: an estimate of a part of it, and a proven bound above it. */
export interface Check {
  part: Estimate;
  most: number;
}

/** About a fifth of a second. */
const TREE_FLOPS = 2 ** 26;

/** The sets may together be this many times as likely as the point. */
const REACH = 1000;

/** With so many trials, a missed kind as large as the point is met about 30 times. */
const MOST_TRIALS = 2 ** 15;

/** Where the sets are less likely, this many expected overflows tell the point to within 3 %. */
const ENOUGH_OVERFLOWS = 2 ** 12;

/** Apart from those of a task and of its pilots. */
const STREAM = 2 ** 16;

export function* checked(outline: Outline, { seed, channel, limit, bler }: CheckJob): Asking<Check> {
  const { n, erasures } = channel;
  const drawing = erasures === undefined ? channel : drawingFor(outline, limit, erasures);
  const tree = new SetTree(outline, drawing.eps, limit);
  tree.grow(Infinity, TREE_FLOPS);
  const whole = wholeCover(tree);
  const most = mostOfTrial(n, drawing, whole.total);
  const cover = most <= REACH * bler ? whole : rarestLeaves(tree, (REACH * bler) / (most / whole.total));
  const ofTrial = mostOfTrial(n, drawing, cover.total);
  const count = Math.min(MOST_TRIALS, Math.ceil(ENOUGH_OVERFLOWS * Math.max(1, ofTrial / bler || 0)));
  const { tally } = yield* sampled(cover, { seed, erasures }, { start: 0, count }, STREAM);
  return { part: importanceEstimate(ofTrial, tally), most: Math.min(1, most) };
}
