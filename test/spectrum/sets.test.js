// The searches on a code's own checks.
import { afterAll, expect, test } from 'vitest';
import { range } from '../../src/gf2/bits.js';
import {
  curve,
  encode,
  exportCode,
  formatRows,
  namedCode,
  openBackend,
  readCode,
  spectrum,
} from '../../src/node/index.js';
import { runHere } from '../../src/spectrum/search/jobs.js';
import { searchCompletely } from '../../src/spectrum/sets/complete.js';
import { setGraphOf } from '../../src/spectrum/sets/graph.js';
import { SetLadder } from '../../src/spectrum/sets/ladder.js';
import { codeOf, randomMatrix, slowPeeling, stoppingSetsOf } from '../support/sparse.js';

const backend = await openBackend({ backend: 'cpu' });
afterAll(() => backend.close());

const UNTIL_EXACT = { stoppingSets: true, seconds: 1000, backend };
const exported = (name) => readCode(exportCode(namedCode(name), 'alist'), 'H.alist').code;

/** In three jobs, as several threads would do it. */
function countOf(code, sought, size) {
  const job = { kind: 'complete', sought, size, parts: 3, depth: Math.min(2, size), mostVisits: Infinity };
  const orbits = range(3).flatMap((part) => searchCompletely(setGraphOf(code), { ...job, part }).orbits);
  return [...new Map(orbits.map(({ key, copies }) => [key, copies])).values()].reduce((sum, copies) => sum + copies, 0);
}

const SMALL = [
  ...range(6).map((seed) => codeOf(randomMatrix(12, 7, [1, 2, 3, 3], seed), seed % 2 === 0 ? [] : [3])),
  readCode('3 2 4\n0 1 2\n0 2 1\n', 'H.qc').code,
];

test.each(range(SMALL.length))('the complete search agrees with enumeration on matrix %i', (i) => {
  const code = SMALL[i];
  const sizes = range(code.n).map((below) => below + 1);
  const stopping = stoppingSetsOf(code.checks, code.checks.punctured);
  expect(sizes.map((size) => countOf(code, 'stopping sets', size))).toEqual(stopping.slice(1));
  const words = new Set(range(2 ** code.k).map((message) => encode(code, message.toString(2).padStart(code.k, '0'))));
  const weights = [...words].map((word) => word.replaceAll('0', '').length);
  expect(sizes.map((size) => countOf(code, 'codewords', size))).toEqual(
    sizes.map((size) => weights.filter((weight) => weight === size).length),
  );
});

test("impulses find most of the 465 smallest stopping sets of Tanner's code, and allow for the rest", () => {
  const { code } = readCode('5 3 31\n1 2 4 8 16\n5 10 20 9 18\n25 19 7 14 28\n', 'tanner.qc');
  const ladder = new SetLadder(code, 'stopping sets', 1);
  const table = runHere(code, ladder.withImpulses(ladder.empty, 1e8));
  expect([table.smallest, table.exactUpTo]).toEqual([18, 0]);
  expect(table.at(18).low).toBeGreaterThan(465 / 2);
  expect(table.at(18).high).toBeGreaterThan(465);
  for (const set of table.setsOf(18)) expect(slowPeeling(code.checks, set).left).toEqual(set);
});

test('spectrum lists the sets, by the columns of the matrix', async () => {
  const code = codeOf(
    {
      columns: 6,
      rows: [
        [0, 1],
        [1, 2, 3],
        [3, 4, 5],
        [4, 5],
      ],
    },
    [0],
  );
  const rows = await spectrum(code, { ...UNTIL_EXACT, upTo: 2, list: true });
  expect(rows).toMatchObject([
    {
      weight: 2,
      count: 2,
      exact: true,
      sets: [
        [1, 2],
        [4, 5],
      ],
    },
  ]);
  expect(formatRows(rows, 'table')).toMatch(/exact\n +1 2\n +4 5\n/);
  expect(formatRows(rows, 'csv')).toContain(',1 2; 4 5');
});

test.each([
  ['rm:256,37', 7, 72],
  ['ebch:128,36', 6, 34],
  ['polar:128,32', 5, 9],
])('the matrix of %s has sets that trials hardly meet, and its curve has their floor', async (name, size, count) => {
  const code = exported(name);
  expect(await spectrum(code, { ...UNTIL_EXACT, upTo: size })).toMatchObject([{ weight: size, count, exact: true }]);
  const options = { decoders: ['bp'], trials: 1e4, backend };
  const [row] = await curve(code, { ...options, eps: 0.001 });
  expect(row).toMatchObject({ lightestWeight: size, lightestCount: count, lightestExact: true });
  expect(row.provenLow / (count * 0.001 ** size)).toBeCloseTo(1, 1);
  const [below, at] = await curve(code, { ...options, erasures: [size - 1, size] });
  expect([below.high, below.interval, at.low > 0]).toEqual([0, 'exact', true]);
});

test('four trials of a long code resolve nothing', async () => {
  const [row] = await curve('ldpc:1008,504', { decoders: ['bp'], erasures: 430, trials: 4, seed: 3, backend });
  expect(row).toMatchObject({ resolved: false, high: 1 });
  expect(row.low).toBeLessThan(0.64);
});
