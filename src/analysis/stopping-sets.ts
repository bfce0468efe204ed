// The number of stopping sets of each small size, from the chains of stopping trials. docs/ldpc.md derives it.
import type { StoppingTally } from '../trials/kinds/stopping.js';
import { logChoose } from './binomial.js';
import { gammaInterval, type Interval } from './interval.js';
import { logGrains, RULE_OF_THREE } from './survivor.js';

/** What the trials have said of one size. */
interface Sightings {
  sum: number;
  squares: number;
  largest: number;
}

/** A tally can have millions of chains, so these sums take them a part at a time. */
export class SetCounts {
  private trials = 0;
  private readonly bySize = new Map<number, Sightings>();
  /** For a size, how many sets there must be for one trial to see about one. */
  private logGrainOfOne: (size: number) => number = () => Infinity;

  /** Every set of up to the size `small` was kept. */
  constructor(
    private readonly n: number,
    private readonly small: number,
  ) {}

  /** The least size that was seen. */
  get least(): number | undefined {
    return this.bySize.size > 0 ? Math.min(...this.bySize.keys()) : undefined;
  }

  add(tally: StoppingTally): void {
    if (tally.trials >= this.trials) {
      const logGrainOf = logGrains(this.n, tally);
      this.logGrainOfOne = (size) => logGrainOf(size) + Math.log(tally.trials);
    }
    this.trials += tally.trials;
    for (const [erased, count, ...sizes] of tally.chains) {
      for (const [link, size] of sizes.entries()) {
        if (size > this.small) continue;
        // C(n, d) times the chance that the chain is still at this link when just its d positions are erased.
        const direct = Math.exp(logChoose(this.n, size) - logChoose(erased, size));
        const value = sizes.slice(0, link).reduce((product, before) => (product * before) / (before - size), direct);
        this.note(size, value, count);
      }
    }
  }

  at(size: number): Interval & { count: number } {
    const { trials } = this;
    const seen = this.bySize.get(size);
    if (!seen) return { count: 0, low: 0, high: (RULE_OF_THREE * Math.exp(this.logGrainOfOne(size))) / trials };
    const count = seen.sum / trials;
    const variance = Math.max(0, seen.squares / trials - count ** 2) / Math.max(1, trials - 1);
    return { count, ...gammaInterval(count, variance, seen.largest / trials) };
  }

  private note(size: number, value: number, count: number): void {
    const { sum, squares, largest } = this.bySize.get(size) ?? { sum: 0, squares: 0, largest: 0 };
    this.bySize.set(size, {
      sum: sum + count * value,
      squares: squares + count * value ** 2,
      largest: Math.max(largest, value),
    });
  }
}
