// The CPU's kernels for the parity-check matrix, whether or not they would be chosen.
import { afterAll, expect, test } from 'vitest';
import { openCpu } from '../../src/platform/choose.js';
import { matrixGain } from '../../src/backends/cpu/costs.js';
import { fromChecks, isWorthPeeling } from '../../src/codes/checks.js';
import { fromSupport, range, support } from '../../src/gf2/bits.js';
import { namedCode } from '../../src/node/index.js';
import { nodePlatform } from '../../src/node/platform.js';
import { backendSuite, direct, expectRanks } from '../support/backend-suite.js';
import { seeded } from '../support/codes.js';

const open = (prefersMatrix) => openCpu(nodePlatform(), 1, { prefersMatrix });

const backend = backendSuite(() => open((task) => matrixGain(task) > 0), [2, 8, 64, 128, 256, 512]);
const sc = await open(() => false);
afterAll(() => sc.close());

/** Each position is in three checks. */
function ldpc(n, checks, punctured = []) {
  const random = seeded(n);
  const rows = range(checks).map(() => new Set());
  for (const j of range(3 * n)) rows[Math.floor(random() * checks)].add(j % n);
  const code = fromChecks({
    columns: n,
    rows: rows.map((row) => support(fromSupport(n, row))),
    order: 'auto',
    punctured,
  });
  expect(isWorthPeeling(code)).toBe(true);
  return code;
}

const CASES = [
  ['a short LDPC code', ldpc(100, 60), [0.3, 0.5]],
  ['a punctured LDPC code', ldpc(400, 220, range(30)), [0.3, 0.45]],
  ['a code of high rate', namedCode('ebch:512,457'), [0.05, 0.1]],
  ['a code with 101 checks', namedCode('ebch:256,155'), [0.3, 0.38]],
  ['a code with long rows', namedCode('random:1024,768'), [0.1, 0.24]],
  ['a code with far more rows than it needs', namedCode('random:512,128'), [0.2, 0.74]],
  ['an RM code', namedCode('rm:512,256'), [0.35, 0.47]],
];

test.each(CASES)('%s agrees with the rank test trial by trial', (_, code, points) =>
  expectRanks(backend(), direct(code, points[1], 'map'), 6),
);

test.each(CASES)('%s has the counts of the SC pass, with and without its shortcuts', async (_, code, points) => {
  const trials = { start: 3, count: code.n > 512 ? 300 : 2500 };
  for (const eps of points) {
    const { inactivations, ambiguity } = await sc.run(direct(code, eps), trials);
    for (const each of [backend(), sc])
      expect(await each.run(direct(code, eps, 'map'), trials)).toMatchObject({ inactivations, ambiguity });
  }
  const withBits = { ...direct(code, points[1] + 0.02, 'map'), bits: ['map'] };
  expect(await backend().run(withBits, trials)).toEqual(await sc.run(withBits, trials));
  const task = { kind: 'survivor', code, seed: 8 };
  expect(await backend().run(task, { start: 1, count: 201 })).toEqual(await sc.run(task, { start: 1, count: 201 }));
});

test('the matrix is chosen for codes without polar structure, and not for those with it', () => {
  expect(matrixGain(direct(CASES[1][1], 0.4))).toBeGreaterThan(2);
  expect(matrixGain(direct(namedCode('random:128,64'), 0.4))).toBeGreaterThan(2);
  expect(matrixGain(direct(namedCode('polar:1024,512'), 0.4))).toBeLessThan(0.5);
});
