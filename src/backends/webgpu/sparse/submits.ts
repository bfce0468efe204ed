import type { Code } from '../../../codes/code.js';
import { halves } from '../../../random/stream.js';
import type { Range } from '../../../trials/task.js';
import { type BatchBuffers, encodeWork, PARAMS_STRIDE, requireWholeLoops } from '../device/encode.js';
import { type Allocation, type Memory, STORAGE, UNIFORM } from '../device/memory.js';
import { type Constants, HEADER_WORDS, MASKS, MOST_BLOCKS, type Params, THREADS } from '../layout.js';
import { fromTemplate, type ShaderName } from '../wgsl/assemble.js';
import type { Dispatch } from '../work.js';
import { type Graph, graphOf, SPARSE_CONSTANTS } from './layout.js';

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

/** The submits of one batch on a code's own checks. Their scratch lasts from one to the next, so they need the device alone. */
export class Submits {
  readonly memory: Memory;
  readonly graph: Graph;
  /** The kernels that the batch has asked for. */
  readonly used = new Set<GPUComputePipeline>();
  private readonly params: Params;
  private readonly counters: Allocation;
  private readonly flags: Allocation;

  constructor(
    private readonly buffers: BatchBuffers,
    { code, seed }: { code: Code; seed: number },
    range: Range,
    lasting: Lasting,
  ) {
    this.memory = buffers.memory;
    this.graph = graphOf(code);
    this.counters = buffers.counters(lasting.counterWords);
    this.flags = buffers.worklist(lasting.flagWords);
    const [seedLow, seedHigh] = halves(seed);
    const [startLow, startHigh] = halves(range.start);
    this.params = { seedLow, seedHigh, startLow, startHigh, batchTrials: range.count, ...lasting.params };
  }

  /** `added` is a file that the shader leaves to the host to choose. */
  async kernel(name: ShaderName, constants: Constants = {}, added?: ShaderName): Promise<GPUComputePipeline> {
    const pipeline = await this.memory.gpu.kernel(name, { ...SPARSE_CONSTANTS, ...constants }, () =>
      added ? fromTemplate(added, {}) : '',
    );
    this.used.add(pipeline);
    return pipeline;
  }

  /** Clears this many items of a buffer. */
  async clearing(name: 'clear-sums' | 'clear-records', end: number, params: Params = {}): Promise<Dispatch> {
    const threads = THREADS * Math.ceil(end / CLEARED_EACH / THREADS);
    return { pipeline: await this.kernel(name), threads, params: { ...params, count: CLEARED_EACH, end } };
  }

  async submit({ dispatches, words, recordWords = 0, cellWords = 0, first }: Submit): Promise<Uint32Array> {
    const { buffers, memory, counters } = this;
    const bound = {
      params: buffers.params(dispatches.length * PARAMS_STRIDE),
      masks: memory.uploaded('masks', UNIFORM, NO_MASKS),
      counters,
      worklist: this.flags,
      records: memory.records(recordWords),
      cells: memory.cells(cellWords),
    };
    const tables = memory.uploaded('tables', STORAGE, this.graph.tables.words);
    const work = { dispatches, tables: this.graph.tables };
    const wanted = { from: counters, first: 0, words: HEADER_WORDS + words };
    const read = await buffers.readback.after(wanted, [...Object.values(bound), tables], (encoder) => {
      first?.(encoder, counters.value);
      encodeWork(memory.gpu, encoder, [work], { bound, tables: [tables], params: this.params });
    });
    requireWholeLoops(read);
    return read.subarray(HEADER_WORDS);
  }
}
