// Says whether a GPU is worth having for a kind of task. Feeding it takes up to one core, so it must do more than one
// thread of the CPU does. It is judged only by slices that it has finished while it compiled nothing.
import { now } from '../../trials/backend.js';

/** A round is this much of the GPU's time, which is two or three slices. A stall, however long, spoils one round. */
const ROUND_SECONDS = 0.5;

/** The GPU is set aside after this many slow rounds in a row. */
const MOST_SLOW_ROUNDS = 3;

/** It may only have been busy with another program. One more round after this long costs a run under 1 %. */
const SECONDS_ASIDE = 120;

/** A GPU's first kernels have about this share of the speed of its best. Below it, compiling others would not help. */
const LEAST_THREADS_TO_UPGRADE = 0.25;

export class Referee {
  /** The round so far: the GPU's time, and the time that one thread of the CPU would have taken for the same trials. */
  private round = { gpuSeconds: 0, threadSeconds: 0 };
  /** How many threads the GPU was worth in the latest round. */
  private threads = 0;
  private slowRounds = 0;
  private asideUntil = 0;

  get isWorthHaving(): boolean {
    return now() >= this.asideUntil;
  }

  get mayUpgrade(): boolean {
    return this.slowRounds < MOST_SLOW_ROUNDS && this.threads >= LEAST_THREADS_TO_UPGRADE;
  }

  /** Takes a slice that the GPU has finished. */
  count(gpuSeconds: number, threadSeconds: number): void {
    const { round } = this;
    round.gpuSeconds += gpuSeconds;
    round.threadSeconds += threadSeconds;
    if (round.gpuSeconds < ROUND_SECONDS) return;
    this.threads = round.threadSeconds / round.gpuSeconds;
    this.slowRounds = this.threads < 1 ? this.slowRounds + 1 : 0;
    if (this.slowRounds >= MOST_SLOW_ROUNDS) this.asideUntil = now() + SECONDS_ASIDE;
    this.round = { gpuSeconds: 0, threadSeconds: 0 };
  }
}
