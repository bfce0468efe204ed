import { hasPolarForm } from '../codes/code.js';
import type { Backend } from './backend.js';
import { kindOf, type Task } from './kinds/index.js';

/** A first range is short on the slowest device. A direct trial costs about n². */
const FIRST_RANGE = { work: 2 ** 26, mostTrials: 4096 };

/** A small range's time says little of a much larger one's. */
const MOST_GROWTH = 4;

/** Where even the smallest range is slow, most of that is latency. Ranges this many times as long hide it. */
const TIMES_LATENCY = 3;

/** But Ctrl-C waits for a range. One population is slow in itself, so those grow to only a few times the usual. */
const LONGEST = { seconds: 2, timesUsualForPopulations: 5 };

/** The most trials in a range, and the shortest time that a clock can tell. */
const MOST_TRIALS = 2 ** 32;
const LEAST_SECONDS = 1e-6;

/** Most kernels work on this many trials at once, and take nearly as long for half as many. */
const BUNDLE = 128;

/** Sizes ranges so that each takes about the time that a back end likes. */
export class Pace {
  count = 1;
  private quickest = Infinity;
  private readonly mostSeconds: number;
  private readonly isPopulation: boolean = true;
  /** Kernels take trials four at a time. One population, or one elimination of a long code, can take a second. */
  private readonly step: number = 1;

  constructor(
    task: Task,
    private readonly backend: Pick<Backend, 'secondsPerRange' | 'mostSecondsPerRange'>,
  ) {
    this.mostSeconds = backend.mostSecondsPerRange?.(task) ?? LONGEST.seconds;
    const { cost } = kindOf(task);
    if (cost === 'population') return;
    const isPeeling = kindOf(task).onlyPeels?.(task);
    this.isPopulation = false;
    this.step = hasPolarForm(task.code) || isPeeling ? 4 : 1;
    const fitting = Math.floor(FIRST_RANGE.work / cost / task.code.length ** 2);
    this.count = Math.min(FIRST_RANGE.mostTrials, Math.max(isPeeling ? BUNDLE : this.step, fitting));
  }

  /** Learns from a range that took this long from start to result. */
  observe(count: number, seconds: number): void {
    const usual = this.backend.secondsPerRange;
    this.quickest = Math.min(this.quickest, seconds);
    const longest = this.isPopulation ? LONGEST.timesUsualForPopulations * usual : this.mostSeconds;
    const target = Math.max(usual, Math.min(longest, TIMES_LATENCY * this.quickest));
    const fitting = (count * target) / Math.max(seconds, LEAST_SECONDS);
    let next = Math.min(MOST_GROWTH * count, fitting, MOST_TRIALS);
    // A range that was cut short, and was quick, is no reason to shrink.
    if (count < this.count / 2 && fitting > count) next = Math.max(next, this.count);
    const step = !this.isPopulation && next > BUNDLE / 2 ? BUNDLE : this.step;
    this.count = step * Math.ceil(next / step);
  }
}
