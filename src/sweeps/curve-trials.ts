// Runs the trials of one task of a curve, whichever its estimator, until they settle its points or a limit is reached.
import { type Notify, printable } from '../errors.js';
import type { Resources } from '../platform/resources.js';
import type { Backend } from '../trials/backend.js';
import { asRun, membersOf, type Tally, type Task } from '../trials/kinds/index.js';
import { trialsIn } from '../trials/ranges.js';
import { emptyOutcome, type Outcome, runTask } from '../trials/runner.js';
import { shareOf } from '../trials/shards.js';
import type { View } from '../trials/store.js';
import type { CurveOptions, CurveSettings } from './curve-settings.js';
import type { CurveRow } from './rows.js';
import { throttled, timeLeft } from './timing.js';

/** With fewer trials, too little of a heavy tail has been seen to stop on an interval. */
export const LEAST_TRIALS = 8192;

/** The time that a task's trials may take, and who is told of them meanwhile. */
export interface Allotment extends Pick<CurveOptions, 'onProgress'> {
  seconds: number;
  /** The time that its planning took. */
  secondsBefore?: number;
}

/** What an estimator makes of its trials so far. */
export interface Estimator<T extends Task> {
  /** How many trials it expects to need, before it has seen any. */
  firstGuess: number;
  /** About how many trials it needs in all, unless more would show nothing new. */
  trialsNeeded(outcome: Outcome<T>): number | 'settled' | Promise<number | 'settled'>;
  rowsOf(outcome: Outcome<T>): CurveRow[];
}

/** Trials run on this machine's CPU where the back end has no kernel for them. */
export function backendFor(task: Task, { backend, hostThreads }: Resources, onNote?: Notify): Backend {
  const refusal = backend.refusal?.(asRun(task).task);
  if (refusal) onNote?.(`${refusal}, so ${printable(task.code.name)} runs on cpu`);
  return refusal ? hostThreads.backend : backend;
}

/** The outcome has no trials if the run was interrupted at once, or if a shard has none of them. */
export async function runCurveTrials<T extends Task>(
  task: T,
  estimator: Estimator<T>,
  settings: CurveSettings,
  { seconds, secondsBefore, onProgress }: Allotment,
  resources: Resources,
): Promise<Outcome<T> & { view: View }> {
  const { signal, isFixed } = settings;
  const { store } = resources;
  const share = shareOf(task, settings.view, settings, store);
  const most = trialsIn(share.windows);
  if (most === 0) return { ...emptyOutcome(task), view: share.view };
  let needed = isFixed ? most : Math.min(most, estimator.firstGuess);
  const trialsLeft = ({ trials }: Tally) => Math.max(0, needed - trials);

  async function judge(outcome: Outcome<T>) {
    const trials = await estimator.trialsNeeded(outcome);
    if (trials === 'settled') return 'precision';
    needed = trials < most ? trials : most;
    return undefined;
  }

  const showProgress = throttled((outcome: Outcome<T>, rate: number) => {
    const secondsLeft = timeLeft(trialsLeft(outcome.tally), seconds - outcome.seconds, rate);
    onProgress?.({ rows: estimator.rowsOf(outcome), trialsPerSecond: rate * membersOf(task), secondsLeft });
  });

  const outcome = await runTask(task, backendFor(task, resources, settings.onNote), {
    ...share,
    seconds,
    secondsBefore,
    signal,
    store,
    judge: isFixed ? undefined : judge,
    trialsLeft,
    onProgress: showProgress,
  });
  return { ...outcome, view: share.view };
}
