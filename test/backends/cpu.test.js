import { expect, test } from 'vitest';
import { namedCode, openBackend } from '../../src/node/index.js';
import { replay } from '../../src/trials/kinds/index.js';
import { backendSuite, direct, expectRanks } from '../support/backend-suite.js';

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
