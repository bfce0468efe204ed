// How many of the sent positions stay unknown after decoding, summed over trials.
import { InputError } from '../errors.js';
import { isCount } from './kinds/kind.js';

/**
 * With u positions unknown in a trial: the sums of u, of ⌊u² / n⌋ and of u² mod n. A sum of u² itself would soon outgrow the
 * whole numbers that a double holds, and tallies must add exactly.
 */
export type UnknownSums = readonly [positions: number, quotients: number, remainders: number];

/** By the name of a decoder. */
export type Unknown = Record<string, UnknownSums>;

export const NONE_UNKNOWN: UnknownSums = [0, 0, 0];

export const addSums = (a: UnknownSums, b: UnknownSums): UnknownSums => [a[0] + b[0], a[1] + b[1], a[2] + b[2]];

export const squaresOf = ([, quotients, remainders]: UnknownSums, n: number): number => n * quotients + remainders;

/** For this many trials that each leave `positions` unknown. */
export function sumsOf(positions: number, n: number, trials = 1): UnknownSums {
  const square = positions ** 2;
  return [trials * positions, trials * Math.floor(square / n), trials * (square % n)];
}

/** From a histogram of the trials by their unknown positions. */
export function sumsOfHistogram(histogram: ArrayLike<number>, n: number): UnknownSums {
  let sums = NONE_UNKNOWN;
  for (let positions = 1; positions < histogram.length; positions++) {
    if (histogram[positions] > 0) sums = addSums(sums, sumsOf(positions, n, histogram[positions]));
  }
  return sums;
}

export const unknownBy = (decoders: readonly string[], sumsFor: (decoder: string) => UnknownSums): Unknown =>
  Object.fromEntries(decoders.map((decoder) => [decoder, sumsFor(decoder)]));

/** Checks sums that come from outside, and are said to be of this many failed trials. */
export function sumsFrom(given: unknown, n: number, failures: number): UnknownSums {
  const fault = new InputError(`expected "unknown" to hold three sums for each decoder, of its ${failures} failures`);
  if (!Array.isArray(given) || given.length !== 3 || !given.every(isCount)) throw fault;
  const [positions, quotients, remainders] = given as number[];
  const sums = [positions, quotients, remainders] as const;
  const isPossible = positions <= n * failures && quotients <= positions && squaresOf(sums, n) >= positions;
  if (!isPossible) throw fault;
  return sums;
}
