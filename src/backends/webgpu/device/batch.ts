import { digitsOf, halves } from '../../../random/stream.js';
import { patternWords } from '../../../trials/patterns.js';
import { endOf, type Range, survivorErasures } from '../../../trials/task.js';
import { counterWords } from '../../counters.js';
import {
  BINDINGS,
  CLASSES,
  DEFAULT_PARAMS,
  HEADER_WORDS,
  LOOPS_CUT,
  type Params,
  QUEUE_LENGTHS,
  QUEUE_WORDS,
  SPAN_COUNTS,
  THREADS,
  ZONE_COUNTS,
} from '../layout.js';
import { masksOf, type Tables } from '../tables.js';
import { type DeviceTask, needsOnlySort, type Work } from '../work.js';
import { type Allocation, type Growing, type Memory, STORAGE, UNIFORM } from './memory.js';
import { Readback } from './readback.js';

/** The parameters of each dispatch start at a multiple of 256 bytes, which every device accepts. */
const PARAMS_STRIDE = 64;
const PARAM_NAMES = Object.keys(DEFAULT_PARAMS) as (keyof Params)[];

/** What the kernels of one submit have counted. */
export interface Counted {
  queueLengths: number[];
  zoneCounts: number[];
  /** As ../../counters.ts reads them. */
  counters: Uint32Array;
  /** For each survivor trial or given pattern of the batch, if they were asked for. */
  outcomes: Uint32Array;
}

type Bound = Record<Exclude<(typeof BINDINGS)[number]['buffer'], 'tables'>, Allocation>;

/** The buffers that last through a batch. With two sets, the device works on one batch while the host reads another. */
export class BatchBuffers {
  readonly params: Growing;
  readonly counters: Growing;
  readonly queue: Growing;
  readonly readback: Readback;

  constructor(readonly memory: Memory) {
    this.params = memory.growing('params', UNIFORM);
    this.counters = memory.growing('counters', STORAGE);
    this.queue = memory.growing('queue', STORAGE);
    this.readback = new Readback(memory);
  }
}

/** What says which erasures each trial has. */
function trialParams(task: DeviceTask, range: Range): Params {
  if (task.kind === 'given') return { limit: task.limit };
  const [seedLow, seedHigh] = halves(task.seed);
  const [startLow, startHigh] = halves(range.start);
  const channel = task.kind === 'direct' ? digitsOf(task.eps) : { erasures: survivorErasures(task.code) };
  return { seedLow, seedHigh, startLow, startHigh, ...channel };
}

/** A range of trials on a device. Each call is one submit and one readback, and must end before the next. */
export class Batch {
  readonly memory: Memory;
  /** The word of the queue at which the sort's tickets start, and later the repeats. */
  readonly ticketsAt: number;
  private readonly params: Params;
  private readonly outcomesAt: number;
  private readonly queueWords: number;
  private hasSentPatterns = false;

  constructor(
    private readonly buffers: BatchBuffers,
    readonly task: DeviceTask,
    readonly range: Range,
  ) {
    this.memory = buffers.memory;
    this.outcomesAt = HEADER_WORDS + counterWords(task.code.length);
    this.queueWords = needsOnlySort(task) ? 0 : QUEUE_WORDS * range.count;
    this.ticketsAt = CLASSES * range.count;
    const sizes = { batchTrials: range.count, outcomesAt: this.outcomesAt, givenAt: this.queueWords };
    this.params = { ...trialParams(task, range), ...sizes, ticketsAt: this.ticketsAt };
  }

