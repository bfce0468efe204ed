// From tallies to the rows that users see.
import { type BitRate, bitRate } from '../analysis/bit-rate.js';
import { countErrors } from '../analysis/block-errors.js';
import { gateCounted, type IntervalKind } from '../analysis/gate.js';
import { channelText, type Erasures, traceOf } from '../channels/index.js';
import { hasSparseChecks } from '../codes/checks.js';
import { type Code, NO_NUMBER } from '../codes/code.js';
import { expectedInactivations } from '../codes/density.js';
import type { Decoder, Ties } from '../decoder/decoders.js';
import { areIndependent } from '../trials/erasures.js';
import { type DirectTally, type DirectTask, failuresOf } from '../trials/kinds/direct.js';
import type { Outcome } from '../trials/runner.js';
import type { Effort, Failure, Stop, View } from '../trials/store.js';
import type { MeanWork } from './work.js';

export interface Point {
  code: string;
  n: number;
  k: number;
  /** null for a trace, and where the row has a number of `erasures` instead, as one of `curve` may. */
  eps: number;
  erasures?: number;
  /** Unless the erasures are independent, with one chance. */
  channel?: string;
  /** For a trace: the share of all its symbols that are erased. */
  erasedShare?: number;
  /** As the code has them: the positions of a symbol, and how many positions are wanted. */
  symbol?: number;
  wanted?: number;
  /** For a quantum code: the errors that count. */
  side?: 'x' | 'z' | 'both';
}

interface Measured extends Point {
  /** For an ensemble, whose `bler` is the mean: the number of its members, and the extremes of their estimates. */
  members?: number;
  worstBler?: number;
  bestBler?: number;
  decoder: string;
  trials: number;
  bler: number;
  /** The ends of the 95 % interval. */
  low: number;
  high: number;
  /**
   * Why it holds: by a theorem, by a bound on each trial, or only by calibration. Every row that becsim gives has it. It
   * is optional for rows that were saved without it.
   */
  interval?: IntervalKind;
  /** The time that the row took, with its searches and pilots. Compiling and checking kernels is left out. */
  seconds: number;
  backend: string;
  device: string;
  seed: number;
  /** The limit that ended the run. `exact`: no trial was needed. */
  stop: Stop | 'interrupted' | 'exact';
}

/** The fields of a bit erasure rate are there with `bits`. They are null for SC and lists. */
export interface SimulationRow extends Measured, Partial<BitRate>, Partial<MeanWork> {
  ties: Ties;
  /** With guessed ties, the expected number over the guesses. */
  errors: number;
  /** The mean of G over the trials, and E[G] by density evolution. Both are null for `bp`, and beyond 8192 columns.
   * E[G] is null too where positions are not erased independently, with one chance. */
  meanInactivations: number;
  expectedInactivations: number;
  /** Set for a code with sparse checks. G is still SC's count, which says nothing of peeling. */
  sparse?: true;
  /** With `histograms`: the trials by G, by D, and by the peak of G_i where D = 0. null where that was not worked out. */
  inactivationCounts?: number[] | null;
  ambiguityCounts?: number[] | null;
  peakCounts?: number[] | null;
  /** With `profile`: the mean of G_i for each bit of u. */
  unresolved?: number[];
  /** For a trace: what its interval rests on. Blocks that follow each other on a real link may be alike. */
  intervalSupposes?: 'independent blocks';
  /** With `failures`: the first trials that left something open. */
  failures?: Failure[];
}

