// From a curve to the rows that users see.
import { type Channel, logCoverChance } from '../analysis/channel.js';
import type { Interval } from '../analysis/interval.js';
import { isResolved, withoutUnderflow } from '../analysis/resolved.js';
import { SetCounts } from '../analysis/stopping-sets.js';
import { overheadOf, wordsOfWeight } from '../analysis/survivor.js';
import type { Code } from '../codes/code.js';
import { encode } from '../decoder/words.js';
import { range } from '../gf2/bits.js';
import { type CurveRequest, type JoinedCurve, type RevealTask, weightsFromSearch } from '../spectrum/join.js';
import { codewordOf } from '../spectrum/search/isolation.js';
import { chainOf } from '../trials/chain.js';
import { leastSizeOf, type StoppingTally, type StoppingTask } from '../trials/kinds/stopping.js';
import { replaySurvivor } from '../trials/replay.js';
import type { Outcome } from '../trials/runner.js';
import type { Effort } from '../trials/store.js';
import { type CurveRow, pointOf, provenance } from './rows.js';

/** A count of the lightest words is given only if the ends of its interval are within this factor of each other. */
const WIDEST_COUNT = 4;

type Lightest = Pick<CurveRow, 'lightestWeight' | 'lightestCount' | 'lightestExact'>;

function ifMeaningful({ count, low, high }: Interval & { count: number }): number | null {
  return count > 0 && Number.isFinite(high) && high <= WIDEST_COUNT * low ? count : null;
}

function smallestSets({ code, small }: StoppingTask, tally: StoppingTally): Lightest {
  const size = leastSizeOf(tally) ?? 0;
  const counts = new SetCounts(code.n, small);
  counts.add(tally);
  return { lightestWeight: size, lightestCount: ifMeaningful(counts.at(size)), lightestExact: false };
}

function lightestWords({ task, tally }: CurveRequest, { weightTable }: JoinedCurve): Lightest {
  if (tally.kind === 'stopping') return smallestSets(task as StoppingTask, tally);
  const [[seen]] = tally.cells;
  const weight = Math.min(seen, weightTable?.lightest?.weight ?? Infinity);
  const searched = weightTable && weightsFromSearch(task.code, tally, weightTable).get(weight);
  const lightestCount = ifMeaningful(searched ?? wordsOfWeight(task.code.n, tally, weight, weight));
  return { lightestWeight: weight, lightestCount, lightestExact: searched?.grain === 0 };
}

/** One of the lightest words that the trials or the search found. A stopping set has a 1 at each of its positions. */
export function lightestCodeword({ task, tally }: CurveRequest, { weightTable }: JoinedCurve): string {
  const { code, seed } = task;
  const trial = tally.witness ?? 0;
  if (task.kind === 'stopping') {
    const set = new Set(chainOf(code, seed, trial).at(-1)?.positions);
    return range(code.n)
      .map((j) => Number(set.has(j)))
      .join('');
  }
  const searched = weightTable?.lightest;
  if (searched && searched.weight < tally.cells[0][0]) return codewordOf(code, searched.samples[0].u).join('');
  return replaySurvivor(task, trial).codeword;
}

/** Only rows with a fixed number of erasures have these. A code that always fails has no overhead. */
function overheadFields(channels: readonly Channel[], overhead: () => (Interval & { mean: number }) | undefined) {
  if (channels.every(({ erasures }) => erasures === undefined)) return undefined;
  const { mean = null, low = null, high = null } = overhead() ?? {};
  return { meanOverhead: mean, meanOverheadLow: low, meanOverheadHigh: high };
}

export function curveRows(request: CurveRequest, curve: JoinedCurve, outcome: Outcome<RevealTask>): CurveRow[] {
  const { task, tally, precision } = request;
  const lightest = lightestWords(request, curve);
  const overhead = overheadFields(request.channels, () => overheadOf(task.code, tally));
  return request.channels.map((channel, i) => ({
    ...pointOf(task.code, channel),
    trials: tally.trials,
    ...withoutUnderflow(curve.points[i], channel),
    resolved: isResolved(curve.points[i], channel, precision),
    ...lightest,
    ...overhead,
    ...provenance(outcome, task.seed),
    decoder: task.kind === 'stopping' ? 'bp' : 'map',
  }));
}

/** A code with at most one non-zero word fails exactly when that word is erased. So does one with a word of weight 0. */
export function exactRowsOfMap(code: Code, run: ExactRun): CurveRow[] {
  const word = code.k === 1 ? encode(code, '1') : '0'.repeat(code.n);
  const rows = rowsOfOneWord(code, code.k === 0 ? undefined : word, run);
  return code.k === 1 ? rows.map((row) => ({ ...row, lightestCount: 1, lightestExact: true })) : rows;
}

/** For a code on which the erasures make no difference to bp. */
export function exactRowsOfBp(code: Code, outcome: 'fails' | 'decodes', run: ExactRun): CurveRow[] {
  const rows = rowsOfOneWord(code, outcome === 'fails' ? '0'.repeat(code.n) : undefined, run);
  return rows.map((row) => ({ ...row, decoder: 'bp' }));
}

interface ExactRun {
  channels: readonly Channel[];
  seed: number;
  codeword?: boolean;
  effort: Effort;
}

const chanceToErase = (channel: Channel, weight: number): number =>
  channel.erasures === undefined ? channel.eps ** weight : Math.exp(logCoverChance(channel, weight));

/** The first of a word's d ones arrives at the place (n + 1) / (d + 1) on average, and one position is needed in any case. */
function overheadOfOneWord({ n }: Code, weight: number | null) {
  const mean = weight === null ? 0 : (n + 1) / (weight + 1) - 1;
  return { mean, low: mean, high: mean };
}

/** Decoding fails just when the ones of the word are erased. Without a word it never does. */
function rowsOfOneWord(
  code: Code,
  word: string | undefined,
  { channels, seed, codeword, effort }: ExactRun,
): CurveRow[] {
  const weight = word === undefined ? null : word.replaceAll('0', '').length;
  const overhead = overheadFields(channels, () => (weight === 0 ? undefined : overheadOfOneWord(code, weight)));
  return channels.map((channel) => {
    const bler = weight === null ? 0 : chanceToErase(channel, weight);
    const estimate = { bler, low: bler, high: bler };
    return {
      ...pointOf(code, channel),
      trials: 0,
      ...(weight === null ? estimate : withoutUnderflow(estimate, channel)),
      resolved: weight === null || isResolved(estimate, channel, 0),
      lightestWeight: weight,
      lightestCount: null,
      lightestExact: false,
      ...overhead,
      ...provenance(effort, seed),
      stop: 'exact',
      decoder: 'map',
      ...(codeword && word !== undefined && { lightestCodeword: word }),
    };
  });
}