  /** Clears the counters, or only their header if the work `goesOn` from the last, does the work, and reads them. */
  async count(work: readonly Work[], wantsOutcomes = false, goesOn = false): Promise<Counted> {
    const words = this.outcomesAt + (wantsOutcomes ? this.range.count : 0);
    const bound = this.allocate(work);
    const tables = work.map((each) => this.memory.uploaded('tables', STORAGE, each.tables.words));
    const wanted = { from: bound.counters, first: 0, words };
    const read = await this.buffers.readback.after(wanted, [...Object.values(bound), ...tables], (encoder) => {
      this.sendPatterns(bound.queue.value);
      encoder.clearBuffer(bound.counters.value, 0, 4 * (goesOn ? HEADER_WORDS : words));
      this.encode(encoder, work, bound, tables);
    });
    if (read[LOOPS_CUT]) throw new Error("the device's driver cut a loop short, so its counts are not used");
    return {
      queueLengths: [...read.subarray(QUEUE_LENGTHS, ZONE_COUNTS)],
      zoneCounts: [...read.subarray(ZONE_COUNTS, SPAN_COUNTS)],
      counters: read.subarray(HEADER_WORDS, this.outcomesAt),
      outcomes: read.subarray(this.outcomesAt),
    };
  }

  /** The trials at these places in the queue, counted from the first of the batch. */
  readQueue(first: number, count: number): Promise<Uint32Array> {
    return this.buffers.readback.after({ from: this.buffers.queue(0), first, words: count });
  }

  private sendPatterns(queue: GPUBuffer): void {
    const { task, range } = this;
    if (task.kind !== 'given' || this.hasSentPatterns) return;
    const width = patternWords(task.code.length);
    const words = task.words.subarray(range.start * width, endOf(range) * width) as Uint32Array<ArrayBuffer>;
    this.memory.gpu.device.queue.writeBuffer(queue, 4 * this.queueWords, words);
    this.hasSentPatterns = true;
  }

  private allocate(work: readonly Work[]): Bound {
    const { buffers, memory, task, range } = this;
    const dispatches = work.reduce((sum, each) => sum + each.dispatches.length, 0);
    const givenWords = task.kind === 'given' ? range.count * patternWords(task.code.length) : 0;
    return {
      params: buffers.params(dispatches * PARAMS_STRIDE),
      masks: memory.uploaded('masks', UNIFORM, masksOf(task.code)),
      counters: buffers.counters(this.outcomesAt + (task.kind === 'direct' ? 0 : range.count)),
      queue: buffers.queue(this.queueWords + givenWords),
      records: memory.records(Math.max(0, ...work.map((each) => each.recordWords))),
      cells: memory.cells(Math.max(0, ...work.map((each) => each.cellWords))),
    };
  }

  private encode(encoder: GPUCommandEncoder, work: readonly Work[], bound: Bound, tables: Allocation[]): void {
    const params = new Uint32Array(work.reduce((sum, each) => sum + each.dispatches.length * PARAMS_STRIDE, 0));
    const pass = encoder.beginComputePass({ label: 'batch' });
    let at = 0;
    work.forEach((each, index) => {
      const bindGroup = this.bindGroup(bound, tables[index]);
      const common = this.commonParams(each.tables);
      for (const dispatch of each.dispatches) {
        PARAM_NAMES.forEach((name, field) => {
          params[at + field] = dispatch.params[name] ?? common[name];
        });
        pass.setPipeline(dispatch.pipeline);
        pass.setBindGroup(0, bindGroup, [4 * at]);
        pass.dispatchWorkgroups(Math.ceil(dispatch.threads / THREADS));
        at += PARAMS_STRIDE;
      }
    });
    pass.end();
    this.memory.gpu.device.queue.writeBuffer(bound.params.value, 0, params);
  }

  private commonParams(tables: Tables): Required<Params> {
    return { ...DEFAULT_PARAMS, ...tables.params, ...this.params };
  }

  private bindGroup(bound: Bound, tables: Allocation): GPUBindGroup {
    const { device, bindings } = this.memory.gpu;
    const entries = BINDINGS.map(({ buffer: name }, binding) => {
      const buffer = name === 'tables' ? tables.value : bound[name].value;
      return { binding, resource: name === 'params' ? { buffer, size: 4 * PARAMS_STRIDE } : { buffer } };
    });
    return device.createBindGroup({ label: 'batch', layout: bindings, entries });
  }
}
