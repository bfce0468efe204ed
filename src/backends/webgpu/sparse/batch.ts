import type { Range } from '../../../trials/task.js';
import type { GraphTask } from '../../graph.js';
import type { BatchBuffers } from '../device/encode.js';
import { HEADER_WORDS, roundUp, TILE } from '../layout.js';
import { BUNDLE, deviceGraphOf } from './layout.js';
import { Submits } from './submits.js';

/** For each bundle the counters have its gains, and four words each for its decoded and its open trials. */
const BUNDLE_WORDS = 9;

/** The words of flags that a bundle takes. Counting iterations needs a second set. */
export const flagWordsOf = ({ code, peeling }: GraphTask): number =>
  4 * deviceGraphOf(code).columns * (peeling === 'iterations' ? 2 : 1);

/** A range of direct trials on a code's own checks. */
export class GraphBatch extends Submits {
  readonly bundles: number;
  /** The word of the counters at which the histogram of iterations starts. */
  readonly histogramAt: number;
  /** The same for that of unknown positions, which their number for each trial follows. */
  readonly unknownAt: number;

  constructor(
    buffers: BatchBuffers,
    readonly task: GraphTask,
    readonly range: Range,
  ) {
    const { columns } = deviceGraphOf(task.code);
    const bundles = Math.ceil(range.count / BUNDLE);
    const histogramAt = HEADER_WORDS + BUNDLE_WORDS * bundles;
    const unknownAt = histogramAt + columns + 2;
    const unknownWords = task.bits ? columns + 1 + BUNDLE * bundles : 0;
    const nextAt = task.peeling === 'iterations' ? columns * roundUp(bundles, TILE) : 0;
    super(buffers, task, range, {
      // Later the stuck trials' list and outcomes take the place of the bundles' words and the histogram.
      counterWords: Math.max(unknownAt + unknownWords, HEADER_WORDS + 4 * range.count),
      flagWords: flagWordsOf(task) * roundUp(bundles, TILE),
      params: { bundles, nextAt },
    });
    this.bundles = bundles;
    this.histogramAt = histogramAt;
    this.unknownAt = unknownAt;
  }
}
