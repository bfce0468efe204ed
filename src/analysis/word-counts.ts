// How many codewords of each weight last-survivor trials have met. docs/spectrum.md has the method.
import type { SurvivorCell } from '../trials/kinds/cells.js';
import type { SurvivorTally } from '../trials/kinds/survivor.js';
import { logChoose } from './binomial.js';
import type { Interval } from './interval.js';
import { logGrains, meanOverTrials, RULE_OF_THREE } from './survivor.js';

/**
 * Whether the trials can see every word of this weight, in a code whose lightest known word has weight `distance`.
 * A survivor hides no other codeword. A word that does is the sum of two that do not overlap.
 */
export const seesAllWords = (weight: number, distance: number): boolean => weight < 2 * distance;

/**
 * The trials' estimate of how many codewords have this weight. Where they cannot see all of them, only the lower end
 * holds, and the upper one is infinite. Its numbers may be beyond a double.
 */
export function wordsOfWeight(
  n: number,
  tally: SurvivorTally,
  weight: number,
  distance: number,
): Interval & { count: number } {
  const cells = tally.cells.filter(([d]) => d === weight);
  const seesAll = seesAllWords(weight, distance);
  if (cells.length === 0)
    return { count: 0, low: 0, high: seesAll ? RULE_OF_THREE * Math.exp(logGrains(n, tally)(weight)) : Infinity };
  // The cell with the fewest erasures comes first, and has the largest value.
  const logValues = cells.map(([, erased]) => logChoose(n, weight) - logChoose(erased, weight));
  const values = logValues.map((logValue) => Math.exp(logValue - logValues[0]));
  const { mean, low, high } = meanOverTrials(
    cells.map(([, , count]) => count),
    values,
    tally.trials,
  );
  const scaled = (value: number) => Math.exp(Math.log(value) + logValues[0]);
  const crowded = crowdedOut(cells, values, distance) / tally.trials;
  return { count: scaled(mean), low: scaled(low), high: seesAll ? scaled(high + crowded) : Infinity };
}

/** The lowest cells are taken together until they hold this many trials, so that their mean is more than noise. */
const EDGE_TRIALS = 10;

/**
 * Where light words overlap, a word is often joined by a second after only a few more erasures. Trials seldom end that
 * low, so those cells are empty although they stand for many words. This extends the lowest cells that were met to them.
 *
 * A second word needs at least e = distance − weight / 2 more erasures, as both it and its sum with the first weigh
 * `distance` or more. So the chance of one within t more grows like t^e, and the cells below t hold t / e times as
 * much as the cell at t.
 */
function crowdedOut(cells: readonly SurvivorCell[], values: readonly number[], distance: number): number {
  const [weight, lowest] = cells[0];
  let trials = 0;
  let sum = 0;
  let highest = lowest;
  for (let i = 0; i < cells.length && trials < EDGE_TRIALS; i++) {
    const [, erased, count] = cells[i];
    trials += count;
    sum += count * values[i];
    highest = erased;
  }
  const perCell = sum / (highest - lowest + 1);
  return (perCell * (lowest - weight)) / Math.max(1, Math.ceil(distance - weight / 2));
}
