// Peels a batch until nothing changes. A lap is one dispatch for each layer of checks.
import { iterationsOf } from '../../../decoder/decoders.js';
import { range } from '../../../gf2/bits.js';
import { isFused } from '../../source.js';
import { HEADER_WORDS, MOST_TURNS, roundUp } from '../layout.js';
import { TURNS_TO_DRAW_BLOCK } from '../tables.js';
import { type Dispatch, groupsOf } from '../work.js';
import type { GraphBatch } from './batch.js';
import { BUNDLE, heldConstants, weightsOf } from './layout.js';

/** The flags of this many columns take 120 of a GPU's registers. */
const MOST_HELD = 24;

/** The flags that a team fetches for this many checks each are still in the cache when the next bundle's team needs them. */
const MOST_CHECKS_EACH = 16;

/** The host looks whether anything still changes after this many at most, which take some tens of milliseconds to start. */
const MOST_DISPATCHES = 4096;

export interface Peeled {
  /** A bit for each trial. */
  decoded: Uint32Array;
  /** The histogram of the iterations of those. Unless the task counts them, all stand under 0. */
  iterations: number[];
  /** For each of the task's `bits` but map, the histogram of the trials that it fails on, by their unknown positions. */
  unknown: Uint32Array[];
  /** How many laps it took to see that nothing changes. */
  laps: number;
}

/** `expectedLaps` come before the first look. Those that turn out to be needless cost little. */
export async function peel(batch: GraphBatch, expectedLaps: number): Promise<Peeled> {
  const { bundles, histogramAt, graph } = batch;
  const countsIterations = batch.task.peeling === 'iterations';
  const layers = await layerDispatches(batch);
  const counting = await countingDispatches(batch);
  const at = (stage: number, dispatches: Dispatch[]) =>
    dispatches.map((dispatch) => ({ ...dispatch, params: { ...dispatch.params, stage } }));
  const lapAt = (lap: number) => [...at(lap, layers), ...(countsIterations ? at(lap + 1, counting) : [])];
  const mostLaps = Math.ceil(MOST_DISPATCHES / lapAt(0).length);

  const opening = [await drawDispatch(batch), ...(countsIterations ? at(0, counting) : [])];
  const closing = countsIterations ? [] : at(0, counting);
  const limits = (batch.task.bits ?? []).filter((decoder) => decoder !== 'map').map(iterationsOf);
  const unknown: Uint32Array[] = [];
  for (let done = 0, wanted = expectedLaps; ; wanted = Math.ceil(done / 2)) {
    // Every lap but the last recovers a column.
    const end = Math.min(done + Math.min(wanted, mostLaps), graph.columns + 1, limits[unknown.length] ?? Infinity);
    const laps = range(end - done).flatMap((i) => lapAt(done + i));
    const isFirst = done === 0;
    const read = await batch.submit({
      dispatches: [...(isFirst ? opening : []), ...laps, ...closing],
      words: histogramAt - HEADER_WORDS + end + 1,
      first: isFirst ? (encoder, counters) => encoder.clearBuffer(counters, 0, 4 * batch.unknownAt) : undefined,
    });
    done = end;
    const gains = read.subarray(0, bundles).reduce((most, count) => Math.max(most, count), 0);
    if (gains > graph.columns) throw new Error('a kernel went on peeling for ever, so none of its counts are used');
    const due = limits.slice(unknown.length).filter((iterations) => iterations === done || gains < done);
    if (due.length > 0) unknown.push(...new Array<Uint32Array>(due.length).fill(await unknownHistogram(batch)));
    if (gains === done) continue;
    const iterations = [...read.subarray(histogramAt - HEADER_WORDS)];
    return { decoded: read.subarray(bundles, 5 * bundles), iterations, unknown, laps: gains + 1 };
  }
}

async function drawDispatch(batch: GraphBatch): Promise<Dispatch> {
  const blocks = Math.ceil(batch.graph.columns / 128);
  const pipeline = await batch.kernel('draw-lanes', { HAS_ROWS: !isFused(batch.task) });
  return { pipeline, threads: blocks * 4 * batch.bundles, turns: 32 * TURNS_TO_DRAW_BLOCK, params: { end: blocks } };
}

/** How many of these items a thread takes: as many as leave threads enough to fill the device. */
function shareOf(items: number, most: number, { bundles, memory }: GraphBatch): number {
  return Math.max(1, Math.min(Math.floor(most), Math.floor((items * bundles) / memory.limits.busyThreads)));
}

async function layerDispatches(batch: GraphBatch): Promise<Dispatch[]> {
  const { layerStarts } = batch.graph;
  const { row } = weightsOf(batch.task.code);
  const constants = { ...heldConstants(row, MOST_HELD), HAS_NEXT: batch.task.peeling === 'iterations' };
  const pipeline = await batch.kernel('peel-layer', constants);
  const { busyThreads, teamSize, roundTurns } = batch.memory.limits;
  const most = roundTurns / Math.max(1, row.most);
  if (batch.bundles >= busyThreads) {
    // With a thread for each bundle there is no race, and its flags stay in the cache from one check to the next.
    return groupsOf(0, batch.graph.checkCount, most).map(({ first, count }) => ({
      pipeline,
      threads: batch.bundles,
      turns: count * row.usual,
      params: { begin: first, end: first + count, count },
    }));
  }
  return layerStarts.slice(1).map((end, layer) => {
    const begin = layerStarts[layer];
    const count = shareOf(end - begin, Math.min(most, MOST_CHECKS_EACH), batch);
    const threads = roundUp((end - begin) / count, teamSize) * batch.bundles;
    return { pipeline, threads, turns: count * row.usual, params: { begin, end, count, teamSize } };
  });
}

async function countingDispatches(batch: GraphBatch): Promise<Dispatch[]> {
  const { bundles, graph, histogramAt } = batch;
  const count = shareOf(graph.columns, MOST_TURNS, batch);
  return [
    {
      pipeline: await batch.kernel('find-open'),
      threads: Math.ceil(graph.columns / count) * bundles,
      turns: count,
      params: { count },
    },
    {
      pipeline: await batch.kernel('count-decoded'),
      threads: 4 * bundles,
      turns: 1,
      params: { outcomesAt: histogramAt },
    },
  ];
}

async function unknownHistogram(batch: GraphBatch): Promise<Uint32Array> {
  const { bundles, graph, unknownAt } = batch;
  const ofTrials = unknownAt + graph.columns + 1;
  const count = shareOf(batch.task.code.n, MOST_TURNS, batch);
  const params = { count, outcomesAt: unknownAt, ticketsAt: ofTrials };
  const read = await batch.submit({
    dispatches: [
      {
        pipeline: await batch.kernel('add-flags', { DIGITS: Math.ceil(Math.log2(MOST_TURNS + 1)) }),
        threads: Math.ceil(batch.task.code.n / count) * 4 * bundles,
        turns: count,
        params,
      },
      { pipeline: await batch.kernel('count-open'), threads: 4 * bundles, turns: 32, params },
    ],
    words: ofTrials - HEADER_WORDS,
    first: (encoder, counters) =>
      encoder.clearBuffer(counters, 4 * unknownAt, 4 * (graph.columns + 1 + BUNDLE * bundles)),
  });
  return read.subarray(unknownAt - HEADER_WORDS);
}
