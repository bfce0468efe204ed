// The random codes of the paper's Section V.
import { range } from '../../gf2/bits.js';
import { fromInformationSet } from '../code.js';
import type { Keys } from '../keys.js';
import { randomized } from '../precode.js';
import type { Family } from './family.js';
import { reedMuller } from './reed-muller.js';

const seedOf = (keys: Keys): number => keys.integer('seed', 0) ?? 1;

const dynamicReedMuller = (summary: string, last?: number, first?: number): Family => ({
  summary,
  keys: ['seed', 'last', 'first'],
  dimensions: reedMuller.dimensions,
  build(n, k, keys) {
    const plain = reedMuller.build(n, k, keys);
    return randomized(plain, seedOf(keys), keys.integer('last', 0) ?? last, keys.integer('first', 0) ?? first);
  },
});

export const drm = dynamicReedMuller('Reed-Muller, with every frozen bit a random sum');
export const sevenDrm = dynamicReedMuller('drm with last=7,first=10', 7, 10);

export const random: Family = {
  summary: 'a random linear code',
  keys: ['seed'],
  build: (n, k, keys) => randomized(fromInformationSet(n, range(k)), seedOf(keys)),
};
