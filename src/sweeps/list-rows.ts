// A point of SC or of a list: the MAP curve's point, with the list's further failures added.
import type { CurveChannel } from '../analysis/channel.js';
import { mostOfTrial } from '../analysis/fixed-erasures.js';
import { provenFloor } from '../analysis/floor.js';
import { gate, LEAST_BLER, ROUNDING, seemsZero } from '../analysis/gate.js';
import { importanceEstimate } from '../analysis/importance.js';
import type { Estimate, Interval } from '../analysis/interval.js';
import { proofBySize, withFloor } from '../analysis/proofs.js';
import type { Check } from '../analysis/splitting-check.js';
import { splittingEstimate } from '../analysis/splitting.js';
import type { ImportanceTask } from '../trials/kinds/importance.js';
import type { SplittingTask } from '../trials/kinds/splitting.js';
import type { Outcome } from '../trials/runner.js';
import { withVerdict } from './curve-rows.js';
import type { Finished } from './curve-settings.js';
import { type CurveRow, pointOf, provenance } from './rows.js';

export type MapPoint = Pick<CurveRow, 'bler' | 'low' | 'high' | 'interval' | 'provenLow'>;

export interface PointRequest {
  decoder: string;
  channel: CurveChannel;
  precision: number;
  /** The MAP curve there. SC needs none, as it overflows whenever MAP fails. */
  map?: MapPoint;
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

const NO_MAP: MapPoint = { ...NOTHING, interval: 'exact', provenLow: 0 };

/** A part that would not move a point by its precision even if it were this many times larger need not be trusted. */
const SAFE_FACTOR = 10;

const exceeds = (a: number, b: number): boolean => a > (1 + ROUNDING) * b;

/** MAP's failures and the list's further ones. Their errors are independent. */
function sumOf(map: Estimate, own: Estimate): Estimate {
  const bler = Math.min(1, map.bler + own.bler);
  const below = Math.hypot(map.bler - map.low, own.bler - own.low);
  const above = Math.hypot(map.high - map.bler, own.high - own.bler);
  return { bler, low: Math.max(0, bler - below), high: Math.min(1, bler + above) };
}

const atMost = ({ bler, low, high }: Estimate, ceiling: number): Estimate => ({
  bler: Math.min(bler, ceiling),
  low: Math.min(low, ceiling),
  high: Math.min(high, ceiling),
});

/** The list adds at most `most` to MAP's failures. */
function proofOf(
  { code, limit }: ImportanceTask | SplittingTask,
  channel: CurveChannel,
  map: MapPoint,
  most: number,
): Interval {
  const ofBits = channel.erasures === undefined ? provenFloor(code, limit, channel.eps) : 0;
  const { low, high } = withFloor(proofBySize(code, code.punctured.length > 0 ? 0 : 1, channel), ofBits);
  // That sum of chances may have underflowed. Unless all the patterns are the same, it is then not 0.
  const added = channel.eps === 0 ? most : Math.max(most, Number.MIN_VALUE);
  const ofMap = map.interval === 'exact' ? map.high : 1;
  return { low: Math.max(low, map.provenLow ?? 0), high: Math.min(high, ofMap + added) };
}

function pointFrom(
  { decoder, channel, precision, map = NO_MAP }: PointRequest,
  task: ImportanceTask | SplittingTask,
  outcome: Omit<Outcome<ImportanceTask>, 'tally'>,
  finding: Finding,
): ListPoint {
  const { part, most } = finding.check;
  const proof = proofOf(task, channel, map, most);
  const isSplit = task.kind === 'splitting';
  const isCheckFailed = exceeds(part.low, finding.own.high) || exceeds(finding.own.low, most);
  const isInDoubt = isSplit && (isCheckFailed || exceeds(proof.low, sumOf(map, finding.own).high));
  const own = isInDoubt ? { ...part, high: most } : atMost(finding.own, most);
  const whole = sumOf(map, own);
  const isReliable = finding.isTrusted || SAFE_FACTOR * own.high <= precision * whole.bler;
  const interval = isSplit || map.interval === 'calibrated' ? 'calibrated' : 'bounded';
  const { trials } = finding;
  const verdict = gate(
    { ...whole, interval, trials, hasEvidence: !isInDoubt && isReliable, proof },
    channel,
    precision,
  );
  const lightest = { lightestWeight: null, lightestCount: null, lightestExact: false };
  const fields = withVerdict(verdict, { ...lightest, ...provenance(outcome, task.seed), decoder });
  return { row: { ...pointOf(task.code, channel), trials, ...fields }, own, isInDoubt };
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

/** A list's rows rest on the MAP curve too, so each has the time of both. */
export function withTimeOfMap(list: Finished<ListPoint>, map?: readonly CurveRow[]): ListPoint[] {
  const seconds = Number((list.seconds + (map?.[0].seconds ?? 0)).toFixed(6));
  return list.points.map((point) => ({ ...point, row: { ...point.row, seconds } }));
}

/** Once a list's own trials make up this little of an interval's width, the rest is MAP's, and more cannot help. */
const LEAST_SHARE_OF_WIDTH = 0.1;

/** The list's share of the width adds at most a two-hundredth to it then. Closer than this, more trials may still do it. */
const NEAR_MISS = 1.01;

/** Whether more of the list's trials would show nothing new, but for a least BLER. */
export function isFinished(point: ListPoint, precision: number): boolean {
  const { row } = point;
  return row.resolved || row.high <= LEAST_BLER || seemsZero(row, row) || isHeldUpByMap(point, precision);
}

/** Whether only the MAP curve keeps the point from being resolved. */
function isHeldUpByMap({ row, own }: ListPoint, precision: number): boolean {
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
