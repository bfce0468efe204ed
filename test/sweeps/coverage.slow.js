// The coverage that docs/curves.md and docs/ldpc.md state.
import { afterAll, test } from 'vitest';
import { SetCounts } from '../../src/analysis/stopping-sets.js';
import { survivorCurve } from '../../src/analysis/survivor.js';
import { curve, namedCode, openBackend, readCode, simulate } from '../../src/node/index.js';
import { stoppingTaskOf } from '../../src/sweeps/stopping-task.js';
import { Coverage, freshSeeds } from '../support/coverage.js';

const backend = await openBackend({ backend: 'cpu' });
afterAll(() => backend.close());

test.each(['rm:128,64', 'polar:128,64'])('short curves of %s, against a long one', async (name) => {
  const code = namedCode(name);
  const curveOf = async (seed, count) =>
    survivorCurve(code, await backend.run({ kind: 'survivor', code, seed }, { start: 0, count }));
  const long = await curveOf(1, 1e7);
  const coverage = new Coverage();
  for (const seed of freshSeeds(1000)) {
    const short = await curveOf(seed, 2e4);
    for (const channel of [0.1, 0.3].map((eps) => ({ n: code.n, eps })))
      coverage.add(`ε = ${channel.eps}`, short(channel), long(channel).bler);
  }
  coverage.report(name);
});

test('curves that join trials and counts', async () => {
  const [direct] = await simulate('5g:128,64', { eps: 0.3, errors: 1e4, backend });
  // At ε = 0.1 the BLER is the union bound over the lightest weights, to within 0.1 %.
  const truths = { 0.1: 6.162e-12, 0.3: direct.bler };
  const coverage = new Coverage();
  for (const seed of freshSeeds(60)) {
    for (const row of await curve('5g:128,64', { eps: [0.1, 0.3], seed, backend }))
      coverage.add(`ε = ${row.eps}`, row, truths[row.eps]);
  }
  coverage.report('5g:128,64');
});

test("stopping sets and the curve of Tanner's code", async () => {
  const { code } = readCode('5 3 31\n1 2 4 8 16\n5 10 20 9 18\n25 19 7 14 28\n', 'tanner.qc');
  const sets = { 18: 465, 19: 2015, 20: 9548, 21: 23_715, 22: 106_175 };
  const blers = { 0.1: 7.94e-16, 0.3: 9.4e-6 };
  const coverage = new Coverage();
  for (const seed of freshSeeds(200)) {
    const task = await stoppingTaskOf(code, seed, backend.hostThreads);
    const tally = await backend.run(task, { start: 0, count: 1e5 });
    const counts = new SetCounts(code.n, task.small);
    counts.add(tally);
    for (const [size, count] of Object.entries(sets)) coverage.add(`size ${size}`, counts.at(Number(size)), count);
    const curveAt = survivorCurve({ n: code.n, distanceBound: 1 }, tally);
    for (const [eps, bler] of Object.entries(blers))
      coverage.add(`ε = ${eps}`, curveAt({ n: code.n, eps: Number(eps) }), bler);
  }
  coverage.report("Tanner's code");
});
