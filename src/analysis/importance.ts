// From the trials of an importance task to the failures of a list that MAP decoding does not share.
import type { ImportanceTally } from '../trials/kinds/importance.js';
import { type Estimate, gammaInterval } from './interval.js';

/**
 * `total` is the sum of the chances of the sets, or what `mostOfTrial` makes of it. A trial counts as at most that,
 * whatever it meets, so the interval
 * needs no guess at what has not been seen.
 */
export function importanceEstimate(total: number, { trials, overflows }: ImportanceTally): Estimate {
  const sum = overflows.reduce((all, [sets, count]) => all + count / sets, 0);
  const squares = overflows.reduce((all, [sets, count]) => all + count / sets ** 2, 0);
  const { low, high } = gammaInterval(sum, squares, 1);
  const scaled = (weight: number) => Math.min(1, total, (total * weight) / trials);
  return { bler: scaled(sum), low: scaled(low), high: scaled(high) };
}

/**
 * About how many trials in all would bring half the width of an interval down to `allowed`. The width falls as the root
 * of their number once there are overflows, and in proportion to it until then.
 */
export function trialsToNarrow({ bler, low, high }: Estimate, trials: number, allowed: number): number {
  const factor = (high - low) / 2 / allowed || 0;
  return trials * (bler > 0 ? factor ** 2 : factor);
}
