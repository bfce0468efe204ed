// A point of SC or of a list: the MAP curve's point, with the list's further failures added.
import type { Channel } from '../analysis/channel.js';
import { mostOfTrial } from '../analysis/fixed-erasures.js';
import { provenFloor } from '../analysis/floor.js';
import { importanceEstimate } from '../analysis/importance.js';
import type { Estimate } from '../analysis/interval.js';
import { isResolved, withoutUnderflow } from '../analysis/resolved.js';
import type { Check } from '../analysis/splitting-check.js';
import { splittingEstimate } from '../analysis/splitting.js';
import type { ImportanceTask } from '../trials/kinds/importance.js';
import type { SplittingTask } from '../trials/kinds/splitting.js';
import type { Outcome } from '../trials/runner.js';
import { type CurveRow, pointOf, provenance } from './rows.js';

export interface PointRequest {
  decoder: string;
  channel: Channel;
  precision: number;
  /** The MAP curve there. SC needs none, as it overflows whenever MAP fails. */
  map?: Estimate;
}

export interface ListPoint {
  row: CurveRow;
  /** The chance of overflow while D = 0. For SC, that of any overflow. */
  own: Estimate;
  /** Whether a proven bound or a check contradicts the estimate. The row then has only what those allow. */
  isInDoubt: boolean;
}

/** What one method has found at a point. */
interface Finding {
  own: Estimate;
  trials: number;
  /** Whether there are enough trials to rely on the interval. */
  isTrusted: boolean;
  check: Check;
}

const NOTHING: Estimate = { bler: 0, low: 0, high: 0 };

/** A part that would not move a point by its precision even if it were this many times larger need not be trusted. */
const SAFE_FACTOR = 10;

/** A bound and an estimate that are equal in theory differ by rounding, over some thousands of operations. */
const ROUNDING = 1 + 1e-9;

/** MAP's failures and the list's further ones. Their errors are independent. */
function sumOf(map: Estimate, own: Estimate): Estimate {
  const bler = Math.min(1, map.bler + own.bler);
  const below = Math.hypot(map.bler - map.low, own.bler - own.low);
  const above = Math.hypot(map.high - map.bler, own.high - own.bler);
  return { bler, low: Math.max(0, bler - below), high: Math.min(1, bler + above) };
}

const atLeast = ({ bler, low, high }: Estimate, floor: number): Estimate => ({
  bler: Math.max(bler, floor),
  low: Math.max(low, floor),
  high: Math.max(high, floor),
});

const atMost = ({ bler, low, high }: Estimate, ceiling: number): Estimate => ({
  bler: Math.min(bler, ceiling),
  low: Math.min(low, ceiling),
  high: Math.min(high, ceiling),
});

function pointFrom(
  { decoder, channel, precision, map = NOTHING }: PointRequest,
  task: ImportanceTask | SplittingTask,
  outcome: Omit<Outcome<ImportanceTask>, 'tally'>,
  finding: Finding,
): ListPoint {
  const { part, most } = finding.check;
  const floor = channel.erasures === undefined ? provenFloor(task.code, task.limit, channel.eps) : 0;
  const isCheckFailed = part.low > ROUNDING * finding.own.high || finding.own.low > ROUNDING * most;
  const isInDoubt = isCheckFailed || floor > ROUNDING * sumOf(map, finding.own).high;
  const own = isInDoubt ? { ...part, high: most } : atMost(finding.own, most);
  const whole = atLeast(sumOf(map, own), floor);
  const isReliable = finding.isTrusted || SAFE_FACTOR * own.high <= precision * whole.bler;
  const row = {
    ...pointOf(task.code, channel),
    trials: finding.trials,
    ...withoutUnderflow(whole, channel),
    resolved: !isInDoubt && isReliable && isResolved(whole, channel, precision),
    lightestWeight: null,
    lightestCount: null,
    lightestExact: false,
    ...provenance(outcome, task.seed),
    decoder,
  };
  return { row, own, isInDoubt };
}

export function importancePoint(request: PointRequest, task: ImportanceTask, outcome: Outcome<ImportanceTask>) {
  const most = mostOfTrial(task.code.n, task, task.total);
  const own = importanceEstimate(most, outcome.tally);
  const check = { part: own, most };
  return pointFrom(request, task, outcome, { own, trials: outcome.tally.trials, isTrusted: true, check });
}

/** Without a `check`, the point is only good for deciding whether to run more populations. */
export function splittingPoint(
  request: PointRequest,
  task: SplittingTask,
  outcome: Outcome<SplittingTask>,
  check: Check = { part: NOTHING, most: 1 },
): ListPoint {
  const { isTrusted, ...own } = splittingEstimate(task, outcome.tally, request.channel);
  return pointFrom(request, task, outcome, { own, trials: outcome.tally.trials * task.size, isTrusted, check });
}

/** Once a list's own trials make up this little of an interval's width, the rest is MAP's, and more cannot help. */
const LEAST_SHARE_OF_WIDTH = 0.1;

/** The list's share of the width adds at most a two-hundredth to it then. Closer than this, more trials may still do it. */
const NEAR_MISS = 1.01;

/** Whether only the MAP curve keeps the point from being resolved. */
export function isHeldUpByMap({ row, own }: ListPoint, precision: number): boolean {
  const width = row.high - row.low;
  return own.high - own.low < LEAST_SHARE_OF_WIDTH * width && width / 2 > NEAR_MISS * precision * row.bler;
}

/**
 * Whether a list is as good as MAP, to within the precision, at every point that is wanted. It is `unknown` if its
 * estimates are, but some interval is too wide to say so.
 */
export function matchToMap(points: readonly ListPoint[], precision: number, minBler = 0): 'yes' | 'no' | 'unknown' {
  const wanted = points.filter(({ row }) => row.high >= minBler);
  const isWithin = ({ row, own }: ListPoint, excess: number) => excess <= precision * (row.bler - own.bler);
  if (wanted.some((point) => point.isInDoubt || !isWithin(point, point.own.bler))) return 'no';
  return wanted.every((point) => point.row.resolved || isWithin(point, point.own.high)) ? 'yes' : 'unknown';
}
