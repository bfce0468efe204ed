import fc from 'fast-check';
import { expect, test } from 'vitest';
import { outcomeWord, survivorTally } from '../../src/trials/outcomes.js';
import { addTallies } from '../../src/trials/kinds/index.js';

test.each([3, 8192])('outcomes up to %d give the sum of their single tallies', (most) => {
  const size = fc.integer({ min: 1, max: most });
  const property = fc.property(
    fc.array(fc.tuple(size, size), { minLength: 1, maxLength: 300, size: 'max' }),
    (pairs) => {
      const singles = pairs.map((pair, t) => ({ kind: 'survivor', trials: 1, cells: [[...pair, 1]], witness: 7 + t }));
      const outcomes = Uint32Array.from(pairs, (pair) => outcomeWord(...pair));
      expect(survivorTally(outcomes, 7)).toEqual(singles.reduce(addTallies));
    },
  );
  fc.assert(property, { seed: 1, numRuns: 30 });
});
