import { afterAll, expect, test } from 'vitest';
import { range } from '../../src/gf2/bits.js';
import * as portable from '../../src/index.js';
import { InputError, namedCode, openBackend, simulate } from '../../src/node/index.js';
import { counts } from '../support/cli.js';
import { EXPECTED, referenceCode } from '../support/codes.js';
import { trialByRanks } from '../support/rank.js';

const backend = await openBackend({ backend: 'cpu' });
afterAll(() => backend.close());

test.each(Object.entries(EXPECTED.codes))(
  '%s agrees with the reference counts and with Corollary 1',
  async (name, { direct }) => {
    const code = referenceCode(name);
    for (const { eps, trials, errors } of direct) {
      const [row] = await simulate(code, { eps, trials: 2e5, backend });
      const pooled = (errors + row.errors) / (trials + row.trials);
      expect(Math.abs(row.bler - errors / trials)).toBeLessThan(
        4 * Math.sqrt(pooled * (1 - pooled) * (1 / trials + 1 / row.trials)),
      );
      // G is a sum of indicators that rise together, and its variance stays below 4·E[G] for these codes.
      expect(Math.abs(row.meanInactivations - row.expectedInactivations)).toBeLessThan(
        4 * Math.sqrt((4 * row.expectedInactivations) / row.trials),
      );
    }
  },
);

test('each decoder fails as its rule says', async () => {
  const task = { code: namedCode('pac:32,16'), seed: 1, eps: 0.4, depth: 'profile' };
  const trials = range(500)
    .map((t) => trialByRanks(task, t))
    .map(({ inactivations, unresolved }) => ({
      g: inactivations.length - 1,
      d: unresolved.at(-1),
      peak: Math.max(...unresolved),
    }));
  const total = (of) => trials.reduce((sum, trial) => sum + Number(of(trial)), 0);
  const errorsOf = async (options) =>
    (await simulate(task.code, { eps: 0.4, trials: 500, backend, ...options })).map((row) => row.errors);
  const lists = [1, 2, 3, 4, 8];
  expect(await errorsOf({ decoders: ['map', 'sc', ...lists.map((size) => `scl:${size}`)] })).toEqual([
    total(({ d }) => d > 0),
    total(({ g }) => g > 0),
    ...lists.map((size) => total(({ d, peak }) => d > 0 || 2 ** peak > size)),
  ]);
  expect(await errorsOf({ decoders: ['map', 'sc'], ties: 'guess' })).toEqual([
    total(({ d }) => 1 - 2 ** -d),
    total(({ g }) => 1 - 2 ** -g),
  ]);
});

test('a limit on errors stops at the same trial on any back end, once every decoder has reached it', async () => {
  const options = { eps: [0.3, 0.45], decoders: ['sc', 'map'], errors: 150 };
  const rows = await simulate('rm:128,64', { ...options, backend });
  expect(rows.every((row) => row.stop === 'errors' && row.errors >= 150)).toBe(true);
  expect(rows[1].errors).toBeLessThan(225);
  expect(counts(await portable.simulate('rm:128,64', options))).toEqual(counts(rows));
});

test('the first limit that is reached ends a point', async () => {
  const stopOf = async (options) => (await simulate('rm:128,64', { eps: 0.1, backend, ...options }))[0];
  expect(await stopOf({ trials: 12_345, errors: 10 })).toMatchObject({
    stop: 'trials',
    trials: 12_345,
    errors: 0,
    low: 0,
    high: expect.closeTo(3.689 / 12_345, 6),
  });
  expect(await stopOf({ trials: 1e15, seconds: 0.2 })).toMatchObject({ stop: 'time' });
  expect(await stopOf({ eps: 0, errors: 10 })).toMatchObject({ stop: 'trials', errors: 0 });
});

test('the least BLER ends a curve', async () => {
  const rows = await simulate('rm:128,64', { eps: [0.1, 0.2, 0.3, 0.4], minBler: 1e-5, backend });
  expect(rows.map(({ eps, stop }) => [eps, stop])).toEqual([
    [0.4, 'errors'],
    [0.3, 'errors'],
    [0.2, 'min-bler'],
  ]);
});

test('the least BLER ends a point that has a limit on trials too', async () => {
  const rows = await simulate('rm:128,64', { eps: [0.1, 0.4], trials: 1e6, minBler: 1e-3, backend });
  expect(rows).toMatchObject([
    { eps: 0.4, stop: 'trials', trials: 1e6 },
    { eps: 0.1, stop: 'min-bler', trials: 4096 },
  ]);
});

test('a point that no trial can fail points to curve', async () => {
  await expect(simulate('rm:8,4', { eps: 1e-12, errors: 1 })).rejects.toThrow(/rounds eps 1e-12 to 0.*use curve/);
  const stop = new AbortController();
  const onNote = (note) => /too seldom.*use curve/.test(note) && stop.abort();
  expect(await simulate('rm:128,64', { eps: 1e-3, errors: 1, backend, onNote, signal: stop.signal })).toEqual([]);
});

test('an interrupted run gives an unbroken run of trials', async () => {
  const controller = new AbortController();
  const rows = await simulate('rm:128,64', {
    eps: [0.4, 0.5],
    trials: 1e15,
    backend,
    signal: controller.signal,
    onProgress: () => controller.abort(),
  });
  const [again] = await simulate('rm:128,64', { eps: 0.4, trials: rows[0].trials, backend });
  expect(rows).toMatchObject([{ stop: 'interrupted', errors: again.errors }]);
});

test.each([
  { eps: 1.5 },
  { eps: [] },
  { eps: NaN },
  { trials: 0.5 },
  { errors: 0 },
  { seed: -1 },
  { decoders: ['scl:0'] },
  { decoders: ['scl:4'], ties: 'guess' },
  { shard: { index: 0, count: 2 } },
  { shard: { index: 2, count: 2 }, trials: 10 },
  { shard: { index: 0, count: 2 }, trials: 10, errors: 1 },
  { backend: 'webgpu', threads: 2 },
])('%j is refused', (options) => expect(simulate('rm:8,4', { eps: 0.3, ...options })).rejects.toThrow(InputError));
