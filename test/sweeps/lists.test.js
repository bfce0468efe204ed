// Whole curves of SC and lists.
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { readDecoders } from '../../src/analysis/decoders.js';
import { densityEvolution } from '../../src/codes/density.js';
import { splittingEstimate } from '../../src/analysis/splitting.js';
import { informationSet } from '../../src/codes/code.js';
import { range } from '../../src/gf2/bits.js';
import { analyze, curve, merge, namedCode, openBackend, report, simulate } from '../../src/node/index.js';
import { counts, scratchFolder } from '../support/cli.js';
import { matrixCode, randomCode } from '../support/codes.js';
import { enumerated } from '../support/rank.js';

const folder = scratchFolder();
const backend = await openBackend({ backend: 'cpu' });
afterAll(() => backend.close());

/** A limit that takes the place of the default budget, which has a time limit. */
const UNTIL_RESOLVED = { trials: 1e8, precision: 0.1, backend };
const standardError = ({ low, high }) => (high - low) / 3.92;

test('lists can be named in short', () => {
  expect(readDecoders(['map', 'SCL:2,4', '8', 'scl:2^20', 'scl:all'], 'fail').join()).toBe(
    'map,scl:2,scl:4,scl:8,scl:1048576,scl:all',
  );
  for (const wrong of ['map,8', 'scl:2^9000', 'scl:']) expect(() => readDecoders([wrong], 'fail')).toThrow(/scl:2,4,8/);
});

test.each([
  ['dynamic frozen bits', randomCode(8, 4, 3)],
  ['shortening and puncturing', matrixCode(12, 6, 2, 'auto', [4])],
  ['k = 1', namedCode('rm:8,1')],
  ['k = n', namedCode('polar:4,4')],
  ['a hidden codeword', namedCode('rm:8,7,puncture=0-1')],
])('it agrees with full enumeration for %s', async (_, code) => {
  for (const [limit, decoder] of ['sc', 'scl:3', 'scl:4'].entries()) {
    const exact = enumerated(code, limit);
    for (const row of await curve(code, { eps: [0, 0.01, 0.3, 1], decoders: [decoder], ...UNTIL_RESOLVED })) {
      expect(Math.abs(row.bler - exact(row.eps))).toBeLessThanOrEqual(4 * standardError(row) + 1e-12);
      expect(row).toMatchObject({ decoder, resolved: true });
    }
  }
});

test('scl:all agrees with direct trials, and ends at the list that matches MAP', async () => {
  const options = { eps: 0.3, decoders: ['scl:all', 'map'], backend };
  const counted = await simulate('pac:64,32', { ...options, trials: 1e6 });
  const errors = counted.map((row) => row.errors);
  expect(errors.filter((count) => count === errors.at(-1))).toHaveLength(2);

  const estimated = await curve('pac:64,32', { ...options, ...UNTIL_RESOLVED });
  for (const row of estimated) {
    const other = counted.find(({ decoder }) => decoder === row.decoder);
    expect(Math.abs(row.bler - other.bler)).toBeLessThan(4 * Math.hypot(standardError(row), standardError(other)));
  }
  const [before, last, map] = estimated.slice(-3).map((row) => row.bler);
  expect([before > 1.1 * map, last > 1.1 * map]).toEqual([true, false]);
});

test('SC meets density evolution at 1e-20, where the ruling bit has changed on the way', async () => {
  const code = namedCode('pac:128,66');
  const { strata } = await backend.pilot(code, { seed: 1, limit: 0, leastEps: 0.002, minBler: 0 });
  const task = { kind: 'splitting', code, seed: 1, limit: 0, size: 1024, strata };
  const tally = await backend.run(task, { start: 0, count: 16 });
  const worstBit = (eps) =>
    informationSet(code).sort((a, b) => densityEvolution(code, eps)[b] - densityEvolution(code, eps)[a])[0];
  expect(worstBit(0.002)).not.toBe(worstBit(0.1));
  // This is the estimate before the bounds are applied to it. At these ε the union bound is tight.
  for (const { eps, scUpperBound } of analyze(code, { eps: [0.1, 0.03, 0.002] })) {
    const estimate = splittingEstimate(task, tally, eps);
    expect(Math.abs(estimate.bler - scUpperBound)).toBeLessThan(4 * standardError(estimate));
    expect(estimate.high / estimate.low).toBeLessThan(1.5);
  }
});

test('over 100 seeds, resolved intervals hold the truth at least 93 % of the time', async () => {
  const code = namedCode('ebch:16,11');
  const truth = enumerated(code, 1)(0.05);
  let held = 0;
  for (const seed of range(100)) {
    const [row] = await curve(code, { eps: 0.05, decoders: ['scl:2'], seed: 3000 + seed, ...UNTIL_RESOLVED });
    held += Number(row.resolved && row.low <= truth && truth <= row.high);
  }
  expect(held).toBeGreaterThanOrEqual(93);
});

test('a point that rests on few populations is not resolved, however narrow its interval', async () => {
  const [row] = await curve('pac:64,32', { eps: 0.4, decoders: ['scl:2'], trials: 2e4, backend });
  expect(row).toMatchObject({ trials: 20 * 1024, resolved: false });
  expect(row.high / row.low).toBeLessThan(1.1);
});

test('curves are stored, resumed, sharded and reported', async () => {
  const options = { eps: [0.1, 0.3], decoders: ['sc', 'scl:4', 'scl:2^20'], backend };
  const run = (trials, more) => curve('rm:32,16', { ...options, trials, ...more }).then(counts);
  const plain = await run(9000);
  const out = join(folder, 'run');
  await run(3000, { out });
  expect(await run(9000, { out })).toEqual(plain);
  expect(counts(report(out))).toEqual(plain);
  expect(report(out, { decoders: ['scl:5'], eps: 0.2 })).toMatchObject([{ decoder: 'scl:5', eps: 0.2 }]);

  const paths = range(4).map((index) => join(folder, `shard${index}`));
  for (const trials of [2000, 9000])
    for (const [index, path] of paths.entries()) await run(trials, { shard: { index, count: 4 }, out: path });
  expect(await merge(paths, join(folder, 'all'))).toMatchObject({ missing: 0, ranges: 3 });
  expect(counts(report(join(folder, 'all')))).toEqual(plain);
});

test('an aborted run gives the rows that it has', async () => {
  const stop = new AbortController();
  const options = { eps: 0.2, decoders: ['sc', 'scl:2'], trials: 1e12, backend, signal: stop.signal };
  const rows = await curve('pac:64,32', { ...options, onProgress: () => stop.abort() });
  expect(rows).toMatchObject([{ decoder: 'sc', stop: 'interrupted' }]);
});
