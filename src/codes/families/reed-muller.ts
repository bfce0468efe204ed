import { popcount, range } from '../../gf2/bits.js';
import { type Code, fromInformationSet } from '../code.js';
import type { Keys } from '../keys.js';
import { PRECODING_KEYS, precoded } from '../precode.js';
import { reliabilityOrder } from '../reliability.js';
import { type Family, requireDimension } from './family.js';

/** Row i of K^⊗m has weight 2^popcount(i). A Reed-Muller code takes every row from some weight up. */
const informationSets = (n: number): number[][] =>
  range(Math.log2(n) + 1).map((least) => range(n).filter((i) => popcount(i) >= least));

/** From that of order m down to that of order 0. */
export const reedMullerDimensions = (n: number): number[] => informationSets(n).map((set) => set.length);

export const reedMuller: Family = {
  summary: 'Reed-Muller',
  keys: PRECODING_KEYS,
  dimensions: reedMullerDimensions,
  build(n, k, keys) {
    const dimensions = reedMullerDimensions(n);
    const withDynamic = keys.has('dynamic') ? '' : ' (with ,dynamic=1 for random frozen bits)';
    const advice = `, or rm-polar:${n},${k}${withDynamic} for a code in between`;
    requireDimension(`Reed-Muller code of length ${n}`, 'k =', k, dimensions, advice);
    return precoded(fromInformationSet(n, informationSets(n)[dimensions.indexOf(k)]), keys);
  },
};

/** The heaviest rows first, and among rows of one weight the most reliable. */
export function rmPolarCode(n: number, k: number, keys: Keys): Code {
  const order = reliabilityOrder(n, keys.design()).sort((a, b) => popcount(b) - popcount(a));
  return fromInformationSet(n, order.slice(0, k));
}

export const rmPolar: Family = {
  summary: 'the heaviest rows first, then the most reliable',
  keys: ['design', ...PRECODING_KEYS],
  build: (n, k, keys) => precoded(rmPolarCode(n, k, keys), keys),
};
