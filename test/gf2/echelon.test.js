import { expect, test } from 'vitest';
import { fromSupport, has, range, support } from '../../src/gf2/bits.js';
import { echelon, reduce, triangular } from '../../src/gf2/echelon.js';
import { randomMatrix, slowRank } from '../support/sparse.js';

test.each([
  [1, 1, [1]],
  [31, 40, [20]],
  [33, 8, [0, 4]],
  [100, 60, [30]],
  [200, 150, [1, 2]],
  [70, 300, [3, 150]],
])('%d columns and %d rows give a reduced basis of the same span', (columns, height, weights) => {
  const matrix = randomMatrix(columns, height, weights, columns);
  const rows = matrix.rows.map((row) => fromSupport(columns, row));
  const basis = echelon(rows);
  const pivots = [...basis.keys()];
  expect(pivots).toHaveLength(slowRank(matrix, range(columns)));
  expect(pivots).toEqual(pivots.toSorted((a, b) => a - b));
  expect([...triangular(rows).keys()]).toEqual(pivots);
  for (const [pivot, row] of basis) {
    expect(support(row).at(-1)).toBe(pivot);
    expect(pivots.filter((other) => has(row, other))).toEqual([pivot]);
  }
  for (const row of rows) expect(support(reduce(row, basis))).toEqual([]);
});
