// The kinds of batch that the SC kernels take: what each is given, what it gives, and what the readable decoder says of it.
import { has, support } from '../../gf2/bits.js';
import { symbolsOfTrial } from '../../trials/erasures.js';
import { countsBySc, passOf, unknownPositions } from '../../trials/kinds/direct-replay.js';
import { type DirectTally, failuresOf, sameCounts, tallyFor } from '../../trials/kinds/direct.js';
import { addTallies } from '../../trials/kinds/index.js';
import type { SurvivorTally, SurvivorTask } from '../../trials/kinds/survivor.js';
import { outcomeWord, survivorTally } from '../../trials/outcomes.js';
import { replaySurvivor, survivorInactivations } from '../../trials/replay.js';
import { type Range, survivorErasures } from '../../trials/task.js';
import type { UnknownSums } from '../../trials/unknown.js';
import { INACTIVATED_AT, INACTIVATIONS, UNKNOWN } from '../counter-format.js';
import { checkedSums, counterArray, readCounters } from '../counters.js';
import type { ScTask } from '../graph.js';
import { isFused, type Source, type Sourced, sourceOf, trialAt } from '../source.js';
import type { Params } from './layout.js';
import { sourceWordsOf } from './rows.js';
import { type Mode, modeFor } from './work.js';

/** Listed trials with D > 0, whose unknown positions are to be counted. */
export interface BitsTask extends Sourced {
  readonly kind: 'bits';
}

export type ScBatchTask = ScTask | SurvivorTask | BitsTask;

/** What the kernels have counted. */
export interface Counted {
  worklistLengths: number[];
  zoneCounts: number[];
  /** As ../counters.ts reads them. */
  counters: Uint32Array;
  /** If they were asked for: a word for each survivor trial, or a bit for each direct trial that failed. */
  outcomes: Uint32Array;
}

/** Direct trials, and if the task marks its failures, which of them failed. Those are counted from the first of the batch. */
export interface DirectResult {
  tally: DirectTally;
  failed: number[];
}

interface BatchKind<Task, Result> {
  mode(task: Task): Mode;
  /** Whether its sort shuffles the positions. If not, it draws each on its own. */
  shuffles: boolean;
  source(task: Task, range: Range): Source;
  /** The words that a trial's erasures take in the buffer of the worklists. */
  rowWords(task: Task): number;
  params(task: Task): Params;
  outcomeWords(task: Task, trials: number): number;
  /** From what the sort and the decoders have counted. Throws unless every trial is accounted for. */
  result(task: Task, range: Range, sorted: Counted, decoded: Counted): Result;
  /** G of one trial, by the readable decoder. */
  inactivations(task: Task, trial: number): number;
  /** Whether the readable decoder agrees with what was counted of these trials, which are numbered from `start`. */
  agrees(task: Task, start: number, trials: readonly number[], decoded: Counted): boolean;
}

/** Whether a direct task marks its trials with D > 0, for other kernels to go on with. */
export const marksFailures = (task: ScTask): boolean => Boolean(task.bits ?? task.sifts);

const erasedIn = (task: Sourced, index: number): number[] => symbolsOfTrial(task, trialAt(task, index));

const OF_SOURCE = {
  shuffles: false,
  source: sourceOf,
  rowWords: sourceWordsOf,
  inactivations: (task: Sourced, trial: number) => passOf(task.code, erasedIn(task, trial)).inactivations,
};

const direct: BatchKind<ScTask, DirectResult> = {
  ...OF_SOURCE,
  mode(task) {
    if (task.depth === 'none') throw new Error('this task has nothing for the SC kernels to do');
    return modeFor(task.depth, !isFused(task));
  },
  params: (task) => ({ marksFailures: Number(marksFailures(task)) }),
  outcomeWords: (task, trials) => (marksFailures(task) ? Math.ceil(trials / 32) : 0),
  result(task, range, sorted, { counters, outcomes }) {
    for (const which of [INACTIVATIONS, INACTIVATED_AT])
      counterArray(counters, which).set(counterArray(sorted.counters, which));
    return { tally: readCounters({ ...task, bits: undefined }, counters, range.count), failed: support(outcomes) };
  },
  agrees(task, start, trials, { counters, outcomes }) {
    const plain = { ...task, bits: undefined };
    const each = trials.map((t) => tallyFor(plain, { trials: 1, ...countsBySc(task.code, erasedIn(task, start + t)) }));
    const isMarkedRightly = (tally: DirectTally, i: number) =>
      has(outcomes, trials[i]) === failuresOf(tally, 'map') > 0;
    if (marksFailures(task) && !each.every(isMarkedRightly)) return false;
    for (const tally of each) addSortsShare(counters, tally);
    return sameCounts(readCounters(plain, counters, trials.length), each.reduce(addTallies));
  },
};

/** Adds what the sort would have counted of this one trial. */
function addSortsShare(counters: Uint32Array, { inactivations = [], unresolved = [] }: DirectTally): void {
  counterArray(counters, INACTIVATIONS)[inactivations.length - 1]++;
  const inactivatedAt = counterArray(counters, INACTIVATED_AT);
  unresolved.forEach((open, bit) => {
    if (open > (unresolved[bit - 1] ?? 0)) inactivatedAt[bit]++;
  });
}

const bits: BatchKind<BitsTask, UnknownSums> = {
  ...OF_SOURCE,
  mode: () => modeFor('bits'),
  params: () => ({}),
  outcomeWords: () => 0,
  result: ({ code }, range, _, { counters }) => checkedSums(counterArray(counters, UNKNOWN), code.n, range.count),
  agrees(task, start, trials, { counters }) {
    const expected = new Uint32Array(task.code.length + 1);
    for (const t of trials) expected[unknownPositions(task.code, erasedIn(task, start + t), 'map')]++;
    return String(counterArray(counters, UNKNOWN)) === String(expected);
  },
};

const survivor: BatchKind<SurvivorTask, SurvivorTally> = {
  mode: () => modeFor('survivor'),
  shuffles: true,
  // A trial needs only its seed and number.
  source: (task, range) => sourceOf({ ...task, eps: 0 }, range),
  rowWords: () => 0,
  params: ({ code }) => ({ erasures: survivorErasures(code) }),
  outcomeWords: (_, trials) => trials,
  result({ code }, range, _, { outcomes }) {
    const tally = survivorTally(outcomes, range.start);
    const mostErased = survivorErasures(code);
    if (tally.cells.every(([weight, erased]) => weight >= 1 && weight <= erased && erased <= mostErased)) return tally;
    throw new Error('a kernel left a survivor trial unfinished, so none of its counts are used');
  },
  inactivations: survivorInactivations,
  agrees: (task, start, trials, { outcomes }) =>
    trials.every((t) => {
      const { weight, erased } = replaySurvivor(task, start + t);
      return outcomes[t] === outcomeWord(weight, erased);
    }),
};

const BATCH_KINDS = { direct, bits, survivor };

export type ResultOf<T extends ScBatchTask> = ReturnType<(typeof BATCH_KINDS)[T['kind']]['result']>;

export const batchKindOf = <T extends ScBatchTask>({ kind }: T) => BATCH_KINDS[kind] as BatchKind<T, ResultOf<T>>;

export const modeOf = (task: ScBatchTask): Mode => batchKindOf(task).mode(task);

/** Whether G alone answers the task, so that the sort is all there is to do. */
export const needsOnlySort = (task: ScBatchTask): boolean => modeOf(task).goal === 'flags';
