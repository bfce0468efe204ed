// Does work on a device, in as many submits as keep each of them short.
import type { Code } from '../../../codes/code.js';
import { HEADER_WORDS, LOOPS_CUT, type Params } from '../layout.js';
import type { Workload } from '../work.js';
import { type BatchBuffers, type Bound, encodeDispatches, PARAMS_STRIDE, type Placed } from './encode.js';
import { STORAGE } from './memory.js';
import { loadOf, takeSubmit } from './submit-plan.js';

export interface Submission {
  work: readonly Workload[];
  /** Work on one code, with one subject and the same kernels, is taken to be as quick as it was before. */
  code: Code;
  subject: string;
  /** The batch's own parameters and buffers. */
  params: Params;
  own: Pick<Bound, 'masks' | 'counters' | 'worklist'>;
  /** Commands that come before the dispatches. */
  first?(encoder: GPUCommandEncoder): void;
  /** How many words of the counters to read, with their header. */
  words: number;
}

export async function submitWork(buffers: BatchBuffers, job: Submission): Promise<Uint32Array> {
  // All batches share the scratch, so no other may submit until the last of this work is on its way.
  const { reading } = await buffers.memory.withScratch(() => submitAll(buffers, job));
  const counters = await reading;
  if (counters[LOOPS_CUT]) throw new Error("the device's driver cut a loop short, so its counts are not used");
  return counters;
}

/** Waits for every submit but the last. */
async function submitAll(buffers: BatchBuffers, job: Submission): Promise<{ reading: Promise<Uint32Array> }> {
  const { memory } = buffers;
  const { gpu } = memory;
  const mostOf = (size: 'recordWords' | 'cellWords') => Math.max(0, ...job.work.map((each) => each[size]));
  const scratch = memory.scratchFor(mostOf('recordWords'), mostOf('cellWords'));
  const waiting = job.work.flatMap(({ dispatches, tables }): Placed[] => {
    const uploaded = memory.uploaded('tables', STORAGE, tables.words);
    const common = { ...tables.params, ...job.params };
    return dispatches.map((dispatch) => ({ ...dispatch, tables: uploaded, common }));
  });
  const kernels = new Set(waiting.map(({ pipeline }) => pipeline.label));
  const history = gpu.pace.historyOf(job.code, [job.subject, ...kernels].join());

  for (let isFirst = true; ; isFirst = false) {
    const room = gpu.pace.roomFor(history, memory.limits);
    const taken = takeSubmit(waiting, room);
    const isLast = waiting.length === 0;
    const bound = { ...job.own, ...scratch, params: buffers.params(taken.length * PARAMS_STRIDE) };
    const used = [...Object.values(bound), ...new Set(taken.map(({ tables }) => tables))];
    const wanted = { from: bound.counters, first: 0, words: isLast ? job.words : HEADER_WORDS };
    const load = taken.reduce((sum, dispatch) => sum + loadOf(dispatch, room), 0);
    const pipelines = taken.map(({ pipeline }) => pipeline);
    const onEnd = gpu.pace.start(history, load, pipelines);
    const reading = buffers.readback.after(wanted, used, (encoder) => {
      if (isFirst) job.first?.(encoder);
      encodeDispatches(gpu, encoder, taken, bound);
    });
    // A failure is met by whoever waits for the reading.
    reading.then(onEnd, () => undefined);
    if (isLast) return { reading };
    await reading;
  }
}
