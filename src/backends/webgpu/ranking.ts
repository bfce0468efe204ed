// Which of a code's compiled variants is the quickest for each class of G, by their measured times on this device.
import type { Variant } from './variants.js';
import type { Queued } from './work.js';

/** The trials of one class in a batch. */
export type ClassSize = Pick<Queued, 'count' | 'widest'>;

/** A few trials do not fill a device, and so may suit another variant than many do. */
const GROWTH_TO_TIME_AGAIN = 8;

interface Times {
  /** How many trials the class had when the first of these was measured. */
  count: number;
  secondsEach: Map<Variant, number>;
}

export class Ranking {
  private readonly variants: Variant[] = [];
  private readonly byClass: Times[] = [];

  add(variant: Variant): void {
    this.variants.push(variant);
  }

  /** The variant with the least time. Where none has been timed, the table of costs says which to try. */
  best(classIndex: number, widest: number): Variant {
    const timed = this.byClass[classIndex]?.secondsEach;
    const costOf = (variant: Variant) => (timed ? (timed.get(variant) ?? Infinity) : variant.cost(widest));
    return this.takers(widest).reduce((best, variant) => (costOf(variant) < costOf(best) ? variant : best));
  }

  /**
   * The variants to time on a class of this size. A new one is timed beside the best so far, since the trials and the
   * machine's load may have changed. Those that have lost are not timed again until the class has grown.
   */
  toTime(classIndex: number, { count, widest }: ClassSize): Variant[] {
    const takers = this.takers(widest);
    if (count === 0 || takers.length < 2) return [];
    const times = this.byClass[classIndex];
    if (!times || count > GROWTH_TO_TIME_AGAIN * times.count) return takers;
    const untimed = takers.filter((variant) => !times.secondsEach.has(variant));
    // The class may be small only at this point of a sweep, and the times are to serve the others too.
    if (untimed.length === 0 || GROWTH_TO_TIME_AGAIN * count < times.count) return [];
    return [this.best(classIndex, widest), ...untimed];
  }

  /** Takes the times of all that `toTime` gave. */
  record(classIndex: number, { count, widest }: ClassSize, measured: ReadonlyMap<Variant, number>): void {
    const isWhole = measured.size === this.takers(widest).length;
    const losers = this.byClass[classIndex]?.secondsEach.keys() ?? [];
    const secondsEach = new Map([...losers].map((variant) => [variant, Infinity]));
    for (const [variant, seconds] of measured) secondsEach.set(variant, seconds);
    this.byClass[classIndex] = { count: isWhole ? count : this.byClass[classIndex].count, secondsEach };
  }

  private takers(widest: number): Variant[] {
    return this.variants.filter((variant) => variant.cost(widest) < Infinity);
  }
}
