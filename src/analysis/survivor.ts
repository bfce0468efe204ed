// The MAP curve from last-survivor trials. docs/curves.md derives every formula here.
import { type Code, MAX_LENGTH } from '../codes/code.js';
import { type RevealedTally, REVEALS } from '../trials/kinds/reveals.js';
import { logChoose } from './binomial.js';
import { type CurveChannel, logCoverChance } from './channel.js';
import { type Estimate, gammaInterval, type Interval, varianceOfSum } from './interval.js';
import { survival, tableOf } from './survivor-table.js';

export interface SurvivorEstimate extends Estimate {
  /** The part of `high` that allows for codewords which no trial has seen. */
  allowance: number;
}

/** An event that N trials have not seen has, at 95 %, a chance below this over N. */
export const RULE_OF_THREE = 3;

/**
 * An upper end adds one imagined trial, with this many times the largest value seen. It was chosen on seeds 1 to 1000 of
 * RM and polar codes. With 1 the interval falls short twice too often.
 */
const UNSEEN_TRIAL = 2.5;

/** With fewer trials than this, one imagined trial is a poor stand-in for the heavy tail. */
export const LEAST_EVIDENCE = 128;

/**
 * One missed word below the lightest seen can be the whole error floor. So trials rule such a weight out only if they would have met a word of it this
 * often. They meet about half of those that they erase, so they miss one with a chance of 1e-5.
 */
const SIGHTINGS_TO_RULE_OUT = 24;

/** In a long code, the weights that are tried for unseen words lie this share apart. So all below 64 are tried. */
const SPACING = 1 / 32;

/**
 * The estimate at any point, from a tally with at least one trial. It leaves out the failures whose first codeword has a
 * weight that `isKnown` from elsewhere.
 */
export function survivorCurve(
  code: Pick<Code, 'n' | 'distanceBound'>,
  tally: RevealedTally,
  isKnown: (weight: number) => boolean = () => false,
): (channel: CurveChannel) => SurvivorEstimate {
  const { n } = code;
  const table = tableOf(n, tally);
  const { mostErased } = table;
  const counts = table.counts.map((count, i) => (isKnown(table.weights[i]) ? 0 : count));
  const hiding = hidingPlaces(code, tally, isKnown);
  return (channel) => {
    const { terms, values } = table.at(channel);
    const { mean, low, high } = meanOverTrials(counts, values, tally.trials);

    // The blind spot: h_d·ε^d, less the patterns that have more erasures than any trial ended with, and fail anyway.
    let allowance = 0;
    for (const { weight, logCount } of hiding) {
      const survives = survival(terms, weight, weight, terms[weight], mostErased);
      const logChance = Math.log(survives) + logChoose(mostErased, weight) - logChoose(n, weight);
      allowance = Math.max(allowance, Math.exp(logCount + logChance));
    }
    if (REVEALS[tally.kind].isByPeeling) allowance = Math.max(allowance, hiddenSet(isKnown, tally.trials, channel));
    const bler = Math.min(1, mean);
    return { bler, low: Math.min(low, bler), high: Math.min(1, high + allowance), allowance };
  };
}

/**
 * A stopping set blocks its checks, so that other erasures get stuck with it. Trials may thus never meet it alone, and
 * rule out no size. One set of the first unknown size is supposed, but no more failures than can have escaped them all.
 */
function hiddenSet(isKnown: (size: number) => boolean, trials: number, channel: CurveChannel): number {
  let size = 1;
  while (size <= channel.n && isKnown(size)) size++;
  return size > channel.n ? 0 : Math.min(Math.exp(logCoverChance(channel, size)), RULE_OF_THREE / trials);
}

/** How many positions beyond k must arrive, on average: the sum of the chances of failure with 0 to n − k erasures. */
export function overheadOf({ n, k }: Pick<Code, 'n' | 'k'>, tally: RevealedTally): Interval & { mean: number } {
  const table = tableOf(n, tally);
  const terms = new Float64Array(n + 1).fill(1, 0, n - k + 1);
  const above = terms.map((_, erased) => Math.max(0, n - k - erased));
  const { mean, low, high } = meanOverTrials(table.counts, table.weighed(terms, above), tally.trials);
  // Where no trial needed more than k, as in an MDS code, a rare one might have needed one more.
  return { mean, low, high: Math.max(high, RULE_OF_THREE / tally.trials) };
}

/** The mean over all the trials of a value that `counts` of them have, and that is 0 for the others. */
export function meanOverTrials(
  counts: ArrayLike<number>,
  values: ArrayLike<number>,
  trials: number,
): Interval & { mean: number } {
  let largest = 0;
  let sum = 0;
  for (let i = 0; i < counts.length; i++) {
    if (counts[i] > 0) largest = Math.max(largest, values[i]);
    sum += counts[i] * values[i];
  }
  if (largest === 0) return { mean: 0, low: 0, high: 0 };
  const mean = sum / trials;

  // In units of the largest value, so that no square underflows.
  let squares = 0;
  for (let i = 0; i < counts.length; i++) {
    if (counts[i] > 0) squares += counts[i] * (values[i] / largest) ** 2;
  }
  const { low, high } = gammaInterval(sum / largest, varianceOfSum(sum / largest, squares, trials), UNSEEN_TRIAL);
  return { mean, low: (largest * low) / trials, high: (largest * high) / trials };
}

/** For a weight, the log of 1 / (N·p_d): how many words of it there must be for the trials to see about one. */
export function logGrains(n: number, tally: RevealedTally): (weight: number) => number {
  const table = tableOf(n, tally);
  return (weight) => table.logGrain(weight);
}

/** How wide the trials' interval for this many words would be, if every sighting of one stood for just a grain. */
export function leastWidth(count: number, grain: number): number {
  if (count === 0) return RULE_OF_THREE * grain;
  const { low, high } = gammaInterval(count / grain, count / grain, UNSEEN_TRIAL);
  return grain * (high - low);
}

/**
 * The weights at which codewords can have escaped every trial, with log h_d, the number that can. They run from the
 * proven bound to the lightest weight seen, or on to the first at which any can hide. Known weights do not count.
 */
function hidingPlaces(
  { n, distanceBound }: Pick<Code, 'n' | 'distanceBound'>,
  tally: RevealedTally,
  isKnown: (weight: number) => boolean,
) {
  const logGrainOf = logGrains(n, tally);
  const { mostErased: most, weights } = tableOf(n, tally);
  const lightest = weights.find((weight) => !isKnown(weight)) ?? 0;
  // A long code can have 50,000 such weights, each with a sum as long. What they hide changes smoothly, so a few will do.
  const stepFrom = (weight: number) =>
    n > MAX_LENGTH ? Math.max(1, Math.min(Math.floor(weight * SPACING), lightest - weight)) : 1;
  const places: { weight: number; logCount: number }[] = [];
  for (let weight = Math.min(distanceBound, weights[0]); weight <= most; weight += stepFrom(weight)) {
    if (weight > lightest && places.length > 0) break;
    if (isKnown(weight)) continue;
    const logGrain = logGrainOf(weight);
    if (logGrain < -Math.log(weight < lightest ? SIGHTINGS_TO_RULE_OUT : RULE_OF_THREE)) continue;
    places.push({ weight, logCount: Math.max(0, Math.log(RULE_OF_THREE) + logGrain) });
  }
  return places;
}
