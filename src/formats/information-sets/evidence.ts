// What the bit-channels' own order says about a set or a list of them. On any channel, an index gets more reliable
// when one of its 0 digits becomes 1, and when a 1 moves up a place.
import { popcount } from '../../gf2/bits.js';
import { sumOf } from '../../sum.js';

/** How good a file takes each bit-channel to be. Only the order of these numbers matters. */
export type Merits = readonly number[];

/** How often a file prefers a channel to one that is surely better, for each of the two reasons. */
export function violations(merits: Merits): { ofOnes: number; ofPlaces: number } {
  const found = { ofOnes: 0, ofPlaces: 0 };
  merits.forEach((merit, i) => {
    for (let digit = 1; digit < merits.length; digit *= 2) {
      if (!(i & digit)) found.ofOnes += Number(merits[i + digit] < merit);
      else if (!(i & (2 * digit))) found.ofPlaces += Number(merits[i + digit] < merit);
    }
  });
  return found;
}

/** The correlation, from −1 to 1, between a channel's merit and the number of ones in its index. */
export function trend(merits: Merits): number {
  const digits = Math.log2(merits.length);
  const mean = sumOf(merits) / merits.length;
  let products = 0;
  let squares = 0;
  merits.forEach((merit, i) => {
    products += (merit - mean) * (popcount(i) - digits / 2);
    squares += (merit - mean) ** 2;
  });
  return products / Math.sqrt((squares * merits.length * digits) / 4) || 0;
}

/** Real orders and masks have a trend above this, and random ones seldom do. */
export const CLEAR_TREND = 0.4;

/** One reading of a file replaces another only if that has this many times the violations. */
export const DECISIVE = 4;
