// Measures whether a GPU helps. One that shares its cores or its power with the CPU can slow a run down.
import { now } from '../../trials/backend.js';

/** Rates are measured over this long, which is several ranges of either back end. */
const WINDOW_SECONDS = 0.3;

/** The GPU is let go once it has lost this many seconds in all, and no longer watched once it has gained this many. */
const MOST_LOSS = 0.4;
const TRUSTED_GAIN = 2;

/** A GPU that is still there after sharing for this long may spend time on compiling faster kernels. */
const SECONDS_BEFORE_UPGRADES = 1.5;

/** A stretch of time in which one task ran without a break. */
interface Window {
  task: string;
  began: number;
  trials: number;
  isShared: boolean;
}

export class Referee {
  /** How long trials have run for, and their latest rate. */
  busySeconds = 0;
  rate = 0;
  private window?: Window;
  /** For each task, the best rate of the CPU alone. The best is the one that other work disturbed least. */
  private readonly alone = new Map<string, number>();
  private sharedSeconds = 0;
  private gain = 0;

  constructor(private readonly clock = now) {}

  /** Until the GPU is trusted, it gets a task only when there is a rate to compare with. */
  mayShare(task: string): boolean {
    return this.isTrusted || this.alone.has(task);
  }

  get mayUpgrade(): boolean {
    return this.isTrusted || this.sharedSeconds >= SECONDS_BEFORE_UPGRADES;
  }

  get isHarmful(): boolean {
    return this.gain < -MOST_LOSS;
  }

  /** Some trials are done. `isShared` says whether the GPU had any of the work that was under way. */
  count(task: string, trials: number, isShared: boolean): void {
    const { window } = this;
    if (window?.task !== task || window.isShared !== isShared) {
      this.pause();
      this.window = { task, began: this.clock(), trials: 0, isShared };
      return;
    }
    window.trials += trials;
    const seconds = this.clock() - window.began;
    if (seconds < WINDOW_SECONDS) return;
    this.judge(window, seconds);
    this.busySeconds += seconds;
    this.window = { ...window, began: this.clock(), trials: 0 };
  }

  /** There is no work for now, so the time until there is more says nothing. */
  pause(): void {
    if (this.window) this.busySeconds += this.clock() - this.window.began;
    this.window = undefined;
  }

  private get isTrusted(): boolean {
    return this.gain >= TRUSTED_GAIN;
  }

  private judge({ task, trials, isShared }: Window, seconds: number): void {
    this.rate = trials / seconds;
    if (this.isTrusted) return;
    const alone = this.alone.get(task);
    if (!isShared) this.alone.set(task, Math.max(alone ?? 0, this.rate));
    else if (alone) {
      this.gain += trials / alone - seconds;
      this.sharedSeconds += seconds;
    }
  }
}
