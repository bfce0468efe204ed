import { digitsOf, halves } from '../../../random/stream.js';
import { patternWords } from '../../../trials/patterns.js';
import { endOf, type Range, survivorErasures } from '../../../trials/task.js';
import { counterWords } from '../../counters.js';
import { CLASSES, HEADER_WORDS, type Params, QUEUE_LENGTHS, QUEUE_WORDS, SPAN_COUNTS, ZONE_COUNTS } from '../layout.js';
import { masksOf } from '../tables.js';
import { type DeviceTask, needsOnlySort, type Work } from '../work.js';
import { type BatchBuffers, type Bound, encodeWork, PARAMS_STRIDE, requireWholeLoops } from './encode.js';
import { type Memory, STORAGE, UNIFORM } from './memory.js';

/** What the kernels of one submit have counted. */
export interface Counted {
  queueLengths: number[];
  zoneCounts: number[];
  /** As ../../counters.ts reads them. */
  counters: Uint32Array;
  /** For each survivor trial or given pattern of the batch, if they were asked for. */
  outcomes: Uint32Array;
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
      encodeWork(this.memory.gpu, encoder, work, { bound, tables, params: this.params });
    });
    requireWholeLoops(read);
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
}
