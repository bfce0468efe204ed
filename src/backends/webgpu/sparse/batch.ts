import { digitsOf, halves } from '../../../random/stream.js';
import type { Range } from '../../../trials/task.js';
import type { GraphTask } from '../../graph.js';
import { type BatchBuffers, encodeWork, PARAMS_STRIDE, requireWholeLoops } from '../device/encode.js';
import { type Allocation, type Memory, STORAGE, UNIFORM } from '../device/memory.js';
import { type Constants, HEADER_WORDS, MASKS, MOST_BLOCKS, type Params, roundUp, TILE } from '../layout.js';
import type { ShaderName } from '../wgsl/assemble.js';
import type { Dispatch } from '../work.js';
import { BUNDLE, type Graph, graphOf, SPARSE_CONSTANTS } from './layout.js';

/** These kernels use no masks, but every binding must be there. */
const NO_MASKS = new Uint32Array(MASKS.length * 4 * MOST_BLOCKS);

/** For each bundle the counters have its gains, and four words each for its decoded and its open trials. */
const BUNDLE_WORDS = 9;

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

/** The words of flags that a bundle takes. Counting iterations needs a second set. */
export const flagWordsOf = ({ code, peeling }: GraphTask): number =>
  4 * graphOf(code).columns * (peeling === 'iterations' ? 2 : 1);

/** A range of trials on a code's own checks. Its scratch lasts from one submit to the next, so it must have the device alone. */
export class GraphBatch {
  readonly memory: Memory;
  readonly graph: Graph;
  readonly bundles: number;
  /** The word of the counters at which the histogram of iterations starts. */
  readonly histogramAt: number;
  private readonly params: Params;
  private readonly counters: Allocation;
  private readonly flags: Allocation;

  constructor(
    private readonly buffers: BatchBuffers,
    readonly task: GraphTask,
    readonly range: Range,
  ) {
    this.memory = buffers.memory;
    this.graph = graphOf(task.code);
    this.bundles = Math.ceil(range.count / BUNDLE);
    this.histogramAt = HEADER_WORDS + BUNDLE_WORDS * this.bundles;
    // Later the stuck trials' numbers and outcomes take the place of all this.
    const mostWords = Math.max(this.histogramAt + this.graph.columns + 2, HEADER_WORDS + 4 * range.count);
    this.counters = buffers.counters(mostWords);
    this.flags = buffers.queue(flagWordsOf(task) * roundUp(this.bundles, TILE));
    const [seedLow, seedHigh] = halves(task.seed);
    const [startLow, startHigh] = halves(range.start);
    const nextAt = task.peeling === 'iterations' ? this.graph.columns * roundUp(this.bundles, TILE) : 0;
    const sizes = { batchTrials: range.count, bundles: this.bundles, nextAt };
    this.params = { seedLow, seedHigh, startLow, startHigh, ...digitsOf(task.eps), ...sizes };
  }

  kernel(name: ShaderName, constants: Constants = {}): Promise<GPUComputePipeline> {
    return this.memory.gpu.kernel(name, { ...SPARSE_CONSTANTS, ...constants });
  }

  async submit({ dispatches, words, recordWords = 0, cellWords = 0, first }: Submit): Promise<Uint32Array> {
    const { buffers, memory, counters } = this;
    const bound = {
      params: buffers.params(dispatches.length * PARAMS_STRIDE),
      masks: memory.uploaded('masks', UNIFORM, NO_MASKS),
      counters,
      queue: this.flags,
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
