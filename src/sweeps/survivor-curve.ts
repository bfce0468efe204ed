// The curve of MAP or of bp for one code, from last-survivor trials. Where a point needs it, light words or small sets are searched for.
import { seemsZero } from '../analysis/gate.js';
import type { Resources } from '../platform/resources.js';
import { joinedCurve, permitAfter, searchSecondsLeft } from '../spectrum/join.js';
import { type CurveRequest, isPointSettled, trialsToResolve } from '../spectrum/joining.js';
import { ANY_SEARCH, ONLY_DONE, type Permit, runHere, runOn } from '../spectrum/search/jobs.js';
import { now } from '../trials/backend.js';
import type { RevealedTally, RevealTask } from '../trials/kinds/reveals.js';
import { trialsIn } from '../trials/ranges.js';
import type { Outcome } from '../trials/runner.js';
import { curveRows, lightestCodeword } from './curve-rows.js';
import type { CurveSettings, Finished } from './curve-settings.js';
import { LEAST_TRIALS, runCurveTrials } from './curve-trials.js';
import type { CurveRow } from './rows.js';
import { throttled, withDeadline } from './timing.js';

/** The same searches can take longer than they did, on another machine or a busy one. */
const TIMES_STORED = 3;

interface Limits {
  seconds: number;
  /** If the curve is only wanted as a part of others: at each point, the least that will be added to it. */
  besides?: readonly number[];
}

export async function curveBySurvivors(
  task: RevealTask,
  settings: CurveSettings,
  { seconds, besides }: Limits,
  resources: Resources,
): Promise<Finished<CurveRow>> {
  const { channels, precision, minBler, signal, onProgress } = settings;
  const { hostThreads, store, searches } = resources;
  const requestFor = (tally: RevealedTally): CurveRequest => ({ task, tally, channels, precision, minBler, searches });
  const curveSoFar = (tally: RevealedTally, permit = ONLY_DONE) =>
    runHere(task.code, joinedCurve(requestFor(tally), permit));
  const storedTrials = trialsIn(store?.piecesFor(task) ?? []);
  const latestView = store?.viewsOf(task).at(-1);
  const rowsOf = (outcome: Outcome<RevealTask>) =>
    curveRows(requestFor(outcome.tally), curveSoFar(outcome.tally), outcome);

  const showSearch = throttled((outcome: Outcome<RevealTask>) => {
    const allowed = Math.max(0, seconds - outcome.seconds);
    const secondsLeft = Math.min(allowed, searchSecondsLeft(requestFor(outcome.tally)) / hostThreads.threads);
    onProgress?.({ rows: rowsOf(outcome), trialsPerSecond: 0, secondsLeft, isSearching: true });
  });

  /** The curve, after whatever searches it needs and there is time for, and the searches that it had to do without. */
  async function searched(outcome: Outcome<RevealTask>) {
    const began = now();
    const { trials } = outcome.tally;
    // Searches are not stored. A run that has no time for more trials repeats those that the stored time has paid for.
    const isRepeat = trials === storedTrials && outcome.seconds >= seconds;
    const allowed = isRepeat ? TIMES_STORED * outcome.seconds : seconds - outcome.seconds;
    const wanted = isRepeat ? permitAfter(latestView, trials) : ANY_SEARCH;
    const skipped = new Set<string>();
    function noting(permit: Permit): Permit {
      skipped.clear();
      return (search, isDone) => {
        const isPermitted = wanted(search, isDone) && permit(search, isDone);
        if (!isPermitted) skipped.add(search);
        return isPermitted;
      };
    }
    const searching = joinedCurve(requestFor(outcome.tally), noting(ANY_SEARCH));
    const onJob = () => showSearch({ ...outcome, seconds: outcome.seconds + now() - began });
    const whole = await withDeadline(allowed, signal, (ended) =>
      runOn(hostThreads, task.code, searching, { signal: ended, onJob }),
    );
    const curve = whole ?? curveSoFar(outcome.tally, noting(ONLY_DONE));
    return { ...curve, cut: skipped.size > 0 ? { trials, skipped: [...skipped] } : undefined };
  }

  // Before the first checkpoint, the trials' values are supposed to vary by as much as their mean.
  const firstGuess = Math.max(LEAST_TRIALS, (2 / precision) ** 2);

  async function trialsNeeded(outcome: Outcome<RevealTask>) {
    const done = outcome.tally.trials;
    if (done < LEAST_TRIALS) return firstGuess;
    const { points } = await searched(outcome);
    const sums = points.map((point, i) => {
      const added = besides?.[i] ?? 0;
      const proof = { low: point.proof.low + added, high: point.proof.high + added };
      return { ...point, bler: point.bler + added, low: point.low + added, high: point.high + added, proof };
    });
    const request = requestFor(outcome.tally);
    const open = sums.filter(
      (point, i) => !isPointSettled(request, point, channels[i]) && !seemsZero(point, channels[i]),
    );
    return open.length === 0 ? 'settled' : Math.max(...open.map((point) => trialsToResolve(point, done, precision)));
  }

  const estimator = { firstGuess, trialsNeeded, rowsOf };
  const outcome = await runCurveTrials<RevealTask>(task, estimator, settings, { seconds, onProgress }, resources);
  if (outcome.tally.trials === 0) return { points: [], seconds: 0 };
  const request = requestFor(outcome.tally);
  const began = now();
  const curve = await searched(outcome);
  // A shard's trials are not those of the curve, and after an interruption a report may as well finish the searches.
  const cut = settings.shard || signal?.aborted ? undefined : curve.cut;
  store?.announce([{ task, view: { ...outcome.view, cut } }]);
  const whole = { ...outcome, seconds: outcome.seconds + now() - began };
  const word = settings.codeword && { lightestCodeword: lightestCodeword(request, curve) };
  const points = curveRows(request, curve, whole).map((row) => ({ ...row, ...word }));
  return { points, seconds: whole.seconds };
}
