import { convolved, tapsOf } from '../precode.js';
import type { Family } from './family.js';
import { rmPolarProfile } from './reed-muller.js';

export const pac: Family = {
  summary: 'polarization-adjusted convolutional, on the rm-polar profile',
  keys: ['conv', 'design'],
  build: (n, k, keys) => convolved(rmPolarProfile(n, k, keys), tapsOf(keys)),
};
