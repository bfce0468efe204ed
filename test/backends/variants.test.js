// The faster kernels that a long run compiles.
import { describe, expect, test } from 'vitest';
import { webgpuBackend } from '../../src/backends/webgpu/backend.js';
import { costTable } from '../../src/backends/webgpu/variants.js';
import { namedCode, openBackend } from '../../src/node/index.js';
import { backendSuite, direct } from '../support/backend-suite.js';
import { sourceNamed, unrolledWidths, withVariants } from '../support/devices.js';

describe('unrolled kernels', () => {
  // To keep the compiling short, only two lengths get every width, and the reference patterns get none.
  const isWanted = ({ kind, width }, { length, k, punctured }) =>
    kind === 'unrolled' && punctured.length <= 3 && (width === 32 || ([8, 64].includes(length) && 2 * k === length));
  const backend = backendSuite(() => withVariants(sourceNamed('llvmpipe'), isWanted), [2, 8, 64, 128]);

  test('every width took part in that', () => expect(unrolledWidths(backend())).toEqual(new Set([4, 8, 16, 32])));
});

/** A back end that has only the variant that `isWanted` picks. */
const withOnly = async (isWanted) =>
  webgpuBackend(await sourceNamed('llvmpipe'), {
    variants: () => [],
    costTable: (code, mode) => ({ fixedCost: 0, variants: costTable(code, mode).variants.filter(isWanted) }),
  });

async function expectCountsOfCpu(opening, tasks, count) {
  const backends = [await opening, await openBackend({ backend: 'cpu' })];
  for (const task of tasks) {
    const [found, expected] = await Promise.all(backends.map((backend) => backend.run(task, { start: 77, count })));
    expect(found).toEqual(expected);
  }
  await Promise.all(backends.map((backend) => backend.close()));
}

test.each(['rm:8,4', 'bch:127,92', 'ebch:128,36,puncture=0-2,shorten=9', 'random:256,100'])(
  'elimination on the matrix of %s gives the counts of the CPU',
  (name) => {
    const code = namedCode(name);
    const tasks = [0.02, 0.95 * (1 - code.k / code.n), 0.9, 1].map((eps) => direct(code, eps, 'map'));
    return expectCountsOfCpu(
      withOnly(({ kind }) => kind === 'matrix'),
      tasks,
      1003,
    );
  },
);

test('workgroups that share a trial give the counts of the CPU', () => {
  const code = namedCode('rm:2048,1024');
  const tasks = [direct(code, 0.48, 'profile'), { kind: 'survivor', code, seed: 6 }];
  return expectCountsOfCpu(
    withOnly(({ isShared }) => isShared),
    tasks,
    19,
  );
});

const survivors = (name) => ({ kind: 'survivor', code: namedCode(name), seed: 6 });

test.each([
  ['general', 4, 128, direct(namedCode('pac:128,64'), 0.42, 'profile')],
  ['general', 16, 128, survivors('ebch:128,64')],
  ['general', 8, 128, direct(namedCode('polar:1024,512,crc=0xe21'), 0.44)],
  ['general', 32, 256, direct(namedCode('pac:512,256'), 0.44)],
  ['unrolled', 8, 256, direct(namedCode('drm:256,93'), 0.56)],
  ['unrolled', 16, 128, survivors('rm:128,64')],
  // This has G on both sides of 32.
  ['unrolled', 32, 128, survivors('random:128,33,puncture=0-2')],
])('the %s variant of width %d and size %d gives the counts of the CPU', async (kind, width, size, task) => {
  const isWanted = (variant) => variant.kind === kind && variant.width === width && variant.subtreeSize === size;
  const backend = await withVariants(sourceNamed('llvmpipe'), isWanted);
  const cpu = await openBackend({ backend: 'cpu' });
  const range = { start: 77, count: 5003 };
  expect(await backend.run(task, range)).toEqual(await cpu.run(task, range));
  expect(backend.used.size).toBe(1);
  await Promise.all([backend.close(), cpu.close()]);
});
