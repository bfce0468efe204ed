// Runs the trials behind the points of SC or of a list: by importance sampling, or for a long list by splitting.
import { relativeWidth } from '../analysis/gate.js';
import { trialsToNarrow } from '../analysis/importance.js';
import { splittingEstimate } from '../analysis/splitting.js';
import type { Resources } from '../platform/resources.js';
import { now } from '../trials/backend.js';
import type { ImportanceTask } from '../trials/kinds/importance.js';
import type { SplittingTask } from '../trials/kinds/splitting.js';
import type { Outcome } from '../trials/runner.js';
import type { CurveSettings } from './curve-settings.js';
import { type Allotment, type Estimator, runCurveTrials } from './curve-trials.js';
import { importancePoint, isFinished, type ListPoint, type PointRequest, splittingPoint } from './list-rows.js';

/** Nothing if the run has no trials. */
export async function byImportance(
  request: PointRequest,
  task: ImportanceTask,
  settings: CurveSettings,
  allotment: Allotment,
  resources: Resources,
): Promise<ListPoint | undefined> {
  const { precision, minBler } = settings;
  const estimator: Estimator<ImportanceTask> = {
    firstGuess: 0,
    trialsNeeded(outcome) {
      const point = importancePoint(request, task, outcome);
      const { row, own } = point;
      if (isFinished(point, precision) || row.high < minBler) return 'settled';
      return trialsToNarrow(own, row.trials, precision * row.bler);
    },
    rowsOf: (outcome) => [importancePoint(request, task, outcome).row],
  };
  const outcome = await runCurveTrials(task, estimator, settings, allotment, resources);
  return outcome.tally.trials > 0 ? importancePoint(request, task, outcome) : undefined;
}

/** Before any interval is known, this many populations are expected. */
const FIRST_POPULATIONS = 32;

/** A point for each request, or none if the run has no trials. Each is checked by another method. */
export async function bySplitting(
  requests: readonly PointRequest[],
  task: SplittingTask,
  settings: CurveSettings,
  allotment: Allotment,
  resources: Resources,
): Promise<ListPoint[]> {
  const { precision, minBler, signal } = settings;
  const unchecked = (outcome: Outcome<SplittingTask>) => requests.map((each) => splittingPoint(each, task, outcome));

  function isSettled(point: ListPoint, { tally }: Outcome<SplittingTask>): boolean {
    const { row } = point;
    if (isFinished(point, precision)) return true;
    // More populations would miss what these have missed.
    return (point.isInDoubt || row.high < minBler) && splittingEstimate(task, tally, row).isTrusted;
  }

  const estimator: Estimator<SplittingTask> = {
    firstGuess: FIRST_POPULATIONS,
    trialsNeeded(outcome) {
      const open = unchecked(outcome).filter((point) => !isSettled(point, outcome));
      if (open.length === 0) return 'settled';
      // The width of an interval falls as the root of the number of populations.
      const factors = open.map(({ row }) => (relativeWidth(row) / precision) ** 2 || Infinity);
      return Math.max(FIRST_POPULATIONS, outcome.tally.trials * Math.max(1, ...factors));
    },
    rowsOf: (outcome) => unchecked(outcome).map(({ row }) => row),
  };
  const outcome = await runCurveTrials(task, estimator, settings, allotment, resources);
  if (outcome.tally.trials === 0) return [];
  if (signal?.aborted) return unchecked(outcome).map((point) => ({ ...point, row: { ...point.row, resolved: false } }));

  const began = now();
  const { code, seed, limit } = task;
  const checkOf = ({ row }: ListPoint, i: number) =>
    resources.hostThreads.ask(code, { kind: 'check', seed, limit, channel: requests[i].channel, bler: row.bler });
  const checks = await Promise.all(unchecked(outcome).map(checkOf));
  const checked = { ...outcome, seconds: outcome.seconds + now() - began };
  return requests.map((request, i) => splittingPoint(request, task, checked, checks[i]));
}
