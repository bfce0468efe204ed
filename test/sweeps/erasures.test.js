// Curves against a fixed number of erasures.
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { randomCodeFailure } from '../../src/analysis/bounds.js';
import { popcount, range } from '../../src/gf2/bits.js';
import { curve, formatRows, namedCode, openBackend, plot, readCode, report } from '../../src/node/index.js';
import { readRows } from '../../src/tables/read.js';
import { becsim, counts, json, scratchFolder } from '../support/cli.js';
import { randomCode } from '../support/codes.js';
import { byCodewords, byPeeling, choose, exactly } from '../support/enumeration.js';
import { byRanks } from '../support/rank.js';
import { codeOf, randomMatrix } from '../support/sparse.js';

const folder = scratchFolder();
const backend = await openBackend({ backend: 'cpu' });
afterAll(() => backend.close());

/** A limit that takes the place of the default budget, which has a time limit. */
const UNTIL_RESOLVED = { trials: 1e7, precision: 0.05, backend };

function expectNear(value, { low, high }, exact) {
  expect(Math.abs(value - exact)).toBeLessThanOrEqual((4 * (high - low)) / 3.92 + 1e-12);
}

const overheadOf = (row) => ({ low: row.meanOverheadLow, high: row.meanOverheadHigh });

test.each([
  ['a PAC code', namedCode('pac:16,8'), 'map'],
  ['a shortened and punctured code', namedCode('pac:16,8,shorten=15,puncture=0-2'), 'map'],
  ['k = 1', namedCode('rm:8,1,puncture=0'), 'map'],
  ['k = 1 and a light word', readCode('1 1 0 0 0\n0 0 1 0 0\n0 0 0 1 0\n0 0 0 0 1', 'H.txt,k=1').code, 'map'],
  ['punctured checks', codeOf(randomMatrix(14, 8, [2, 3, 3], 1), [5]), 'bp'],
])('for %s, %#: every point and the overhead agree with enumeration', async (_, code, decoder) => {
  const exact = exactly(code, decoder === 'bp' ? byPeeling : byCodewords);
  for (const row of await curve(code, { erasures: range(code.n + 1), decoders: [decoder], ...UNTIL_RESOLVED })) {
    expect(row).toMatchObject({ eps: null, resolved: true });
    expectNear(row.bler, row, exact.blerWith(row.erasures));
    expectNear(row.meanOverhead, overheadOf(row), exact.overhead);
  }
});

test.each([
  ['dynamic frozen bits', randomCode(8, 4, 3)],
  ['shortening and puncturing', namedCode('pac:16,8,shorten=15,puncture=0-2')],
])('SC and lists agree with enumeration for %s', async (_, code) => {
  const patterns = range(2 ** code.n).map((pattern) => byRanks(code, (j) => (pattern >> j) & 1).unresolved);
  for (const [limit, decoder] of ['sc', 'scl:2', 'scl:4'].entries()) {
    const fails = (open) => open.at(-1) > 0 || Math.max(...open) > limit;
    for (const row of await curve(code, { erasures: range(code.n + 1), decoders: [decoder], ...UNTIL_RESOLVED })) {
      const failures = patterns.filter((open, pattern) => popcount(pattern) === row.erasures && fails(open)).length;
      expect(row.resolved).toBe(true);
      expectNear(row.bler, row, failures / choose(code.n, row.erasures));
    }
  }
});

test('a code that always fails has no overhead', async () => {
  const [row] = await curve('rm:8,7,puncture=0-1', { erasures: 0, backend });
  expect(row).toMatchObject({ bler: 1, meanOverhead: null });
});

test('the Golay code fails on its known numbers of sets', async () => {
  const generator = range(12).map((shift) => `${'0'.repeat(shift)}110001110101${'0'.repeat(11 - shift)}1`);
  const { code } = readCode(generator.join('\n'), 'G.txt');
  const rows = await curve(code, { erasures: [7, 8, 9, 10, 11, 12, 13], ...UNTIL_RESOLVED, precision: 0.02 });
  for (const [i, sets] of [0, 759, 12_144, 91_080, 425_040, 1_313_116, choose(24, 13)].entries())
    expectNear(rows[i].bler, rows[i], sets / choose(24, 7 + i));
  expectNear(rows[0].meanOverhead, overheadOf(rows[0]), 0.7126);
});

test('a long random code has the overhead and the curve that are drawn for such codes', async () => {
  const rows = await curve('random:128,64', { erasures: [60, 63, 64], trials: 1e5, backend });
  for (const row of rows) expectNear(row.bler, row, randomCodeFailure(128, 64, row.erasures));
  expectNear(rows[0].meanOverhead, overheadOf(rows[0]), 1.6067);
});

test('light words that no trial meets are counted', async () => {
  const [none, lightest] = await curve('pac:128,64', { erasures: [15, 16], ...UNTIL_RESOLVED });
  expect(none).toMatchObject({ bler: 0, high: 0, resolved: true });
  expectNear(lightest.bler * choose(128, 16), { low: 3100, high: 3140 }, 3120);
});

test('stored trials answer for erasures and for ε alike', async () => {
  const out = join(folder, 'run.jsonl');
  const options = { decoders: ['map', 'scl:2'], trials: 4096, backend };
  const rows = await curve('pac:32,16', { ...options, erasures: [8, 12], out });
  expect(counts(report(out))).toEqual(counts(rows));
  const [atEps] = await curve('pac:32,16', { ...options, eps: 0.3 });
  expect(report(out, { eps: 0.3 })[0].bler).toBe(atEps.bler);
  expect(report(out, { erasures: 10 }).map((row) => row.erasures)).toEqual([10, 10]);
});

test('the figure has the erasures across, with an MDS code and a random one', async () => {
  const rows = await json('curve rm:32,16 --erasures 8:2:12,15:16 --trials 1e4');
  expect(rows.map((row) => row.erasures)).toEqual([8, 10, 12, 15, 16]);
  const svg = plot(rows);
  for (const label of ['Number of erasures', 'MDS code', 'random code']) expect(svg).toContain(label);
  expect(plot(readRows(formatRows(rows, 'csv'), 'rows.csv'))).toBe(svg);
  expect(formatRows(rows)).toMatch(/mean overhead \d\.\d{3} /);
});

test.each([
  ['--erasures 33', /has 32 positions/],
  ['--erasures 0.3', /whole numbers/],
  ['--erasures 12:8', /start:stop/],
  ['--erasures 8 --eps 0.3', /cannot be used with/],
  ['--erasures 8 --format aff3ct', /use csv or dat/],
])('curve %s is refused', async (flags, message) => {
  const { status, stderr } = await becsim(`curve rm:32,16 ${flags}`);
  expect({ status, stderr }).toEqual({ status: 2, stderr: expect.stringMatching(message) });
});
