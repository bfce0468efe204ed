// Gathers the failed trials of several batches, since counting the bits of a few takes as long as of thousands.
import { type DirectTask, failuresOf } from '../../trials/kinds/direct.js';
import type { DirectResult } from './run-batch.js';
import type { BitsTask } from './work.js';

/** Enough to fill any device. */
const ENOUGH_FAILURES = 2 ** 18;

/** A listed trial's number must fit in a word, with room for one more batch. */
const MOST_TRIALS = 2 ** 31;

export class Failures {
  private listed: number[] = [];
  private trials = 0;

  constructor(
    private readonly task: DirectTask,
    private start: number,
  ) {}

  get isFull(): boolean {
    return this.listed.length >= ENOUGH_FAILURES || this.trials >= MOST_TRIALS;
  }

  /** Takes the next batch. Unless the task has bits, it lists no trials. */
  add({ tally, failed }: DirectResult): void {
    if (this.task.bits && failed.length !== failuresOf(tally, 'map'))
      throw new Error('a kernel did not mark all the trials that failed, so none of its counts are used');
    for (const trial of failed) this.listed.push(this.trials + trial);
    this.trials += tally.trials;
  }

  /** The failures so far, and their share of the trials. It then starts anew. */
  take(): { bitsTask: BitsTask; count: number; share: number } {
    const { task, start, listed, trials } = this;
    const { code, seed, eps } = task;
    this.start += trials;
    this.listed = [];
    this.trials = 0;
    const bitsTask: BitsTask = { kind: 'bits', code, seed, eps, start, trials: Uint32Array.from(listed) };
    return { bitsTask, count: listed.length, share: listed.length / trials };
  }
}
