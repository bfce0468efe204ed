// The kernels that every code starts on.
import { expect, test } from 'vitest';
import { namedCode } from '../../src/index.js';
import { replay } from '../../src/trials/kinds/index.js';
import { backendSuite, direct, expectRanks } from '../support/backend-suite.js';
import { sourceNamed, withVariants } from '../support/devices.js';

const backend = backendSuite(() => withVariants(sourceNamed('llvmpipe')), [2, 32, 512]);

test('rm:2048,1024 at 0.49 agrees with the rank test', () =>
  expectRanks(backend(), direct(namedCode('rm:2048,1024'), 0.49), 12));

test('n = 8192 stays under the loop cap', () => expectRanks(backend(), direct(namedCode('rm:8192,4096'), 0.48), 1));

test('a pass with many catch-ups is cut to stay under it too', () =>
  expectRanks(backend(), direct(namedCode('random:4096,2048'), 0.497), 1));

test.each([
  ['rm:4,3', 40],
  ['drm:512,256', 70],
  ['polar:1024,512,crc=0xe21', 40],
])('the survivors of %s are those of the readable decoder', async (name, count) => {
  const task = { kind: 'survivor', code: namedCode(name), seed: 3 };
  expect(await backend().run(task, { start: 9, count })).toEqual(replay(task, { start: 9, count }));
});
