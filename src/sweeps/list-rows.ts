// The curve of SC or of a list, from its populations and the MAP curve.
import type { Estimate } from '../analysis/interval.js';
import { isResolved, withoutUnderflow } from '../analysis/resolved.js';
import { type ScBounds, scBounds, splittingEstimate, type SplittingEstimate } from '../analysis/splitting.js';
import type { Outcome } from '../trials/runner.js';
import type { SplittingTask } from '../trials/task.js';
import { type CurveRow, pointOf, provenance } from './rows.js';

export interface ListRequest {
  task: SplittingTask;
  decoder: string;
  eps: readonly number[];
  precision: number;
  /** The MAP curve at each ε. SC needs none, as it fails whenever MAP does. */
  map?: readonly Estimate[];
}

export interface ListPoint {
  row: CurveRow;
  /** The part of the row that comes from the populations. */
  own: SplittingEstimate;
}

/** A part that would not move a point by its precision even if it were this many times larger need not be trusted. */
const SAFE_FACTOR = 10;

/** MAP's failures and the list's further ones. Their errors are independent. */
function sumOf(map: Estimate, own: Estimate): Estimate {
  const bler = Math.min(1, map.bler + own.bler);
  const below = Math.hypot(map.bler - map.low, own.bler - own.low);
  const above = Math.hypot(map.high - map.bler, own.high - own.bler);
  return { bler, low: Math.max(0, bler - below), high: Math.min(1, bler + above) };
}

/** The estimate within what density evolution proves. If it lies outside, only the proof is left. */
function withinBounds(own: SplittingEstimate, bounds: ScBounds): SplittingEstimate {
  const { least, most, unseen } = bounds;
  const low = Math.max(own.low, least);
  const high = Math.min(own.high + unseen, most);
  const bler = Math.min(Math.max(own.bler, least), most);
  if (low > high) return { bler, low: least, high: most, isTrusted: true };
  return { bler, low, high, isTrusted: own.isTrusted || (low === least && high === most) };
}

export function listPoints(request: ListRequest, outcome: Outcome<SplittingTask>): ListPoint[] {
  const { task, decoder, precision, map } = request;
  const trials = outcome.tally.trials * task.size;
  return request.eps.map((eps, i) => {
    const found = splittingEstimate(task, outcome.tally, eps);
    const own = map ? found : withinBounds(found, scBounds(task, eps, trials));
    const whole = map ? sumOf(map[i], own) : own;
    const isReliable = own.isTrusted || SAFE_FACTOR * own.high <= precision * whole.bler;
    const row = {
      ...pointOf(task.code, eps),
      trials,
      ...withoutUnderflow(whole, eps),
      resolved: isReliable && isResolved(whole, eps, precision),
      lightestWeight: null,
      lightestCount: null,
      lightestExact: false,
      ...provenance(outcome, task.seed),
      decoder,
    };
    return { row, own };
  });
}

/** Whether a list is as good as MAP, to within the precision, at every point that is wanted. */
export function matchesMap(points: readonly ListPoint[], precision: number, minBler = 0): boolean {
  return points.every(({ row, own }) => row.high < minBler || own.bler <= precision * (row.bler - own.bler));
}
