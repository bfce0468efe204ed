// The coverage that docs/curves.md, docs/ldpc.md and docs/bits.md state.
import { afterAll, test } from 'vitest';
import { SetCounts } from '../../src/analysis/stopping-sets.js';
import { survivorCurve } from '../../src/analysis/survivor.js';
import { range } from '../../src/gf2/bits.js';
import { curve, namedCode, openBackend, readCode, simulate } from '../../src/node/index.js';
import { stoppingTaskOf } from '../../src/sweeps/stopping-task.js';
import { Coverage, freshSeeds } from '../support/coverage.js';
import { byCodewords, byPeeling, exactly } from '../support/enumeration.js';
import { codeOf, randomMatrix, withRedundantRow } from '../support/sparse.js';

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
    const task = stoppingTaskOf(code, seed);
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

/** It has 10 to 13 columns. Some are punctured, and some have a dependent row. */
function smallCode(seed) {
  const matrix = randomMatrix(10 + (seed % 4), 4 + (seed % 5), [2, 3, 3], seed);
  return codeOf(seed % 7 === 0 ? withRedundantRow(matrix) : matrix, seed % 3 === 0 ? [1] : []);
}

test('small matrices, against enumeration', async () => {
  const coverage = new Coverage();
  for (const seed of freshSeeds(300)) {
    const code = smallCode(seed);
    for (const [decoder, decode] of Object.entries({ map: byCodewords, bp: byPeeling })) {
      const exact = exactly(code, decode);
      const options = { decoders: [decoder], seed, backend };
      const eps = [0.05, 0.3, 0.7];
      const trials = [30, 1000, 30_000][Math.floor(seed / 3) % 3];
      for (const row of await simulate(code, { ...options, eps, trials, bits: true }))
        coverage.add('BER', { low: row.berLow, high: row.berHigh }, exact.berAt(row.eps));
      for (const row of await curve(code, { ...options, eps, trials: 5000 }))
        coverage.add(`BLER of ${decoder}`, row, exact.blerAt(row.eps));

      const erasures = range(Math.min(4, code.n - code.k)).map((i) => i + 1);
      const rows = await curve(code, { ...options, erasures, trials: 5000 });
      const canFail = (row) => row.high > 0 || exact.blerWith(row.erasures) > 0;
      for (const row of rows.filter(canFail)) coverage.add('fixed erasures', row, exact.blerWith(row.erasures));
      const [{ meanOverheadLow: low, meanOverheadHigh: high }] = rows;
      if (low !== null) coverage.add('overhead', { low, high }, exact.overhead);
    }
  }
  coverage.report('300 matrices');
});

test('curves of bp on LDPC codes, against direct trials', async () => {
  const coverage = new Coverage();
  for (const [i, seed] of freshSeeds(100).entries()) {
    const n = 100 + 2 * i;
    const name = i % 2 === 0 ? `ldpc:${n},${n / 2},seed=${seed}` : `5g-ldpc:${n},${n / 2}`;
    const options = { decoders: ['bp'], seed, backend };
    const rows = await curve(name, { ...options, eps: range(20).map((j) => (j + 1) / 40), trials: 2e4 });
    // Direct trials are quick enough from here up.
    const row = rows.find(({ bler }) => bler > 0.002);
    const [direct] = await simulate(name, { ...options, eps: row.eps, errors: 2e4 });
    coverage.add('BLER', row, direct.bler);
  }
  coverage.report('100 LDPC codes');
});
