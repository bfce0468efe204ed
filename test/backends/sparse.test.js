// The kernels for a code's own checks.
import { describe, expect, test } from 'vitest';
import { openCpu } from '../../src/platform/choose.js';
import { webgpuBackend } from '../../src/backends/webgpu/backend.js';
import { range } from '../../src/gf2/bits.js';
import { openBackend, simulate } from '../../src/node/index.js';
import { nodePlatform } from '../../src/node/platform.js';
import { replay } from '../../src/trials/kinds/index.js';
import { rewriting, sourceNamed } from '../support/devices.js';
import { graphSuite, onGraph } from '../support/graph-suite.js';
import { codeOf, randomMatrix, staircaseMatrix } from '../support/sparse.js';

const always = () => true;
const onDevice = async (source) => webgpuBackend(await source, { prefersGraph: always, variants: () => [] });

const TASK = onGraph(codeOf(randomMatrix(200, 100, [2, 3, 4], 1)), 0.42, 'map', 'iterations');

describe('cpu', () => {
  const backend = graphSuite(() => openCpu(nodePlatform(), 1, { prefersGraph: always }));

  test.each([
    ['a short code', TASK.code, 200],
    ['a punctured code', codeOf(staircaseMatrix(135, 70, 3), [0, 64, 100]), 200],
    ['a long code', codeOf(staircaseMatrix(8300, 4150, 5), [3]), 2],
  ])('finds the last survivors of %s on its checks', async (_, code, count) => {
    const task = { kind: 'survivor', code, seed: 4 };
    expect(await backend().run(task, { start: 7, count })).toEqual(replay(task, { start: 7, count }));
  });
});

describe('llvmpipe', () => {
  const backend = graphSuite(() => onDevice(sourceNamed('llvmpipe')));

  test('gives the counts of the CPU in a batch with a thread for each bundle, and in several groups', async () => {
    const cpu = await openBackend({ backend: 'cpu', threads: 1 });
    const trials = { start: 9, count: 20_003 };
    for (const task of [TASK, { ...TASK, peeling: 'outcome' }])
      expect(await backend().run(task, trials)).toEqual(await cpu.run(task, trials));
    await cpu.close();
  });

  test.each([
    ['a punctured staircase', codeOf(staircaseMatrix(8300, 4150, 5), [3])],
    ['a code with columns in no check', codeOf(randomMatrix(8300, 400, [0, 3, 3, 3], 2))],
  ])('finds the last survivors of a long code: %s', async (_, code) => {
    const cpu = await openBackend({ backend: 'cpu', threads: 1 });
    const [task, trials] = [
      { kind: 'survivor', code, seed: 4 },
      { start: 2 ** 32 - 9, count: 19 },
    ];
    expect(await backend().run(task, trials)).toEqual(await cpu.run(task, trials));
    await cpu.close();
  });

  test('refuses a row that one thread could not walk', async () => {
    const { columns, rows } = staircaseMatrix(25_000, 100, 1);
    const code = codeOf({ columns, rows: [...rows, range(columns)] });
    const options = { eps: 0.001, decoders: ['bp'], trials: 1, backend: backend() };
    await expect(simulate(code, options)).rejects.toThrow(/has one of 25000: use cpu/);
  });
});

test("with a GPU's limits, a long code's sums have a thread for each word", async () => {
  const source = { ...(await sourceNamed('llvmpipe')), isSoftware: false };
  const backends = [await onDevice(source), await openBackend({ backend: 'cpu', threads: 1 })];
  const task = onGraph(codeOf(staircaseMatrix(8300, 4150, 5)), 0.49, 'map', 'outcome');
  const [found, expected] = await Promise.all(backends.map((backend) => backend.run(task, { start: 0, count: 21 })));
  await Promise.all(backends.map((backend) => backend.close()));
  expect(found).toEqual(expected);
  expect(found.ambiguity.length).toBeGreaterThan(1);
});

test('SwiftShader gives the counts of the CPU', async () => {
  const backends = [await onDevice(sourceNamed('swiftshader')), await openBackend({ backend: 'cpu', threads: 1 })];
  const chains = { kind: 'stopping', code: TASK.code, seed: 2, small: 8 };
  for (const task of [{ ...TASK, bits: ['bp', 'map'] }, chains]) {
    const [found, expected] = await Promise.all(backends.map((backend) => backend.run(task, { start: 0, count: 700 })));
    expect(found).toEqual(expected);
  }
  await Promise.all(backends.map((backend) => backend.close()));
});

test('the survivors of a long code come from the device, and a miscompiled kernel is caught', async () => {
  const backend = await onDevice(rewriting('row - load(EQUATIONS),', 'row + 1u - load(EQUATIONS),', 'solve-stuck'));
  const task = { kind: 'survivor', code: codeOf(staircaseMatrix(8300, 4150, 5)), seed: 4 };
  await expect(backend.run(task, { start: 0, count: 4 })).rejects.toThrow(/disagrees/);
  await backend.close();
});

test.each([
  ['peel-layer', 'several |= some & erased;', ''],
  ['substitute', '^= value.x', '|= value.x'],
])('a miscompiled %s is caught', async (label, from, to) => {
  const backend = await onDevice(rewriting(from, to, label));
  await expect(backend.run(TASK, { start: 0, count: 700 })).rejects.toThrow(/disagrees/);
  await backend.close();
});
