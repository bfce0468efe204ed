import { expect, test } from 'vitest';
import { namedCode, openBackend } from '../../src/node/index.js';
import { replay } from '../../src/trials/kinds/index.js';
import { backendSuite, direct, expectRanks, importance, splitting } from '../support/backend-suite.js';
import { matrixCode } from '../support/codes.js';

const backend = backendSuite(() => openBackend({ backend: 'cpu', threads: 3 }), [2, 4, 8, 16, 32, 64, 128, 256, 512]);

test('rm:2048,1024 at 0.49 agrees with the rank test', () =>
  expectRanks(backend(), direct(namedCode('rm:2048,1024'), 0.49), 12));

test('n = 8192 agrees with the rank test', () => expectRanks(backend(), direct(namedCode('rm:8192,4096'), 0.48), 1));

test.each([
  ['drm:512,256', 0.47],
  ['random:512,256', 0.39],
  ['polar:1024,512,crc=0xe21', 0.42],
])('a batch of %s, in which narrow and wide trials mix, agrees with the readable decoder', async (name, eps) => {
  const [task, trials] = [direct(namedCode(name), eps), { start: 5, count: 261 }];
  expect(await backend().run(task, trials)).toEqual(replay(task, trials));
});

test.each([0, 2])('splits as the readable decoder does, for a list that holds %d variables', async (limit) => {
  const code = matrixCode(45, 25, 1, 'natural', [0, 7, 44]);
  const task = { ...splitting(code, limit, [20, 12, 9]), size: 24 };
  task.strata.unshift({ ones: 3, levels: [code.n, 22, 15] });
  expect(await backend().run(task, { start: 7, count: 3 })).toEqual(replay(task, { start: 7, count: 3 }));
});

test.each([0, 2])('samples as the readable decoder does, for a list that holds %d variables', async (limit) => {
  const task = importance(namedCode('pac:32,16,puncture=3'), limit, 0.1, 20);
  const expected = replay(task, { start: 7, count: 200 });
  expect(expected.overflows).not.toEqual([]);
  expect(await backend().run(task, { start: 7, count: 200 })).toEqual(expected);
  const fixed = { ...task, erasures: 12 };
  expect(await backend().run(fixed, { start: 7, count: 200 })).toEqual(replay(fixed, { start: 7, count: 200 }));
});