export interface CurveRow extends Measured {
  /** With `atBler`: `bler` is the target, and these are the ends of the 95 % interval of `eps`. */
  epsLow?: number;
  epsHigh?: number;
  /** Whether the whole interval meets the precision asked for. */
  resolved: boolean;
  /** The BLER is surely this much at least, by the words or sets that were found. It is optional as `interval` is. */
  provenLow?: number;
  /** The least weight of any codeword that was found. null for k = 0, and for SC and lists. For `bp`, this field and the next three are about stopping sets. */
  lightestWeight: number | null;
  /** How many words have that weight. null if too little is known to say. */
  lightestCount: number | null;
  /** Whether that count is exact, and not an estimate. */
  lightestExact: boolean;
  /** With `codeword`: one word of that weight. */
  lightestCodeword?: string;
  /** With `erasures`, for `map` and `bp`: how many positions beyond k must arrive on average, with its 95 % interval. */
  meanOverhead?: number | null;
  meanOverheadLow?: number | null;
  meanOverheadHigh?: number | null;
}

export function pointOf({ name, n, k, symbol, wanted, css }: Code, at: Erasures & Pick<Point, 'erasures'>): Point {
  const { eps, erasures, channel } = at;
  const { erasedShare } = traceOf(at) ?? {};
  const optional = {
    erasures,
    channel: channel && channelText(channel),
    erasedShare,
    symbol,
    wanted: wanted?.length,
    side: css && (css.side ?? 'both'),
  };
  const given = Object.entries(optional).filter(([, value]) => value !== undefined);
  return { code: name, n, k, eps, ...Object.fromEntries(given) };
}

export function provenance({ seconds, backend, device, stop }: Effort & { stop?: Stop }, seed: number) {
  return { seconds: Number(seconds.toFixed(6)), backend, device, seed, stop: stop ?? ('interrupted' as const) };
}

const NO_BIT_RATE: BitRate = { ber: NO_NUMBER, berLow: NO_NUMBER, berHigh: NO_NUMBER };

function bitFields(task: DirectTask, tally: DirectTally, decoder: string, ties: Ties): BitRate {
  const sums = tally.unknown?.[decoder];
  if (!sums) return NO_BIT_RATE;
  const { n, wanted } = task.code;
  const counted = wanted?.length ?? n;
  // Where erasures come together, one trial can lose every position.
  const lost = areIndependent(task) ? task.eps * counted : counted;
  const rate = bitRate(sums, { n, counted, lost, trials: tally.trials, failures: failuresOf(tally, decoder) });
  // A guess gets each unknown position right half of the time.
  const share = ties === 'guess' ? 1 / 2 : 1;
  return { ber: share * rate.ber, berLow: share * rate.berLow, berHigh: share * rate.berHigh };
}

export function simulationRow(
  task: DirectTask,
  outcome: Outcome<DirectTask>,
  decoder: Decoder,
  { ties = 'fail', bits, histograms }: View,
): SimulationRow {
  const { trials } = outcome.tally;
  const bySc: Partial<DirectTally> = decoder.depth === 'none' ? {} : outcome.tally;
  const { inactivations = null, ambiguity = null, peak = null, unresolved } = bySc;
  const errors = countErrors(outcome.tally, decoder, ties);
  const { interval, ...counted } = gateCounted(errors, trials, ties === 'fail' || !decoder.guessesTies);
  return {
    ...pointOf(task.code, task),
    decoder: decoder.name,
    ties,
    trials,
    errors,
    ...counted,
    ...(bits && bitFields(task, outcome.tally, decoder.name, ties)),
    meanInactivations: inactivations ? inactivations.reduce((sum, count, g) => sum + count * g, 0) / trials : NO_NUMBER,
    expectedInactivations:
      inactivations && areIndependent(task) ? expectedInactivations(task.code, task.eps) : NO_NUMBER,
    ...provenance(outcome, task.seed),
    interval,
    ...(traceOf(task) && { intervalSupposes: 'independent blocks' as const }),
    ...(hasSparseChecks(task.code) && { sparse: true as const }),
    ...(histograms && { inactivationCounts: inactivations, ambiguityCounts: ambiguity, peakCounts: peak }),
    ...(unresolved && { unresolved: unresolved.map((sum) => sum / trials) }),
  };
}
