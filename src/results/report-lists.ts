// The curve of SC or of one list, from what is stored.
import { planned } from '../analysis/importance-plan.js';
import { LocalKernel } from '../backends/cpu/local-kernel.js';
import { importanceTask, TREE_FLOPS } from '../sweeps/list-curve.js';
import { importancePoint, type ListPoint, type PointRequest } from '../sweeps/list-rows.js';
import { byQuality, type ListSubject, StoredList } from '../sweeps/stored-list.js';
import { now } from '../trials/backend.js';
import { outcomeOf } from '../trials/runner.js';
import type { Ledger } from './ledger.js';

/** A point that no run has sampled gets this many times the trials that its plan expects, within these bounds. */
const FRESH = { margin: 2, leastTrials: 2 ** 12, mostFlops: 2 ** 31 };

/** The points, and the time of all the list's trials. Nothing if none is stored. */
export function storedList(ledger: Ledger, subject: ListSubject, requests: readonly PointRequest[]) {
  const list = new StoredList(ledger, subject);
  const { tasks } = list;
  if (tasks.length === 0) return undefined;
  function pointAt(request: PointRequest): ListPoint {
    const answers = list.answers(request);
    const points = answers.map(({ point }) => point);
    const wasRun = answers.some(({ task }) => list.wasFor(task, request));
    if (wasRun || points[0]?.row.resolved || tasks.every(({ kind }) => kind === 'splitting')) return points[0];
    return [...points, sampledNow(subject, request)].sort(byQuality)[0];
  }
  const seconds = tasks.reduce((sum, task) => sum + outcomeOf(ledger.piecesFor(task)).seconds, 0);
  return { points: requests.map(pointAt), seconds };
}

/** For a point between those that runs have sampled. */
function sampledNow(subject: ListSubject, request: PointRequest): ListPoint {
  const { code, seed, limit } = subject;
  const { channel, map } = request;
  const began = now();
  const kernel = new LocalKernel();
  const besides = map?.bler ?? 0;
  const job = { seed, limit, channel, besides, mostFlops: TREE_FLOPS.longList };
  const plan = kernel.decode(code, limit, (outline) => planned(outline, job));
  const { trials, flops } = plan;
  const task = importanceTask(subject, channel, plan);
  const affordable = (trials * FRESH.mostFlops) / flops || 0;
  const count = Math.ceil(Math.max(FRESH.leastTrials, Math.min(FRESH.margin * trials, affordable)));
  const tally = kernel.run(task, count);
  return importancePoint(request, task, {
    tally,
    seconds: now() - began,
    backend: 'cpu',
    device: 'CPU',
    stop: 'trials',
  });
}
