// When an estimate may be quoted.
import { logChoose } from './binomial.js';
import type { Channel } from './channel.js';
import type { Estimate } from './interval.js';

export const DEFAULT_PRECISION = 0.05;

/** Below this, the terms of a sum start to underflow, so it has no digits to trust. */
export const LEAST_BLER = 1e-290;

/** Half the interval's width over the estimate. */
export const relativeWidth = ({ bler, low, high }: Estimate): number => (high - low) / 2 / bler;

/** With a fixed number of erasures every pattern is as likely. A BLER below the chance of one of them can only be 0. */
export function isZero({ bler, high }: Estimate, { n, erasures }: Channel): boolean {
  const ofPattern = erasures === undefined ? 0 : Math.exp(-logChoose(n, erasures));
  return bler === 0 && ofPattern > LEAST_BLER && high < ofPattern;
}

export function isResolved(estimate: Estimate, channel: Channel, precision: number): boolean {
  if (channel.eps === 0 || isZero(estimate, channel)) return true;
  return estimate.bler > LEAST_BLER && relativeWidth(estimate) <= precision;
}

/** Whether more work could change nothing that is shown: the point is resolved, or is known to be too low to give. */
export function isSettled(estimate: Estimate, channel: Channel, precision: number, minBler: number): boolean {
  return isResolved(estimate, channel, precision) || estimate.high < minBler || estimate.high <= LEAST_BLER;
}

/** The estimate as it is given out. One that has underflowed becomes a bound. */
export function withoutUnderflow(estimate: Estimate, channel: Channel): Estimate {
  const { bler, low, high } = estimate;
  if (isZero(estimate, channel)) return { bler, low: 0, high: 0 };
  return channel.eps === 0 || bler > LEAST_BLER
    ? { bler, low, high }
    : { bler, low: 0, high: Math.max(high, LEAST_BLER) };
}
