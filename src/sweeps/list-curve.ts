// Runs the populations behind one curve of SC or of a list.
import { LEAST_BLER, relativeWidth } from '../analysis/resolved.js';
import { trialsIn } from '../trials/ranges.js';
import { type Outcome, runTask } from '../trials/runner.js';
import type { SplittingTask } from '../trials/task.js';
import { type CurveSettings, type Finished, populationsFor } from './curve-settings.js';
import { type ListPoint, listPoints, type ListRequest } from './list-rows.js';
import { type Resources, shareOf, throttled, timeLeft } from './options.js';

/** Once the populations make up this little of an interval's width, the rest is MAP's, and more of them cannot help. */
const LEAST_SHARE_OF_WIDTH = 0.1;

/** Before any interval is known, this many populations are expected. */
const FIRST_GUESS = 32;

export async function listCurve(
  request: ListRequest,
  settings: CurveSettings,
  seconds: number,
  { backend, store }: Resources,
): Promise<Finished<ListPoint>> {
  const { task } = request;
  const { precision, minBler, signal, isFixed } = settings;
  const share = shareOf(task, settings.view, populationsFor(settings.trials), settings.shard, store);
  const most = trialsIn(share.windows);
  if (most === 0) return { points: [], seconds: 0 };
  let needed = isFixed ? most : Math.min(most, FIRST_GUESS);

  function isSettled({ row, own }: ListPoint): boolean {
    if (row.resolved || row.high <= LEAST_BLER || (own.isTrusted && row.high < minBler)) return true;
    return own.high - own.low < LEAST_SHARE_OF_WIDTH * (row.high - row.low) && relativeWidth(row) > 1.01 * precision;
  }

  function judge(outcome: Outcome<SplittingTask>) {
    const open = listPoints(request, outcome).filter((point) => !isSettled(point));
    // The width of an interval falls as the root of the number of populations.
    const factors = open.map(({ row }) => (relativeWidth(row) / precision) ** 2 || Infinity);
    needed = Math.min(most, Math.max(FIRST_GUESS, outcome.tally.trials * Math.max(1, ...factors)));
    return open.length === 0 ? 'precision' : undefined;
  }

  const onProgress = throttled((outcome: Outcome<SplittingTask>, rate: number) => {
    if (!settings.onProgress) return;
    const rows = listPoints(request, outcome).map(({ row }) => row);
    const secondsLeft = timeLeft(needed - outcome.tally.trials, seconds - outcome.seconds, rate);
    settings.onProgress({ rows, trialsPerSecond: rate * task.size, secondsLeft });
  });

  const outcome = await runTask(task, backend, {
    ...share,
    seconds,
    signal,
    store,
    judge: isFixed ? undefined : judge,
    trialsLeft: (tally) => Math.max(0, needed - tally.trials),
    onProgress,
  });
  return { points: outcome.tally.trials > 0 ? listPoints(request, outcome) : [], seconds: outcome.seconds };
}
