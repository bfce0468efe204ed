// The one gate that every estimate passes on its way to a row. It applies what is proved, asks for enough evidence, and
// says whether the estimate may be quoted. docs/method.md states its rules.
import { logChoose } from './binomial.js';
import type { CurveChannel } from './channel.js';
import { clopperPearson, type Estimate, type Interval, TAIL } from './interval.js';

export const DEFAULT_PRECISION = 0.05;

/** Below this, the terms of a sum start to underflow, so it has no digits to trust. */
export const LEAST_BLER = 1e-290;

/** Why an interval holds: by a theorem, by a bound on what one trial can count, or only because it did on many codes. */
export type IntervalKind = 'exact' | 'bounded' | 'calibrated';

/** What an estimator says of one point. */
export interface Claim extends Estimate {
  interval: IntervalKind;
  trials: number;
  /** Whether there is as much behind it as its estimator needs. */
  hasEvidence: boolean;
  /** Bounds that are certain. Their `high` is 0 only if no pattern fails, and never through an underflow. */
  proof: Interval;
}

/** The fields of a row. */
export interface Verdict extends Estimate {
  resolved: boolean;
  interval: IntervalKind;
  provenLow: number;
}

/** One interval in forty ends just below the truth. One that ends this far below a proven floor has a blind spot. */
const REFUTING_FACTOR = 1.5;

/** Half the interval's width over the estimate. */
export const relativeWidth = ({ bler, low, high }: Estimate): number => (high - low) / 2 / bler;

/** With a fixed number of erasures every pattern is as likely. So a BLER is 0, or at least the chance of one. */
function leastAboveZero({ n, erasures }: CurveChannel): number {
  return erasures === undefined ? LEAST_BLER : Math.max(LEAST_BLER, Math.exp(-logChoose(n, erasures)));
}

/** Whether a bound that is certain leaves room for no failing pattern. */
export function isProvenZero(high: number, channel: CurveChannel): boolean {
  const least = leastAboveZero(channel);
  // Half, as the two are equal where just one pattern fails, and are rounded differently.
  return high === 0 || (least > LEAST_BLER && high < least / 2);
}

export function gate(claim: Claim, channel: CurveChannel, precision: number): Verdict {
  const { proof } = claim;
  if (isProvenZero(proof.high, channel))
    return { bler: 0, low: 0, high: 0, resolved: true, interval: 'exact', provenLow: 0 };

  const within = (value: number) => Math.max(proof.low, Math.min(value, proof.high));
  const bler = within(claim.bler);
  // However alike the trials were, a share of others that count as 0 can have escaped them all.
  const low = within(Math.min(claim.low, claim.bler * TAIL ** (1 / claim.trials)));
  const high = Math.max(within(upperEndOf(claim)), leastAboveZero(channel));
  const isByProof = low === proof.low && high >= proof.high;
  const interval = isByProof ? 'exact' : claim.interval;
  if (bler <= LEAST_BLER) return { bler, low: 0, high, resolved: false, interval, provenLow: 0 };
  const resolved = (isByProof || claim.hasEvidence) && relativeWidth({ bler, low, high }) <= precision;
  return { bler, low, high, resolved, interval, provenLow: proof.low > LEAST_BLER ? proof.low : 0 };
}

/** An interval that lies below the proven floor moves up onto it. If it lies far below, only the proof is left. */
function upperEndOf({ low, high, proof }: Claim): number {
  if (proof.low > REFUTING_FACTOR * high) return proof.high;
  return proof.low > high ? proof.low + high - low : high;
}

/** A value that needs no trial. `isZero` tells a true 0 from one that has underflowed. */
export function gateKnown(bler: number, isZero: boolean, channel: CurveChannel): Verdict {
  const proof = { low: bler, high: isZero ? 0 : Math.max(bler, Number.MIN_VALUE) };
  return gate({ bler, ...proof, interval: 'exact', trials: 0, hasEvidence: true, proof }, channel, ROUNDING);
}

/** Two values that are equal in theory differ by this share at most, after some thousands of operations. */
export const ROUNDING = 1e-9;

/**
 * Failures that were counted need no other evidence, and their interval is never a single point. With guessed ties a trial
 * counts as a share of a failure.
 */
export function gateCounted(errors: number, trials: number, areWhole: boolean): Estimate & { interval: IntervalKind } {
  return { bler: errors / trials, ...clopperPearson(errors, trials), interval: areWhole ? 'exact' : 'bounded' };
}

/** Whether more work could change nothing that is shown: the point is resolved, or is known to be too low to give. */
export function isSettled({ resolved, high }: Pick<Verdict, 'resolved' | 'high'>, minBler: number): boolean {
  return resolved || high < minBler || high <= LEAST_BLER;
}

/** Whether the trials say that no pattern fails. More of them would not prove it. */
export const seemsZero = ({ bler, high }: Estimate, channel: CurveChannel): boolean =>
  bler === 0 && high <= leastAboveZero(channel);
