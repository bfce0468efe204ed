// Whole curves of SC and lists.
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { epsOf, floorOf, screenedCodes } from '../../bench/screen-codes.js';
import { namesOf, readDecoders } from '../../src/decoder/decoders.js';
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
  expect(namesOf(readDecoders(['map', 'SCL:2,4', '8', 'scl:2^20', 'scl:all'], 'fail')).join()).toBe(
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

/** The values come from bench/importance.c, and are what the list adds to the MAP curve. */
test.each([
  ['polar:256,64,crc=crc16,design=0.3', 4, { 0.1: 6.4e-31, 0.15: 2.76e-25 }],
  ['polar:256,64,crc=crc11,design=0.3', 2, { 0.1: 1.13e-30 }],
  ['polar:512,152,crc=crc16', 2, { 0.1: 4.8e-30, 0.15: 2.11e-24 }],
])('%s with a list of %d has the failures that one reliable bit causes', async (name, list, excesses) => {
  const eps = Object.keys(excesses).map(Number);
  const rows = await curve(name, { ...UNTIL_RESOLVED, precision: 0.2, eps, decoders: ['map', `scl:${list}`] });
  for (const [i, at] of eps.entries()) {
    const [map, row] = [rows[i], rows[eps.length + i]];
    expect(row.resolved).toBe(true);
    expect(Math.abs((row.bler - map.bler) / excesses[at] - 1)).toBeLessThan(0.1);
    expect(row.high).toBeGreaterThan(0.995 * excesses[at] + map.low);
  }
});

test('the first of those is 7.1e-31, and scl:all goes on past it', async () => {
  const rows = await curve('polar:256,64,crc=crc16,design=0.3', { eps: 0.1, decoders: ['scl:all'], ...UNTIL_RESOLVED });
  const blers = Object.fromEntries(rows.map(({ decoder, bler }) => [decoder, bler]));
  expect(Math.abs(blers['scl:4'] / 7.1e-31 - 1)).toBeLessThan(0.02);
  expect(rows.at(-1).bler).toBeLessThan(0.2 * blers['scl:4']);
});

test.each(screenedCodes(14).filter(({ code }) => typeof code === 'string' && namedCode(code).length <= 128))(
  'no interval for $code lies below the proven floor',
  { tags: 'long' },
  async ({ code: name, lists, shares, seed }) => {
    const code = namedCode(name);
    const decoders = lists.map((list) => `scl:${list}`);
    const rows = await curve(code, { eps: epsOf(code, shares), decoders, seed, trials: 2e5, precision: 0.2, backend });
    expect(rows).toHaveLength(6);
    for (const { decoder, eps, bler } of rows)
      expect(bler).toBeGreaterThanOrEqual(floorOf(code, Number(decoder.slice(4)), eps) * (1 - 1e-9));
  },
);

test('SC meets density evolution at 1e-20, where the union bound is tight', async () => {
  const rows = await curve('pac:128,66', { eps: [0.03, 0.002], decoders: ['sc'], ...UNTIL_RESOLVED });
  for (const [i, { scUpperBound }] of analyze('pac:128,66', { eps: [0.03, 0.002] }).entries())
    expect(Math.abs(rows[i].bler / scUpperBound - 1)).toBeLessThan(0.02);
});

test('over 100 seeds, resolved intervals hold the truth at least 93 times in 100', { tags: 'long' }, async () => {
  const code = namedCode('ebch:16,11');
  const truth = enumerated(code, 1)(0.05);
  let held = 0;
  for (const seed of range(100)) {
    const [row] = await curve(code, { eps: 0.05, decoders: ['scl:2'], seed: 3000 + seed, ...UNTIL_RESOLVED });
    held += Number(row.resolved && row.low <= truth && truth <= row.high);
  }
  expect(held).toBeGreaterThanOrEqual(93);
});

test('a row counts the time of its MAP curve and its plans, and the file keeps that', async () => {
  const out = join(folder, 'timed');
  const [map, list] = await curve('5g:128,64', { eps: 0.2, decoders: ['map', 'scl:4'], out, ...UNTIL_RESOLVED });
  expect(list.seconds).toBeGreaterThan(map.seconds);
  const stored = report(out);
  expect(stored[1].seconds - stored[0].seconds).toBeCloseTo(list.seconds - map.seconds, 4);
});

test('curves are stored, resumed, sharded and reported', async () => {
  const options = { eps: [0.1, 0.3], decoders: ['sc', 'scl:4', 'scl:2^20'], backend };
  const run = (trials, more) => curve('rm:32,16', { ...options, trials, ...more }).then(counts);
  const plain = await run(9000);
  const out = join(folder, 'run');
  await run(3000, { out });
  expect(await run(9000, { out })).toEqual(plain);
  expect(counts(report(out))).toEqual(plain);
  expect(report(out, { decoders: ['scl:5'], eps: 0.2 })).toMatchObject([
    { decoder: 'scl:5', eps: 0.2, resolved: true },
  ]);

  const paths = range(4).map((index) => join(folder, `shard${index}`));
  for (const trials of [2000, 9000])
    for (const [index, path] of paths.entries()) await run(trials, { shard: { index, count: 4 }, out: path });
  expect(await merge(paths, join(folder, 'all'))).toMatchObject({ missing: 0, ranges: 5 });
  expect(counts(report(join(folder, 'all')))).toEqual(plain);
});

test('an aborted run gives the rows that it has', async () => {
  const stop = new AbortController();
  const options = { eps: 0.2, decoders: ['sc', 'scl:2'], trials: 1e12, backend, signal: stop.signal };
  const rows = await curve('pac:64,32', { ...options, onProgress: () => stop.abort() });
  expect(rows).toMatchObject([{ decoder: 'sc', stop: 'interrupted' }]);
});

test('with webgpu, the rare failures of a list are sampled on the CPU, and the run says so once', async () => {
  const notes = [];
  const options = { eps: [0.05, 0.1], decoders: ['scl:2'], trials: 2000 };
  const rows = await curve('pac:32,16', { ...options, backend: 'webgpu', onNote: (note) => notes.push(note) });
  expect(counts(rows)).toEqual(counts(await curve('pac:32,16', { ...options, backend })));
  expect(rows.map((row) => row.backend)).toEqual(['cpu', 'cpu']);
  expect(notes.filter((note) => note.endsWith('runs on cpu'))).toHaveLength(1);
});
