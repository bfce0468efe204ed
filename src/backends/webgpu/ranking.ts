// Which of a code's compiled variants is the quickest for each class of G, by their measured times on this device.
import type { Variant } from './variants.js';
import type { Enlisted } from './work.js';

/** The trials of one class in a batch. */
export type ClassSize = Pick<Enlisted, 'count' | 'widest'>;

/** A few trials do not fill a device, and so may suit another variant than many do. */
const GROWTH_TO_TIME_AGAIN = 8;

/**
 * Other work on the machine can make a variant seem up to this many times slower than it is. So those that lost by less
 * get another turn whenever the run has grown this many times longer. The others are dropped.
 */
const CLOSE = 2;
const GROWTH_OF_RUN = 3;

interface Times {
  /** How many trials the class had when all its variants were timed, and the run's seconds when the close ones were. */
  count: number;
  runSeconds: number;
  /** Each variant's time over the best one's. */
  ratios: Map<Variant, number>;
}

export class Ranking {
  private readonly variants: Variant[] = [];
  private readonly byClass: Times[] = [];

  add(variant: Variant): void {
    this.variants.push(variant);
  }

  /** The variant with the least time. Where none has been timed, the table of costs says which to try. */
  best(classIndex: number, widest: number): Variant {
    const timed = this.byClass[classIndex]?.ratios;
    const costOf = (variant: Variant) => (timed ? (timed.get(variant) ?? Infinity) : variant.cost(widest));
    return this.takers(widest).reduce((best, variant) => (costOf(variant) < costOf(best) ? variant : best));
  }

  /**
   * The variants to time on a class of this size. The best so far is always among them, since the trials and the
   * machine's load may have changed.
   */
  toTime(classIndex: number, { count, widest }: ClassSize, runSeconds: number): Variant[] {
    const takers = this.takers(widest);
    if (count === 0 || takers.length < 2) return [];
    const times = this.byClass[classIndex];
    if (!times || count > GROWTH_TO_TIME_AGAIN * times.count) return takers;
    // The class may be small only at this point of a sweep, and the times are to serve the others too.
    if (GROWTH_TO_TIME_AGAIN * count < times.count) return [];
    const best = this.best(classIndex, widest);
    const mostRatio = runSeconds > GROWTH_OF_RUN * times.runSeconds ? CLOSE : 0;
    const wanted = takers.filter((variant) => variant === best || (times.ratios.get(variant) ?? 0) <= mostRatio);
    return wanted.length > 1 ? wanted : [];
  }

  /** Takes the times of all that `toTime` gave. */
  record(classIndex: number, size: ClassSize, runSeconds: number, measured: ReadonlyMap<Variant, number>): void {
    const before = this.byClass[classIndex];
    const least = Math.min(...measured.values());
    const gain = (measured.get(this.best(classIndex, size.widest)) ?? least) / least;
    const ratios = new Map([...(before?.ratios ?? [])].map(([variant, ratio]) => [variant, ratio * gain]));
    for (const [variant, seconds] of measured) ratios.set(variant, seconds / least);
    // A variant can finish compiling while the first ones are timed. It then meets the best of them later.
    const isWhole = !before || measured.size === this.takers(size.widest).length;
    const isRetimed = isWhole || runSeconds > GROWTH_OF_RUN * before.runSeconds;
    this.byClass[classIndex] = {
      count: isWhole ? size.count : before.count,
      runSeconds: isRetimed ? runSeconds : before.runSeconds,
      ratios,
    };
  }

  private takers(widest: number): Variant[] {
    return this.variants.filter((variant) => variant.cost(widest) < Infinity);
  }
}
