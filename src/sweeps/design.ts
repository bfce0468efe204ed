// Searches for the best code for a list size, and measures it on patterns that the search never saw.
import { singletonBound } from '../analysis/bounds.js';
import { type Code, requirePolarForm } from '../codes/code.js';
import { hasUse, useText } from '../codes/use.js';
import { listOfSize } from '../decoder/decoders.js';
import { describeCode } from '../decoder/describe.js';
import { Budget } from '../design/budget.js';
import { Interrupted, Scorer } from '../design/scorer.js';
import { searchCode, type Stage } from '../design/search.js';
import { InputError, printable, requireInteger, requireNumber } from '../errors.js';
import type { Resources } from '../platform/resources.js';
import type { SimulationRow } from './rows.js';
import { simulation } from './simulate.js';
import { throttled } from './timing.js';

export interface DesignOptions {
  /** The list size L. */
  list: number;
  eps: number;
  /** A code of the same size to start from. Its positions are kept, and the result is no worse. */
  from?: Code | string;
  /**
   * The budget, of which the first that is used up counts. With `trials` alone, a seed gives the same code everywhere.
   */
  trials?: number;
  /** 60 by default, unless there is a limit on trials. */
  seconds?: number;
  /** 1 by default. */
  seed?: number;
  /** Ends the search early. The best code so far is then measured briefly, and given. */
  signal?: AbortSignal;
  /** Called a few times a second at most, with the BLER of the best code so far on the search's own patterns. */
  onProgress?(progress: { stage: Stage; bler: number; used: number }): void;
}

type Measurement = Pick<SimulationRow, 'errors' | 'bler' | 'low' | 'high'>;

export interface Design extends Measurement, Pick<SimulationRow, 'n' | 'k' | 'decoder' | 'eps' | 'trials' | 'seed'> {
  code: Code;
  /** How many frozen bits are not always 0, and how many information bits those depend on. */
  dynamicFrozen: number;
  definingBits: number;
  /** The best of the named families on the same patterns. null if none has this size, or if the search ended too soon. */
  family: (Measurement & { code: string }) | null;
  singleton: number;
  interrupted: boolean;
}

const LONGEST_DESIGN = 1024;
const DEFAULT_SECONDS = 60;

/** The share of the budget for measuring the code, and as much again for its rival. After Ctrl-C, the most seconds. */
const MEASURING = { share: 0.04, secondsIfInterrupted: 0.5 };

export function checkDesign(n: number, k: number, { list, eps, trials, seconds, seed }: DesignOptions): void {
  requireInteger('n', n, 2, LONGEST_DESIGN);
  requireInteger('k', k, 1, n - 1);
  requireInteger('the list size', list, 1);
  requireNumber('eps', eps ?? NaN, (x) => x > 0 && x < 1, 'one probability above 0 and below 1, such as 0.35');
  requireNumber('the time limit', seconds, (x) => x > 0 && Number.isFinite(x), 'above 0 seconds');
  if (trials !== undefined) requireInteger('trials', trials, 1);
  if (seed !== undefined) requireInteger('the seed', seed, 0);
}

/** `onDraft` is told of each better code that is worth keeping. */
export async function designCode(
  n: number,
  k: number,
  options: DesignOptions & { from?: Code },
  resources: Resources,
  onDraft?: (code: () => Code) => void,
): Promise<Design> {
  const { list, eps, from, seed = 1, signal, trials = Infinity } = options;
  if (from && (from.n !== n || from.k !== k))
    throw new InputError(`${printable(from.name)} is a (${from.n},${from.k}) code, and not (${n},${k})`);
  const seconds = options.seconds ?? (trials < Infinity ? Infinity : DEFAULT_SECONDS);
  if (from && hasUse(from))
    throw new InputError(`design is for single erasures and whole blocks: leave out ${useText(from)}`);
  if (from) requirePolarForm(from, 'design', 'start from a shorter code');
  const { name: decoder, limit } = listOfSize(BigInt(list));
  const budget = new Budget(trials, seconds, n, resources.hostThreads.threads);
  const showProgress = throttled((stage: Stage, bler: number) =>
    options.onProgress?.({ stage, bler, used: budget.used }),
  );

  const name = `(${n},${k}) designed for L = ${list}`;
  let best: (() => Code) | undefined = from && (() => from);
  let rival: Code | undefined;
  try {
    const scorerAt = (at: number) => new Scorer(at, Math.min(limit, k), seed, budget, resources.hostThreads, signal);
    const found = await searchCode(scorerAt(eps), {
      n,
      k,
      from,
      scorerAt,
      onRival: (code) => {
        rival = code;
      },
      onBest({ code, bler }, stage) {
        best = code;
        // The user's own code may be better still, and is not compared until the next stage.
        if (!from || stage !== 'information set') onDraft?.(() => ({ ...code(), name }));
        showProgress(stage, bler);
      },
    });
    best = () => found;
  } catch (error) {
    if (!(error instanceof Interrupted)) throw error;
  }
  if (!best) throw new Error('the search was stopped before it had a code');

  const interrupted = signal?.aborted ?? false;
  async function measure(
    code: Code,
    limits: { trials?: number; seconds?: number },
    own = seed,
  ): Promise<SimulationRow> {
    const [row] = await simulation({ eps, decoders: [decoder], seed: own, ...limits })([code], resources);
    return row;
  }
  const limits: { trials?: number; seconds?: number } = {};
  if (trials < Infinity) limits.trials = budget.portion(MEASURING.share);
  if (seconds < Infinity) limits.seconds = MEASURING.share * seconds;
  if (interrupted) limits.seconds = MEASURING.secondsIfInterrupted;
  let code = best();
  let row = await measure(code, limits);
  let rivalRow = rival && (await measure(rival, { trials: row.trials }));
  const others = [
    rival && rivalRow && { code: rival, row: rivalRow },
    from && { code: from, row: await measure(from, { trials: row.trials }) },
  ];
  const better = others.filter((other) => other !== undefined).sort((a, b) => a.row.errors - b.row.errors)[0];
  if (better && better.row.errors < row.errors) {
    // Those patterns have now had a part in the choice, so the next seed's are used to measure it.
    code = better.code;
    row = await measure(code, { trials: row.trials }, (seed + 1) % Number.MAX_SAFE_INTEGER);
    rivalRow = rival && (code === rival ? row : await measure(rival, { trials: row.trials }, row.seed));
  }

  const { dynamicFrozen, definingBits } = describeCode(code);
  const measurementOf = ({ errors, bler, low, high }: SimulationRow) => ({ errors, bler, low, high });
  return {
    code: { ...code, name },
    n,
    k,
    decoder,
    eps,
    trials: row.trials,
    ...measurementOf(row),
    seed: row.seed,
    dynamicFrozen,
    definingBits,
    family: rivalRow ? { code: rivalRow.code, ...measurementOf(rivalRow) } : null,
    singleton: singletonBound(n, k, eps),
    interrupted,
  };
}
