// The whole MAP curve of each code, from last-survivor trials and, where a point needs it, a search for light words.
import { DEFAULT_PRECISION, isSettled } from '../analysis/resolved.js';
import type { Code } from '../codes/code.js';
import { type CurveRequest, joinedCurve, trialsToResolve } from '../spectrum/join.js';
import { runHere, runOn } from '../spectrum/search/jobs.js';
import { now } from '../trials/backend.js';
import { trialsIn } from '../trials/ranges.js';
import { alwaysFails } from '../trials/replay.js';
import { type Outcome, runTask } from '../trials/runner.js';
import type { SurvivorTally } from '../trials/tally.js';
import type { SurvivorTask } from '../trials/task.js';
import { curveRows, exactRows, lightestCodeword } from './curve-rows.js';
import {
  announceShard,
  checkSweep,
  DEFAULT_BUDGET,
  readEps,
  requireNumber,
  type Resources,
  type Sweep,
  type SweepOptions,
  throttled,
  timeLeft,
  shareOf,
  withDeadline,
} from './options.js';
import type { CurveRow } from './rows.js';

/** `trials` and `seconds` limit each code. With neither, there is a default budget. */
export interface CurveOptions extends SweepOptions<CurveRow> {
  /** Half the interval's width over the estimate. 0.05 by default. */
  precision?: number;
  /** Also give one codeword of the least weight found. */
  codeword?: boolean;
}

/** With fewer trials, too little of the heavy tail has been seen to stop on an interval. */
const LEAST_TRIALS = 8192;

export const requirePrecision = (precision?: number): void =>
  requireNumber('the precision', precision, (x) => x > 0 && x < 1, 'between 0 and 1, such as 0.05 for ±5 %');

export function curveSweep(options: CurveOptions): Sweep<CurveRow> {
  const { precision = DEFAULT_PRECISION, seed = 1, minBler = 0, shard, signal } = options;
  const eps = readEps(options.eps);
  requirePrecision(options.precision);
  checkSweep(options, options.precision === undefined ? undefined : 'a precision');
  const { trials, seconds = Infinity } = options.trials || options.seconds ? options : DEFAULT_BUDGET;
  const isFixed = shard || (options.trials && !options.seconds && !options.precision);
  const view = { eps, precision };
  const isWanted = ({ high }: CurveRow) => high >= minBler;

  async function estimated(task: SurvivorTask, { backend, searchers, store }: Resources): Promise<CurveRow[]> {
    const requestFor = (tally: SurvivorTally): CurveRequest => ({ task, tally, eps, precision, minBler });
    const curveSoFar = (tally: SurvivorTally) => runHere(task.code, joinedCurve(requestFor(tally), false));
    const share = shareOf(task, view, trials, shard, store);
    const mostTrials = trialsIn(share.windows);
    let searchSeconds = 0;
    // How many trials it will take in all, to judge by the latest checkpoint. Before the first, the trials' values
    // are supposed to vary by as much as their mean.
    let needed = Math.min(mostTrials, isFixed ? Infinity : Math.max(LEAST_TRIALS, (2 / precision) ** 2));
    const trialsLeft = (tally: SurvivorTally) => Math.max(0, needed - tally.trials);

    const showProgress = throttled((outcome: Outcome<SurvivorTask>, rate?: number) => {
      if (!options.onProgress) return;
      const rows = curveRows(requestFor(outcome.tally), curveSoFar(outcome.tally), outcome).filter(isWanted);
      if (rate === undefined) return options.onProgress({ rows, trialsPerSecond: 0, isSearching: true });
      const secondsLeft = timeLeft(trialsLeft(outcome.tally), seconds - searchSeconds - outcome.seconds, rate);
      options.onProgress({ rows, trialsPerSecond: rate, secondsLeft });
    });

    /** The curve, after whatever searches it needs and there is time for. */
    async function searched(outcome: Outcome<SurvivorTask>) {
      const began = now();
      const searching = joinedCurve(requestFor(outcome.tally), true);
      const curve = await withDeadline(seconds - searchSeconds - outcome.seconds, signal, (ended) =>
        runOn(searchers, task.code, searching, { signal: ended, onJob: () => showProgress(outcome) }),
      );
      searchSeconds += now() - began;
      return curve ?? curveSoFar(outcome.tally);
    }

    async function judge(outcome: Outcome<SurvivorTask>) {
      const done = outcome.tally.trials;
      if (done < LEAST_TRIALS) return undefined;
      const { points } = await searched(outcome);
      const open = points.filter((point, i) => !isSettled(point, eps[i], precision, minBler));
      needed = Math.min(mostTrials, Math.max(0, ...open.map((point) => trialsToResolve(point, done, precision))));
      return open.length === 0 ? 'precision' : undefined;
    }

    const outcome = await runTask(task, backend, {
      ...share,
      get seconds() {
        return seconds - searchSeconds;
      },
      signal,
      store,
      judge: isFixed ? undefined : judge,
      trialsLeft,
      onProgress: showProgress,
    });
    if (outcome.tally.trials === 0) return [];
    const request = requestFor(outcome.tally);
    const curve = await searched(outcome);
    const word = options.codeword && { lightestCodeword: lightestCodeword(request, curve) };
    return curveRows(request, curve, outcome).map((row) => ({ ...row, ...word }));
  }

  function exact(code: Code, { backend }: Resources): CurveRow[] {
    const rows = exactRows(code, eps, { seconds: 0, backend: backend.name, device: backend.device }, seed);
    if (!options.codeword) for (const row of rows) delete row.lightestCodeword;
    return rows;
  }

  return async (codes, resources) => {
    const all: CurveRow[] = [];
    const needTrials = codes.filter((code) => code.k >= 2 && !alwaysFails(code));
    const taskFor = (code: Code): SurvivorTask => ({ kind: 'survivor', code, seed });
    announceShard(needTrials.map(taskFor), view, options, resources.store);
    for (const code of codes) {
      if (signal?.aborted) break;
      const rows = needTrials.includes(code) ? await estimated(taskFor(code), resources) : exact(code, resources);
      for (const row of rows.filter(isWanted)) {
        all.push(row);
        options.onRow?.(row);
      }
    }
    return all;
  };
}
