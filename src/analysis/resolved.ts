// When an estimate may be quoted.
import type { Estimate } from './interval.js';

export const DEFAULT_PRECISION = 0.05;

/** Below this, the terms of a sum start to underflow, so it has no digits to trust. */
export const LEAST_BLER = 1e-290;

/** Half the interval's width over the estimate. */
export const relativeWidth = ({ bler, low, high }: Estimate): number => (high - low) / 2 / bler;

export function isResolved(estimate: Estimate, eps: number, precision: number): boolean {
  return eps === 0 || (estimate.bler > LEAST_BLER && relativeWidth(estimate) <= precision);
}

/** Whether more work could change nothing that is shown: the point is resolved, or is known to be too low to give. */
export function isSettled(estimate: Estimate, eps: number, precision: number, minBler: number): boolean {
  return isResolved(estimate, eps, precision) || estimate.high < minBler || estimate.high <= LEAST_BLER;
}

/** The estimate as it is given out. One that has underflowed becomes a bound. */
export function withoutUnderflow({ bler, low, high }: Estimate, eps: number): Estimate {
  return eps === 0 || bler > LEAST_BLER ? { bler, low, high } : { bler, low: 0, high: Math.max(high, LEAST_BLER) };
}
