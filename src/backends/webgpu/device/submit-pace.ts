// How much one submit may hold. Windows resets a GPU after 2 s, and a desktop freezes for as long as a submit lasts.
import { byCode } from '../../../codes/by-code.js';
import { now } from '../../../trials/backend.js';
import { THREADS } from '../layout.js';
import type { Limits } from './limits.js';
import type { Room } from './submit-plan.js';

/** A tenth of Windows' limit, which leaves room for work that turns out slower than the last. */
const SUBMIT_SECONDS = 0.2;

/** A small submit's time says little of a much larger one's. */
const MOST_GROWTH = 4;

/** The last submits of some work may have little left to do. This many reach back to those that had more. */
const REMEMBERED = 16;

/** After each loss of a device, submits are this many times shorter, down to a few milliseconds. */
const SHRINK_AFTER_LOSS = 4;
const LEAST_SHARE = 1 / 64;

/** A submit's load, and how long it took. */
export interface Timed {
  load: number;
  seconds: number;
}

/** It lasts from one device to the next. */
export class SubmitPace {
  /** The latest submits of each kind of work on a code. */
  readonly historyOf = byCode<Timed[], string>(() => []);
  private readonly used = new WeakSet<GPUComputePipeline>();
  private share = 1;
  private lastEnd = 0;

  constructor(private readonly clock = now) {}

  /** For after a lost device. */
  shorten(): void {
    this.share = Math.max(LEAST_SHARE, this.share / SHRINK_AFTER_LOSS);
  }

  roomFor(history: readonly Timed[], limits: Limits): Room {
    const { share } = this;
    const leastThreads = Math.max(THREADS, share * limits.leastThreads);
    const load = share * fittingLoad(history, limits.leastThreads * limits.roundTurns);
    return { load, turns: share * limits.submitTurns, leastThreads };
  }

  /** Call it as a submit starts, and what it gives once the submit has been read back. */
  start(history: Timed[], load: number, pipelines: readonly GPUComputePipeline[]): () => void {
    const began = this.clock();
    // Some drivers finish compiling at a kernel's first use.
    const showsSpeed = pipelines.every((pipeline) => this.used.has(pipeline));
    for (const pipeline of pipelines) this.used.add(pipeline);
    return () => {
      const ended = this.clock();
      // A submit may have waited for that of another batch.
      const seconds = ended - Math.max(began, this.lastEnd);
      this.lastEnd = ended;
      if (showsSpeed) history.push({ load, seconds });
      if (history.length > REMEMBERED) history.shift();
    };
  }
}

/** It goes by the submit that took longest, as the time of a short one is mostly latency. */
function fittingLoad(history: readonly Timed[], firstLoad: number): number {
  if (history.length === 0) return firstLoad;
  const longest = history.reduce((a, b) => (b.seconds > a.seconds ? b : a));
  const fitting = longest.seconds > 0 ? (longest.load * SUBMIT_SECONDS) / longest.seconds : Infinity;
  const largest = Math.max(...history.map(({ load }) => load));
  return Math.min(fitting, Math.max(firstLoad, MOST_GROWTH * largest));
}
