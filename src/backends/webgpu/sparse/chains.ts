// A batch of stopping trials, each with a thread of its own.
import { range } from '../../../gf2/bits.js';
import type { StoppingTally, StoppingTask } from '../../../trials/kinds/stopping.js';
import type { Range } from '../../../trials/task.js';
import { OUTCOME_SIZE, OUTCOME_WORDS } from '../../../trials/trial-format.js';
import { revealsOf, tallyOfReveals } from '../../reveals.js';
import type { BatchBuffers } from '../device/encode.js';
import type { Limits } from '../device/limits.js';
import { HEADER_WORDS, type Params, roundUp, TILE } from '../layout.js';
import { type Dispatch, groupsOf } from '../work.js';
import { chainLayout, deviceGraphOf, weightsOf } from './layout.js';
import { untilFinished } from './rounds.js';
import { type Submit, Submits } from './submits.js';

export function mostChains({ code }: StoppingTask, { threads, scratchWords }: Limits): number {
  const { recordWords } = chainLayout(deviceGraphOf(code), code.n);
  return Math.min(threads, TILE * Math.floor(scratchWords / recordWords / TILE));
}

type Erasing = Params & Required<Pick<Params, 'count' | 'erasures' | 'recordWords'>>;

/** Clears the records of the batch's trials, and erases their positions in the order drawn, and then the punctured columns. */
export async function erasingInOrder(submits: Submits, params: Erasing): Promise<Dispatch[]> {
  const { code, graph, memory } = submits;
  const pipeline = await submits.kernel('erase-order', { KEEPS_PLACES: params.placesAt !== undefined });
  const turnsEach = 2 + weightsOf(code).column.most;
  const parts = groupsOf(0, params.erasures + graph.columns - code.n, memory.limits.roundTurns / turnsEach);
  const erasing = parts.map(({ first, count }) => ({
    pipeline,
    threads: params.count,
    turns: count * turnsEach,
    params: { ...params, begin: first, end: first + count },
  }));
  return [await submits.clearing('clear-records', params.recordWords * roundUp(params.count, TILE)), ...erasing];
}

export async function followChains(buffers: BatchBuffers, task: StoppingTask, trials: Range): Promise<StoppingTally> {
  const { code } = task;
  const { count } = trials;
  const graph = deviceGraphOf(code);
  const job = revealsOf(task);
  const layout = chainLayout(graph, code.n);
  const words = OUTCOME_WORDS * count;
  const params = { ...layout, count, erasures: job.erasures, largestSet: 2 * job.small, outcomesAt: HEADER_WORDS };
  const submits = new Submits(buffers, task, trials, { counterWords: HEADER_WORDS + words, flagWords: 0, params });

  const recordWords = layout.recordWords * roundUp(count, TILE);
  const { roundTurns } = buffers.memory.limits;

  // At most, a trial takes a turn for each 1 of the matrix and each column, and two for each check.
  const mostTurns = graph.ones + graph.columns + 2 * graph.checkCount + 1;
  const pipeline = await submits.kernel('follow-chain');
  const round = { pipeline, threads: count, turns: Math.min(mostTurns, roundTurns), params: { end: roundTurns } };
  const opening: Submit = {
    dispatches: await erasingInOrder(submits, params),
    words,
    recordWords,
    first: (encoder, counters) => encoder.clearBuffer(counters, 0, 4 * (HEADER_WORDS + words)),
  };
  const outcomes = await untilFinished(submits, {
    opening,
    roundAt: () => round,
    mostRounds: Math.ceil(mostTurns / roundTurns),
    isFinished: (read) => range(count).every((trial) => read[OUTCOME_WORDS * trial + OUTCOME_SIZE] > 0),
  });
  return tallyOfReveals(job, outcomes, trials.start) as StoppingTally;
}
