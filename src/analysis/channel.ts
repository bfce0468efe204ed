// How the erasures come about at one point of a curve.
import { NO_NUMBER } from '../codes/code.js';
import { binomialAbove, binomialTerms, logChoose } from './binomial.js';

/** Each of the n sent positions is erased with the chance `eps`. Or that is null, and exactly `erasures` are, at random. */
export interface CurveChannel {
  n: number;
  eps: number;
  erasures?: number;
}

/** The points of a curve, of one kind or the other. */
export interface Points {
  eps?: readonly number[];
  erasures?: readonly number[];
}

export const channelsOf = (n: number, { eps = [], erasures = [] }: Points): CurveChannel[] => [
  ...eps.map((each) => ({ n, eps: each })),
  ...erasures.map((each) => ({ n, eps: NO_NUMBER, erasures: each })),
];

/** The point's place along its curve. That of a trace is the share of it that is erased. */
export const placeOf = ({ eps, erasures, erasedShare }: Omit<CurveChannel, 'n'> & { erasedShare?: number }): number =>
  erasures ?? erasedShare ?? eps;

/** The chance of each number of erasures, from 0 to n. */
export function erasureChances({ n, eps, erasures }: CurveChannel): Float64Array {
  return erasures === undefined ? binomialTerms(n, eps) : new Float64Array(n + 1).fill(1, erasures, erasures + 1);
}

/** All the work on a point asks for the same, and for a long code that takes 10 ms. */
let latest: { channel: CurveChannel; above: Float64Array } | undefined;

/** The chance of more erasures than each number from 0 to n. The caller must not change it. */
export function chancesAbove(channel: CurveChannel): Float64Array {
  if (latest?.channel === channel) return latest.above;
  const { n, eps, erasures } = channel;
  const above = erasures === undefined ? binomialAbove(n, eps) : new Float64Array(n + 1).fill(1, 0, erasures);
  latest = { channel, above };
  return above;
}

/** The log of the chance that all the ones of a word of this weight are erased. */
export function logCoverChance({ n, eps, erasures }: CurveChannel, weight: number): number {
  if (weight === 0) return 0;
  return erasures === undefined ? weight * Math.log(eps) : logChoose(erasures, weight) - logChoose(n, weight);
}
