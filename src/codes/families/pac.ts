import { convolved, tapsOf } from '../precode.js';
import type { Family } from './family.js';
import { rmPolarCode } from './reed-muller.js';

export const pac: Family = {
  summary: 'polarization-adjusted convolutional, on the information set of rm-polar',
  keys: ['conv', 'design'],
  build: (n, k, keys) => convolved(rmPolarCode(n, k, keys), tapsOf(keys)),
};
