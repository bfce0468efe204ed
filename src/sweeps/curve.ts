// The whole MAP curve of each code, from one run of last-survivor trials.
import { survivorCurve } from '../analysis/survivor.js';
import type { Code } from '../codes/code.js';
import { encode } from '../decoder/words.js';
import { alwaysFails, replaySurvivor } from '../trials/replay.js';
import { type Outcome, runTask } from '../trials/runner.js';
import type { SurvivorTally } from '../trials/tally.js';
import type { SurvivorTask } from '../trials/task.js';
import {
  checkSweep,
  DEFAULT_BUDGET,
  readEps,
  requireNumber,
  type Resources,
  type Sweep,
  type SweepOptions,
  throttled,
  timeLeft,
  windowOf,
} from './options.js';
import { type CurveRow, curveRows, DEFAULT_PRECISION, isResolved, pointOf } from './rows.js';

/** `trials` and `seconds` limit each code. With neither, there is a default budget. */
export interface CurveOptions extends SweepOptions<CurveRow> {
  /** Half the interval's width over the estimate. 0.05 by default. */
  precision?: number;
  /** Also give one codeword of the least weight seen. */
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
  const window = windowOf(trials, shard);

  async function estimated(task: SurvivorTask, { backend, store }: Resources): Promise<CurveRow[]> {
    // How many trials it will take in all, to judge by the latest checkpoint. Before the first, the trials' values
    // are supposed to vary by as much as their mean.
    let needed = Math.min(window.count, isFixed ? Infinity : Math.max(LEAST_TRIALS, (2 / precision) ** 2));
    function judge(tally: SurvivorTally) {
      if (tally.trials < LEAST_TRIALS) return undefined;
      const estimateAt = survivorCurve(task.code, tally);
      const open = eps
        .map((at) => ({ at, ...estimateAt(at) }))
        .filter((estimate) => estimate.bler >= minBler && !isResolved(estimate, estimate.at, precision));
      const widest = open.reduce((most, { low, high, bler }) => Math.max(most, (high - low) / 2 / bler || 0), 0);
      needed = Math.min(window.count, tally.trials * (widest / precision) ** 2);
      return open.length === 0 ? 'precision' : undefined;
    }
    const trialsLeft = (tally: SurvivorTally) => Math.max(0, needed - tally.trials);
    const onProgress = throttled((outcome: Outcome<SurvivorTask>, rate: number) => {
      const rows = curveRows(task, outcome, eps, precision).filter((row) => row.bler >= minBler);
      const secondsLeft = timeLeft(trialsLeft(outcome.tally), seconds - outcome.seconds, rate);
      options.onProgress?.({ rows, trialsPerSecond: rate, secondsLeft });
    });
    const outcome = await runTask(task, backend, {
      window,
      isShard: shard !== undefined,
      seconds,
      signal,
      store,
      view: { eps, precision },
      judge: isFixed ? undefined : judge,
      trialsLeft,
      onProgress: options.onProgress && onProgress,
    });
    const { witness } = outcome.tally;
    if (witness === undefined) return [];
    const word = options.codeword && { lightestCodeword: replaySurvivor(task, witness).codeword };
    return curveRows(task, outcome, eps, precision).map((row) => ({ ...row, ...word }));
  }

  /** A code with at most one non-zero word fails exactly when that word is erased. So does one with a word of weight 0. */
  function exact(code: Code, { backend }: Resources): CurveRow[] {
    const word = code.k === 1 ? encode(code, '1') : '0'.repeat(code.n);
    const weight = code.k === 0 ? null : word.replaceAll('0', '').length;
    return eps.map((at) => {
      const bler = weight === null ? 0 : at ** weight;
      return {
        ...{ ...pointOf(code, at), trials: 0, bler, low: bler, high: bler, resolved: true },
        ...{ lightestWeight: weight, lightestCount: code.k === 1 ? 1 : null },
        ...{ seconds: 0, backend: backend.name, device: backend.device, seed, stop: 'exact' as const },
        ...(options.codeword && weight !== null && { lightestCodeword: word }),
      };
    });
  }

  return async (codes, resources) => {
    const all: CurveRow[] = [];
    for (const code of codes) {
      if (signal?.aborted) break;
      const isExact = code.k < 2 || alwaysFails(code);
      const rows = isExact ? exact(code, resources) : await estimated({ kind: 'survivor', code, seed }, resources);
      for (const row of rows.filter(({ bler }) => bler >= minBler)) {
        all.push(row);
        options.onRow?.(row);
      }
    }
    return all;
  };
}
