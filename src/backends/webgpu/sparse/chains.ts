// A batch of stopping trials, each with a thread of its own.
import { range } from '../../../gf2/bits.js';
import type { StoppingTally, StoppingTask } from '../../../trials/kinds/stopping.js';
import type { Range } from '../../../trials/task.js';
import { OUTCOME_WORDS } from '../../../trials/trial-format.js';
import { revealsOf, tallyOfReveals } from '../../reveals.js';
import type { BatchBuffers } from '../device/encode.js';
import type { Limits } from '../device/limits.js';
import { HEADER_WORDS, MOST_TURNS, roundUp, TILE } from '../layout.js';
import { groupsOf } from '../work.js';
import { chainLayout, graphOf, weightsOf } from './layout.js';
import { Submits } from './submits.js';

export function mostChains({ code }: StoppingTask, { threads, scratchWords }: Limits): number {
  const { recordWords } = chainLayout(graphOf(code), code.n);
  return Math.min(threads, TILE * Math.floor(scratchWords / recordWords / TILE));
}

export async function followChains(buffers: BatchBuffers, task: StoppingTask, trials: Range): Promise<StoppingTally> {
  const { code } = task;
  const { count } = trials;
  const graph = graphOf(code);
  const job = revealsOf(task);
  const layout = chainLayout(graph, code.n);
  const words = OUTCOME_WORDS * count;
  const params = { ...layout, count, erasures: job.erasures, largestSet: 2 * job.small, outcomesAt: HEADER_WORDS };
  const submits = new Submits(buffers, task, trials, { counterWords: HEADER_WORDS + words, flagWords: 0, params });

  const recordWords = layout.recordWords * roundUp(count, TILE);
  const erase = await submits.kernel('erase-order');
  const erasures = job.erasures + graph.columns - code.n;
  const erasing = groupsOf(0, erasures, MOST_TURNS / (2 + weightsOf(code).column.most)).map((part) => ({
    pipeline: erase,
    threads: count,
    params: { begin: part.first, end: part.first + part.count },
  }));

  // At most, a trial takes a turn for each 1 of the matrix and each column, and two for each check.
  const mostTurns = graph.ones + graph.columns + 2 * graph.checkCount + 1;
  const round = { pipeline: await submits.kernel('follow-chain'), threads: count, params: { end: MOST_TURNS } };
  const rounds = range(Math.ceil(mostTurns / MOST_TURNS)).map(() => round);
  const outcomes = await submits.submit({
    dispatches: [await submits.clearing('clear-records', recordWords), ...erasing, ...rounds],
    words,
    recordWords,
    first: (encoder, counters) => encoder.clearBuffer(counters, 0, 4 * (HEADER_WORDS + words)),
  });
  return tallyOfReveals(job, outcomes, trials.start) as StoppingTally;
}
