// Splitting, which long lists fall back on, and the guards around it. The stored runs were made by the second release.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, test } from 'vitest';
import { curve, merge, namedCode, openBackend, report } from '../../src/node/index.js';
import { curveSettings } from '../../src/sweeps/curve-settings.js';
import { bySplitting } from '../../src/sweeps/list-trials.js';
import { matchToMap } from '../../src/sweeps/list-rows.js';
import { scratchFolder } from '../support/cli.js';
import { fixture } from '../support/codes.js';

const folder = scratchFolder();
const backend = await openBackend({ backend: 'cpu' });
afterAll(() => backend.close());

/** One point by splitting, whatever the list, on top of the MAP curve. */
async function split(name, limit, eps, options) {
  const code = namedCode(name);
  const [map] = await curve(code, { eps, trials: 1e8, precision: 0.1, backend });
  const { hostThreads } = backend;
  const strata = await hostThreads.ask(code, { kind: 'levels', seed: 1, limit, least: { n: code.n, eps }, minBler: 0 });
  const task = { kind: 'splitting', code, seed: 1, limit, size: 1024, strata };
  const settings = curveSettings({ eps, ...options });
  const request = { decoder: `scl:${2 ** limit}`, channel: { n: code.n, eps }, precision: settings.precision, map };
  const run = { seconds: Infinity, secondsBefore: 0 };
  const [point] = await bySplitting([request], task, settings, run, { backend, hostThreads });
  return point;
}

test('for a list of 16 it agrees with importance sampling, and passes its check', { tags: 'long' }, async () => {
  const options = { trials: 1e8, precision: 0.15 };
  const { row, isInDoubt } = await split('pac:128,64', 4, 0.2, options);
  const [other] = await curve('pac:128,64', { ...options, eps: 0.2, decoders: ['scl:16'], precision: 0.02, backend });
  expect([row.resolved, isInDoubt]).toEqual([true, false]);
  expect(Math.abs(row.bler - other.bler)).toBeLessThan(row.high - row.low);
});

test('a point that rests on few populations is not resolved, however narrow its interval', async () => {
  const { row } = await split('pac:64,32', 1, 0.4, { trials: 2e4 });
  expect(row).toMatchObject({ trials: 20 * 1024, resolved: false });
  expect(row.high / row.low).toBeLessThan(1.1);
});

test(
  'a kind of pattern that all populations miss puts the point in doubt, and scl:all would go on',
  { tags: 'long' },
  async () => {
    const point = await split('polar:256,64,crc=crc16,design=0.3', 2, 0.1, { trials: 1e8, precision: 0.1 });
    expect([point.row.resolved, point.isInDoubt, matchToMap([point], 0.1)]).toEqual([false, true, 'no']);
    expect(point.row.low).toBeGreaterThan(6.39e-31);
  },
);

test('a stored run with that fault is no longer reported as resolved', () => {
  const [row] = report(fixture('splitting-blind-v1.jsonl'));
  expect(row).toMatchObject({ decoder: 'scl:4', eps: 0.1, resolved: false });
  expect(row.low).toBeGreaterThan(6.39e-31);
  expect(row.high).toBeLessThan(8e-31);
});

test('a sound stored run gives the rows that it gave', () => {
  const expected = JSON.parse(readFileSync(fixture('splitting-v1.rows.json'), 'utf8'));
  const rows = report(fixture('splitting-v1.jsonl'));
  expect(rows).toHaveLength(expected.length);
  for (const [i, { decoder, eps, trials, resolved, ...values }] of expected.entries()) {
    expect(rows[i]).toMatchObject({ decoder, eps, trials, resolved });
    for (const key of ['bler', 'low']) expect(rows[i][key] / values[key]).toBeCloseTo(1, 9);
    // The upper end for SC had an allowance for rare bits, whose place the check has taken.
    expect(rows[i].high / values.high).toBeCloseTo(1, 3);
  }
});

test("merge's total counts each member of a population, as the rows do", async () => {
  const path = fixture('splitting-v1.jsonl');
  const records = readFileSync(path, 'utf8')
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
  const sizeOf = (hash) => records.find((record) => record.hash === hash).size ?? 1;
  const ranges = records.filter((record) => 'count' in record);
  const { trials } = await merge(path, join(folder, 'merged.jsonl'));
  expect(ranges.some(({ task }) => sizeOf(task) > 1)).toBe(true);
  expect(trials).toBe(ranges.reduce((sum, { task, count }) => sum + count * sizeOf(task), 0));
});
