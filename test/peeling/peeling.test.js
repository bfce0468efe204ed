// The readable decoders on a Tanner graph, against their definitions.
import { expect, test } from 'vitest';
import { range } from '../../src/gf2/bits.js';
import { graphOf } from '../../src/peeling/graph.js';
import { Inactivation } from '../../src/peeling/inactivation.js';
import { Peeling } from '../../src/peeling/peeling.js';
import { rankOf } from '../../src/peeling/rank.js';
import { seeded } from '../support/codes.js';
import { meetsChecks, randomMatrix, slowPeeling, slowRank, withRedundantRow } from '../support/sparse.js';

const MATRICES = [
  ['regular columns', randomMatrix(60, 30, [3], 1)],
  ['columns of weight 0 and 1', randomMatrix(50, 30, [0, 1, 2, 2, 5], 2)],
  ['dependent rows', withRedundantRow(randomMatrix(40, 20, [2, 4], 3))],
  ['more rows than columns', randomMatrix(30, 45, [1, 2], 4)],
  ['over 32 variables', randomMatrix(160, 80, [20], 5)],
];

test.each(MATRICES)('peeling, D and the rank are right for %s', (_, matrix) => {
  const random = seeded(matrix.columns);
  expect(rankOf(matrix)).toBe(slowRank(matrix, range(matrix.columns)));
  for (const eps of range(41).map((i) => i / 40)) {
    const erased = range(matrix.columns).filter(() => random() < eps);
    const { left, iterations } = slowPeeling(matrix, erased);
    const peeling = new Peeling(graphOf(matrix), erased);
    expect([peeling.peel(), peeling.left]).toEqual([iterations, left.length]);
    expect(new Inactivation(peeling).ambiguity).toBe(erased.length - slowRank(matrix, erased));
  }
});

test('any word gets the bits that all codewords which fit it share', () => {
  const matrix = randomMatrix(11, 6, [0, 1, 2, 3, 3], 7);
  const words = range(2 ** 11).map((word) => range(11).map((j) => (word >> j) & 1));
  const codewords = words.filter((bits) => meetsChecks(matrix, bits));
  const random = seeded(1);
  const seen = new Set();
  for (const trial of range(300)) {
    const sent = trial % 3 === 0 ? words[trial] : codewords[trial % codewords.length];
    const erased = range(11).filter(() => random() < 0.4);
    const known = range(11).filter((j) => !erased.includes(j));
    const fitting = codewords.filter((bits) => known.every((j) => bits[j] === sent[j]));
    const ones = known.filter((j) => sent[j]);
    const result = new Inactivation(new Peeling(graphOf(matrix), erased), ones);
    expect(result.isConsistent ? 2 ** result.ambiguity : 0).toBe(fitting.length);
    const shared = (bit, j) => (fitting.every((bits) => bits[j] === bit) ? bit : null);
    if (result.isConsistent) expect(result.values()).toEqual(fitting[0].map(shared));
    seen.add(Math.min(2, fitting.length));
  }
  expect(seen.size).toBe(3);
});
