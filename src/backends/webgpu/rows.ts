// Gets the erasures of a batch onto the device. Unless the kernels draw them as they go, each trial has a row.
import { sentOf } from '../../codes/problem.js';
import { halves } from '../../random/stream.js';
import { blocksOf } from '../placement.js';
import { SOURCE_CHAIN, SOURCE_ROWS, SOURCE_STREAM } from '../source-format.js';
import { isFused, rowWordsOf, type Source, type Sourced } from '../source.js';
import type { Gpu } from './device/gpu.js';
import { MOST_TURNS, type Params } from './layout.js';
import { TURNS_TO_DRAW_BLOCK } from './tables.js';
import { groupsOf, type Workload } from './work.js';

/** The words that each trial takes for its erasures: its row, and its number if it is listed. */
export const sourceWordsOf = (task: Sourced): number => (isFused(task) ? 0 : rowWordsOf(task) + 1);

export class Rows {
  readonly params: Params;
  /** The word of the worklist's buffer at which they end. */
  readonly end: number;
  private readonly listedAt: number;

  /** For `count` trials of the source, whose rows are to start at this word of the worklist's buffer. */
  constructor(
    private readonly source: Source,
    private readonly count: number,
    private readonly rowsAt: number,
  ) {
    const { seed, start, head, tail, listed } = source;
    const [seedLow, seedHigh] = halves(seed);
    const [startLow, startHigh] = halves(start);
    const rowBlocks = source.kind === SOURCE_STREAM ? 0 : blocksOf(sentOf(source));
    this.listedAt = rowsAt + 4 * rowBlocks * count;
    this.end = this.listedAt + (listed?.length ?? 0);
    this.params = { seedLow, seedHigh, startLow, startHigh, head, tail, rowsAt, rowBlocks, listedAt: this.listedAt };
  }

  /** Writes what the host has of them. */
  send({ device }: Gpu, worklist: GPUBuffer): void {
    const { kind, words, listed } = this.source;
    if (kind === SOURCE_ROWS) device.queue.writeBuffer(worklist, 4 * this.rowsAt, words);
    if (listed) device.queue.writeBuffer(worklist, 4 * this.listedAt, listed as Uint32Array<ArrayBuffer>);
  }

  /** The work that draws the rest. It must come before any kernel that reads a row. */
  async drawing(gpu: Gpu): Promise<Workload[]> {
    const { kind, symbols, width, chances, words, listed } = this.source;
    if (kind !== SOURCE_CHAIN) return [];
    const constants = { HAS_MEMORY: chances > 1, IS_WIDE: width > 1, IS_LISTED: listed !== undefined };
    const pipeline = await gpu.kernel('draw-rows', constants);
    // Widening takes a turn for each symbol, and up to two for each word that it writes.
    const ofWidening = width > 1 ? 128 + (8 * width * Math.min(128, symbols)) / 128 : 0;
    const turnsEach = chances * TURNS_TO_DRAW_BLOCK + ofWidening;
    const symbolBlocks = blocksOf(symbols);
    const dispatches = groupsOf(0, symbolBlocks, MOST_TURNS / turnsEach).map(({ first, count }) => ({
      pipeline,
      threads: this.count,
      turns: count * turnsEach,
      params: { begin: first, end: first + count, symbolBlocks, symbolWidth: width },
    }));
    return [{ dispatches, tables: { words, params: {} }, recordWords: 0, cellWords: 0 }];
  }
}
