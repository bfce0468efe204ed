// Gathers the failed trials of several batches, since going on with a few takes as long as with thousands.
import { failuresOf } from '../../trials/kinds/direct.js';
import type { Listed } from '../source.js';
import type { DirectResult } from './batch-kinds.js';

/** Enough to fill any device. */
const ENOUGH_FAILURES = 2 ** 18;

/** A listed trial's number must fit in a word, with room for one more batch. */
const MOST_TRIALS = 2 ** 31;

export class Failures {
  private listed: number[] = [];
  private trials = 0;

  constructor(private start: number) {}

  get isFull(): boolean {
    return this.listed.length >= ENOUGH_FAILURES || this.trials >= MOST_TRIALS;
  }

  /** Takes the next batch, whose failures must have been marked. */
  add({ tally, failed }: DirectResult): void {
    if (failed.length !== failuresOf(tally, 'map'))
      throw new Error('a kernel did not mark all the trials that failed, so none of its counts are used');
    for (const trial of failed) this.listed.push(this.trials + trial);
    this.trials += tally.trials;
  }

  /** The failures so far, and their share of the trials. It then starts anew. */
  take(): { listed: Listed; share: number } {
    const { start, listed, trials } = this;
    this.start += trials;
    this.listed = [];
    this.trials = 0;
    return { listed: { start, trials: Uint32Array.from(listed) }, share: listed.length / trials };
  }
}
