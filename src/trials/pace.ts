import type { Backend } from './backend.js';
import type { Task } from './task.js';

/** Sizes ranges so that each takes about the time that a back end likes. */
export class Pace {
  count: number;
  private quickest = Infinity;
  /** Kernels take trials four at a time, but populations one by one. */
  private readonly step: number;

  constructor(
    task: Task,
    private readonly backend: Pick<Backend, 'secondsPerRange'>,
  ) {
    // The cost of a trial grows at least as n², and a survivor trial costs about ten direct ones.
    const fitting = 2 ** (task.kind === 'direct' ? 26 : 23) / task.code.length ** 2;
    this.step = task.kind === 'splitting' ? 1 : 4;
    this.count = task.kind === 'splitting' ? 1 : Math.min(4096, Math.max(4, fitting));
  }

  /** Learns from a range that took this long from start to result. */
  observe(count: number, seconds: number): void {
    // Where even the smallest range is slow, most of that is latency, and larger ranges hide it.
    this.quickest = Math.min(this.quickest, seconds);
    // One population is slow in itself, so for those the ranges grow to no more than a few times the usual.
    const longest = this.step > 1 ? 2 : 5 * this.backend.secondsPerRange;
    const target = Math.max(this.backend.secondsPerRange, Math.min(longest, 3 * this.quickest));
    const fitting = (count * target) / Math.max(seconds, 1e-6);
    const isTooSmallToTell = count < this.count / 2 && fitting > count;
    const next = isTooSmallToTell ? Math.max(this.count, Math.min(4 * count, fitting)) : Math.min(4 * count, fitting);
    this.count = this.step * Math.ceil(Math.min(2 ** 32, next) / this.step);
  }
}
