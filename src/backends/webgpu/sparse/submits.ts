import type { Code } from '../../../codes/code.js';
import { hasTargets } from '../../../codes/problem.js';
import type { Range } from '../../../trials/task.js';
import { type Sourced, sourceOf } from '../../source.js';
import type { BatchBuffers } from '../device/encode.js';
import { type Allocation, type Memory, UNIFORM } from '../device/memory.js';
import { submitWork } from '../device/submit.js';
import { type Constants, HEADER_WORDS, MASKS, MOST_BLOCKS, type Params, THREADS } from '../layout.js';
import { Rows } from '../rows.js';
import { fromTemplate, type ShaderName } from '../wgsl/assemble.js';
import { type Dispatch, subjectOf } from '../work.js';
import { type DeviceGraph, deviceGraphOf, SPARSE_CONSTANTS } from './layout.js';

/** These kernels use no masks, but every binding must be there. */
const NO_MASKS = new Uint32Array(MASKS.length * 4 * MOST_BLOCKS);

/** With this many words to a thread, one dispatch can clear the largest buffer. */
const CLEARED_EACH = 256;

export interface Submit {
  dispatches: Dispatch[];
  /** How many words of the counters to read, after their header. */
  words: number;
  /** The scratch that it needs. A buffer that has to grow loses what it held. */
  recordWords?: number;
  cellWords?: number;
  /** Commands that come before the dispatches. */
  first?(encoder: GPUCommandEncoder, counters: GPUBuffer): void;
}

/** What lasts through all the submits of a batch. */
interface Lasting {
  counterWords: number;
  flagWords: number;
  params: Params;
}

/** The work of one batch on a code's own checks. Its scratch lasts from one call to the next, so it needs the device alone. */
export class Submits {
  readonly memory: Memory;
  readonly graph: DeviceGraph;
  /** The kernels that the batch has asked for. */
  readonly used = new Set<GPUComputePipeline>();
  readonly code: Code;
  private readonly subject: string;
  private readonly params: Params;
  private readonly counters: Allocation;
  private readonly flags: Allocation;
  private readonly rows: Rows;
  private hasRows = false;

  constructor(
    private readonly buffers: BatchBuffers,
    task: Omit<Sourced, 'eps'> & { eps?: number },
    range: Range,
    lasting: Lasting,
  ) {
    const { code } = task;
    this.memory = buffers.memory;
    this.code = code;
    this.subject = subjectOf(task);
    this.graph = deviceGraphOf(code);
    this.counters = buffers.counters(lasting.counterWords);
    // A trial that reveals positions has no ε, and needs only its seed and number.
    this.rows = new Rows(sourceOf({ eps: 0, ...task }, range), range.count, lasting.flagWords);
    this.flags = buffers.worklist(this.rows.end);
    this.params = { ...this.rows.params, batchTrials: range.count, ...lasting.params };
  }

  /** `added` is a file that the shader leaves to the host to choose. */
  async kernel(name: ShaderName, constants: Constants = {}, added?: ShaderName): Promise<GPUComputePipeline> {
    const all = { ...SPARSE_CONSTANTS, HAS_TARGETS: hasTargets(this.code), ...constants };
    const pipeline = await this.memory.gpu.kernel(name, all, () => (added ? fromTemplate(added, {}) : ''));
    this.used.add(pipeline);
    return pipeline;
  }

  /** Clears this many items of a buffer. */
  async clearing(name: 'clear-sums' | 'clear-records', end: number, params: Params = {}): Promise<Dispatch> {
    const threads = THREADS * Math.ceil(end / CLEARED_EACH / THREADS);
    return {
      pipeline: await this.kernel(name),
      threads,
      turns: CLEARED_EACH,
      params: { ...params, count: CLEARED_EACH, end },
    };
  }

  async submit({ dispatches, words, recordWords = 0, cellWords = 0, first }: Submit): Promise<Uint32Array> {
    const { code, subject, params, counters } = this;
    const isFirst = !this.hasRows;
    this.hasRows = true;
    const drawing = isFirst ? await this.rows.drawing(this.memory.gpu) : [];
    const read = await submitWork(this.buffers, {
      work: [...drawing, { dispatches, tables: this.graph.tables, recordWords, cellWords }],
      code,
      subject,
      params,
      own: { masks: this.memory.uploaded('masks', UNIFORM, NO_MASKS), counters, worklist: this.flags },
      first: (encoder) => {
        if (isFirst) this.rows.send(this.memory.gpu, this.flags.value);
        first?.(encoder, counters.value);
      },
      words: HEADER_WORDS + words,
    });
    return read.subarray(HEADER_WORDS);
  }
}
