// From a curve to the rows that users see.
import { type CurveChannel, logCoverChance } from '../analysis/channel.js';
import { gate, gateKnown, type Verdict } from '../analysis/gate.js';
import type { Interval } from '../analysis/interval.js';
import { SetCounts } from '../analysis/stopping-sets.js';
import { tableOf } from '../analysis/survivor-table.js';
import { overheadOf } from '../analysis/survivor.js';
import { wordsOfWeight } from '../analysis/word-counts.js';
import type { Code } from '../codes/code.js';
import { lightestOfReedMuller } from '../codes/families/reed-muller.js';
import { encode } from '../decoder/words.js';
import { range } from '../gf2/bits.js';
import { sizesFromSearch } from '../spectrum/join-sets.js';
import { weightsFromSearch } from '../spectrum/join-words.js';
import type { JoinedCurve } from '../spectrum/join.js';
import { claimOf, type CurveRequest } from '../spectrum/joining.js';
import { codewordOf } from '../spectrum/search/isolation.js';
import { REVEALS, type RevealTask, smallOf } from '../trials/kinds/reveals.js';
import type { Outcome } from '../trials/runner.js';
import type { Effort } from '../trials/store.js';
import { type CurveRow, pointOf, provenance } from './rows.js';

/** A count of the lightest words is given only if the ends of its interval are within this factor of each other. */
const WIDEST_COUNT = 4;

type Lightest = Pick<CurveRow, 'lightestWeight' | 'lightestCount' | 'lightestExact'>;

export function ifMeaningful({ count, low, high }: Interval & { count: number }): number | null {
  return count > 0 && Number.isFinite(high) && high <= WIDEST_COUNT * low ? count : null;
}

const lightestSeen = ({ task, tally }: CurveRequest): number => tableOf(task.code.n, tally).weights[0];

function countByTrials({ task, tally }: CurveRequest, weight: number) {
  if (!('chains' in tally)) return wordsOfWeight(task.code.n, tally, weight, weight);
  const counts = new SetCounts(task.code.n, smallOf(task));
  counts.add(tally);
  return counts.at(weight);
}

/** A formula gives those of a Reed-Muller code, but not its stopping sets. */
const knownLightest = ({ kind, code }: RevealTask) => !REVEALS[kind].isByPeeling && lightestOfReedMuller(code);

function lightestWords(request: CurveRequest, { weightTable, setTable }: JoinedCurve): Lightest {
  const { task, tally } = request;
  const known = knownLightest(task);
  if (known) return { lightestWeight: known.weight, lightestCount: known.count, lightestExact: true };
  const weight = Math.min(
    lightestSeen(request),
    weightTable?.lightest?.weight ?? Infinity,
    setTable?.smallest ?? Infinity,
  );
  const searched = [
    weightTable && weightsFromSearch(task.code, tally, weightTable).get(weight),
    setTable && sizesFromSearch(task.code, tally, setTable).get(weight),
  ].filter((found) => found !== undefined);
  const exact = searched.find(({ low, high }) => low === high);
  const best = exact ?? searched[0] ?? countByTrials(request, weight);
  const count = Math.max(best.count, setTable?.foundOf(weight) ?? 0);
  return {
    lightestWeight: weight,
    lightestCount: ifMeaningful({ ...best, count }),
    lightestExact: exact !== undefined,
  };
}

export function marked(n: number, positions: readonly number[] = []): string {
  const set = new Set(positions);
  return range(n)
    .map((j) => Number(set.has(j)))
    .join('');
}

/** One of the lightest words that the trials or a search found. A stopping set has a 1 at each of its positions. */
export function lightestCodeword(request: CurveRequest, curve: JoinedCurve): string {
  const { task, tally } = request;
  const { code } = task;
  const weight = Number(lightestWords(request, curve).lightestWeight);
  if (weight < lightestSeen(request)) {
    const word = curve.weightTable?.lightest;
    if (word?.weight === weight) return codewordOf(code, word.samples[0].u).join('');
    // The first positions of c are a flat, and so a word of a Reed-Muller code.
    if (knownLightest(task)) return code.sent.map((j) => Number(j < weight)).join('');
    return marked(code.n, curve.setTable?.setsOf(weight)[0]);
  }
  return marked(code.n, REVEALS[task.kind].lastOf(task, tally.witness ?? 0));
}

/** A row's fields keep their order from release to release, so those that say why the interval holds come after `own`. */
export function withVerdict<Own>({ interval, provenLow, ...estimate }: Verdict, own: Own) {
  return { ...estimate, ...own, interval, provenLow };
}

/** Only rows with a fixed number of erasures have these. A code that always fails has no overhead. */
function overheadFields(channels: readonly CurveChannel[], overhead: () => (Interval & { mean: number }) | undefined) {
  if (channels.every(({ erasures }) => erasures === undefined)) return undefined;
  const { mean = null, low = null, high = null } = overhead() ?? {};
  return { meanOverhead: mean, meanOverheadLow: low, meanOverheadHigh: high };
}

export function curveRows(request: CurveRequest, curve: JoinedCurve, outcome: Outcome<RevealTask>): CurveRow[] {
  const { task, tally, precision } = request;
  const lightest = lightestWords(request, curve);
  const overhead = overheadFields(request.channels, () => overheadOf(task.code, tally));
  const { decoder } = REVEALS[task.kind];
  const own = { ...lightest, ...overhead, ...provenance(outcome, task.seed), decoder };
  return request.channels.map((channel, i) => ({
    ...pointOf(task.code, channel),
    trials: tally.trials,
    ...withVerdict(gate(claimOf(curve.points[i], tally), channel, precision), own),
  }));
}

/** A code with at most one non-zero word fails exactly when that word is erased. So does one with a word of weight 0. */
export function exactRowsOfMap(code: Code, run: ExactRun): CurveRow[] {
  const word = code.k === 1 ? encode(code, '1') : '0'.repeat(code.n);
  const rows = rowsOfOneWord(code, code.k === 0 ? undefined : word, run);
  return code.k === 1 ? rows.map((row) => ({ ...row, lightestCount: 1, lightestExact: true })) : rows;
}

/** For a code on which the erasures make no difference to the decoder. */
export function fixedRows(code: Code, decoder: string, outcome: 'fails' | 'decodes', run: ExactRun): CurveRow[] {
  const rows = rowsOfOneWord(code, outcome === 'fails' ? '0'.repeat(code.n) : undefined, run);
  return rows.map((row) => ({ ...row, decoder }));
}

interface ExactRun {
  channels: readonly CurveChannel[];
  seed: number;
  codeword?: boolean;
  effort: Effort;
}

const chanceToErase = (channel: CurveChannel, weight: number): number =>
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
  const lightest = { lightestWeight: weight, lightestCount: null, lightestExact: false };
  const own = { ...lightest, ...overhead, ...provenance(effort, seed), stop: 'exact' as const, decoder: 'map' };
  return channels.map((channel) => {
    const isZero = weight === null || logCoverChance(channel, weight) === -Infinity;
    return {
      ...pointOf(code, channel),
      trials: 0,
      ...withVerdict(gateKnown(isZero ? 0 : chanceToErase(channel, weight), isZero, channel), own),
      ...(codeword && word !== undefined && { lightestCodeword: word }),
    };
  });
}
