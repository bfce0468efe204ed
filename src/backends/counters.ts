import { sumOf } from '../sum.js';
import { type DirectTally, type DirectTask, tallyFor } from '../trials/kinds/direct.js';
import { sumsOfHistogram, type UnknownSums } from '../trials/unknown.js';
import {
  AMBIGUITY,
  CONSOLIDATED_AT,
  COUNTERS,
  INACTIVATED_AT,
  INACTIVATIONS,
  PEAK,
  UNKNOWN,
} from './counter-format.js';

export const counterWords = (length: number): number => COUNTERS * (length + 1);

/** One of the arrays of counter-format.ts, as a view into all of them. */
export function counterArray(counters: Uint32Array, which: number): Uint32Array {
  const size = counters.length / COUNTERS;
  return counters.subarray(which * size, (which + 1) * size);
}

/** A histogram without its trailing zeros. */
export const trimmed = (counts: number[] | Uint32Array): number[] => [
  ...counts.slice(0, counts.findLastIndex((count) => count > 0) + 1),
];

/** The tally in a kernel's counters. Throws unless every one of the trials is accounted for. */
export function readCounters(
  { code, depth, bits }: Pick<DirectTask, 'code' | 'depth' | 'bits'>,
  counters: Uint32Array,
  trials: number,
): DirectTally {
  const inactivations = [...counterArray(counters, INACTIVATIONS)];
  const ambiguity = [...counterArray(counters, AMBIGUITY)];
  const peak = [...counterArray(counters, PEAK)];
  // Trials with G = 0 reach no decoder, and those that decode are counted by their peak alone.
  peak[0] = inactivations[0];
  ambiguity[0] = sumOf(peak);
  for (const histogram of depth === 'flags' ? [inactivations] : [inactivations, ambiguity]) {
    const counted = sumOf(histogram);
    if (counted !== trials)
      throw new Error(`a kernel counted ${counted} of ${trials} trials, so none of them are used`);
  }
  const histograms = { inactivations: trimmed(inactivations), ambiguity: trimmed(ambiguity), peak: trimmed(peak) };
  const unresolved = depth === 'profile' ? unresolvedSums(counters) : undefined;
  const unknown = bits && { map: checkedSums(counterArray(counters, UNKNOWN), code.n, trials - ambiguity[0]) };
  return tallyFor({ code, depth, bits }, { trials, ...histograms, unresolved, unknown });
}

/** For each bit of u, the sum of G_i over the trials: the inactivations up to it, less the consolidations. */
function unresolvedSums(counters: Uint32Array): number[] {
  const inactivated = counterArray(counters, INACTIVATED_AT);
  const consolidated = counterArray(counters, CONSOLIDATED_AT);
  const sums: number[] = [];
  let open = 0;
  for (let bit = 0; bit < inactivated.length - 1; bit++) {
    open += inactivated[bit] - consolidated[bit];
    sums.push(open);
  }
  return sums;
}

/** The sums of a kernel's histogram of failed trials by their unknown positions. Throws unless it has all of them. */
export function checkedSums(histogram: Uint32Array, n: number, failures: number): UnknownSums {
  const counted = histogram.reduce((sum, count) => sum + count, 0);
  if (counted !== failures)
    throw new Error(`a kernel counted the bits of ${counted} of ${failures} failed trials, so none of them are used`);
  return sumsOfHistogram(histogram, n);
}
