// How much of a design's trials or time has been used. With trials alone no clock is read, so a seed fixes the result.
import { now } from '../trials/backend.js';

/** About how many positions one thread draws and decodes in a second. It only sizes the steps of a search. */
const POSITIONS_A_SECOND = 6e8;

/** Keeps a kernel's 32-bit counters from wrapping. */
const MOST_IN_STEP = 2 ** 31;

export class Budget {
  private spent = 0;
  private readonly began = now();
  /** About how many trials there will be in all. */
  readonly expectedTrials: number;

  constructor(
    readonly trials: number,
    readonly seconds: number,
    length: number,
    threads: number,
  ) {
    this.expectedTrials = Math.min(trials, (seconds * threads * POSITIONS_A_SECOND) / length);
  }

  spend(trials: number): void {
    this.spent += trials;
  }

  /** From 0 to 1. */
  get used(): number {
    return Math.max(this.spent / this.trials, (now() - this.began) / this.seconds);
  }

  /** The trials that are this share of the whole, and at least `least`. */
  portion(share: number, least = 256): number {
    return Math.min(MOST_IN_STEP, Math.max(least, Math.round(share * this.expectedTrials)));
  }
}
