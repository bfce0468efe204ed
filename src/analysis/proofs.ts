// Bounds on the BLER that are certain. A **set** here is a set of positions whose erasure makes the decoder fail: the ones
// of a codeword, or for bp a stopping set.
import type { Code } from '../codes/code.js';
import { chancesAbove, type CurveChannel, logCoverChance } from './channel.js';
import type { Interval } from './interval.js';

/** From the Singleton bound, which holds for every decoder, and from a size below which there is no set. */
export function proofBySize({ n, k }: Pick<Code, 'n' | 'k'>, leastSize: number, channel: CurveChannel): Interval {
  const above = chancesAbove(channel);
  const isTooFew = leastSize > (channel.erasures ?? n) || (channel.eps === 0 && leastSize > 0);
  const high = leastSize === 0 ? 1 : Math.max(above[leastSize - 1], Number.MIN_VALUE);
  return { low: k > n ? 1 : above[n - k], high: isTooFew ? 0 : high };
}

export const withFloor = (proof: Interval, floor: number): Interval => ({ ...proof, low: Math.max(proof.low, floor) });

/** What several proofs say together. */
export const allProofs = (...proofs: Interval[]): Interval => ({
  low: Math.max(...proofs.map(({ low }) => low)),
  high: Math.min(...proofs.map(({ high }) => high)),
});

/** From the number of sets of each size up to some size: one of those is erased, or else more positions than that are. */
export function ceilingOfSets(counts: readonly number[], channel: CurveChannel): number {
  const ofSets = counts.reduce((sum, count, size) => sum + count * Math.exp(logCoverChance(channel, size)), 0);
  return Math.max(Number.MIN_VALUE, ofSets + chancesAbove(channel)[counts.length - 1]);
}

/** `count` sets of this size. For each, `unions[u]` of all the sets, itself included, make up u positions with it. */
export interface Overlaps {
  size: number;
  count: number;
  unions: ReadonlyMap<number, number>;
}

/** A floor under the chance that one of the sets is erased, by de Caen's inequality. */
export function floorOfSets(sets: readonly Overlaps[], channel: CurveChannel): number {
  let floor = 0;
  let ofOne = 0;
  for (const { size, count, unions } of sets) {
    const logChance = logCoverChance(channel, size);
    if (logChance === -Infinity) continue;
    // How many of the sets are erased on average, given that this one is.
    let erased = 0;
    for (const [union, others] of unions) erased += others * Math.exp(logCoverChance(channel, union) - logChance);
    floor += (count * Math.exp(logChance)) / erased;
    ofOne = Math.max(ofOne, Math.exp(logChance));
  }
  return Math.max(floor, ofOne);
}

/** For words of which only the number is known. Two of them differ in `distance` positions at least. */
export function floorOfWords(weight: number, count: number, distance: number, channel: CurveChannel): number {
  const leastUnion = Math.min(channel.n, weight + Math.ceil(distance / 2));
  const unions = new Map([[leastUnion, count - 1]]).set(weight, 1);
  return floorOfSets([{ size: weight, count, unions }], channel);
}
