// Finds the first trials that failed. Any range has the same tally anywhere, so ranges with errors are halved and run again.
import { countErrors, withAllLists } from '../analysis/block-errors.js';
import { ALL_LISTS, type Decoder, MAP } from '../decoder/decoders.js';
import { range } from '../gf2/bits.js';
import type { Resources } from '../platform/resources.js';
import { positionsOf, symbolsOfTrial } from '../trials/erasures.js';
import type { DirectTally, DirectTask } from '../trials/kinds/direct.js';
import { between } from '../trials/ranges.js';
import { runTask } from '../trials/runner.js';
import type { Failure, Piece } from '../trials/store.js';
import { endOf, type Range } from '../trials/task.js';

/** Each takes a few small runs, and a line of output. */
export const MOST_FAILURES = 10_000;

/** A range with fewer positions in all is quicker on this machine's CPU than through a device or a queue. */
const LEAST_FOR_BACKEND = 2 ** 24;

export class FailureSearch {
  private readonly pieces: Piece[] = [];
  private readonly errors = new Map<string, number>();

  constructor(
    private readonly task: DirectTask,
    private readonly decoders: readonly Decoder[],
    private readonly most: number,
    private readonly resources: Resources,
    private readonly signal?: AbortSignal,
  ) {}

  /** Keeps a piece of the run if it may hold one of the first failures. A list that it does not name fails as MAP does. */
  note(piece: Piece): void {
    const tally = piece.tally as DirectTally;
    const hasAllLists = this.decoders.includes(ALL_LISTS);
    for (const decoder of withAllLists(hasAllLists ? [...this.decoders, MAP] : this.decoders, tally)) {
      const before = this.errors.get(decoder.name) ?? 0;
      const errors = countErrors(tally, decoder, 'fail');
      this.errors.set(decoder.name, before + errors);
      if (errors > 0 && before < this.most && this.pieces.at(-1) !== piece) this.pieces.push(piece);
    }
  }

  /** After an interruption, as many as it has found by then. */
  async firstOf(decoder: Decoder): Promise<Failure[]> {
    const trials: number[] = [];
    for (const piece of this.pieces) {
      const errors = countErrors(piece.tally as DirectTally, decoder, 'fail');
      trials.push(...(await this.firstIn(piece, errors, this.most - trials.length, decoder)));
    }
    return trials.map((trial) => ({ trial, erased: positionsOf(this.task.code, symbolsOfTrial(this.task, trial)) }));
  }

  private async firstIn(trials: Range, errors: number, wanted: number, decoder: Decoder): Promise<number[]> {
    if (errors === 0 || wanted === 0 || this.signal?.aborted) return [];
    if (errors === trials.count) return range(Math.min(errors, wanted)).map((t) => trials.start + t);
    // Where errors abound, a front that should hold twice as many as are wanted is enough.
    const share = Math.min(1 / 2, (2 * wanted) / errors);
    const front = { start: trials.start, count: Math.ceil(share * trials.count) };
    const inFront = countErrors(await this.tallyOf(front), decoder, 'fail');
    const first = await this.firstIn(front, inFront, wanted, decoder);
    const back = between(endOf(front), endOf(trials));
    return first.concat(await this.firstIn(back, errors - inFront, wanted - first.length, decoder));
  }

  private async tallyOf(trials: Range): Promise<DirectTally> {
    const { task, signal } = this;
    const { backend, hostThreads } = this.resources;
    if (trials.count * task.code.n < LEAST_FOR_BACKEND)
      return hostThreads.backend.run(task, trials) as Promise<DirectTally>;
    return (await runTask(task, backend, { windows: [trials], signal })).tally;
  }
}
