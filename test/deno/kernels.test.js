// Runs under Deno, whose WebGPU is wgpu with the compiler naga, on lavapipe. So does ../backends/llvmpipe.test.js.
import { describe, expect, test } from 'vitest';
import { webgpuBackend } from '../../src/backends/webgpu/backend.js';
import { Gpu } from '../../src/backends/webgpu/device/gpu.js';
import { limitsFor } from '../../src/backends/webgpu/device/limits.js';
import { modeFor } from '../../src/backends/webgpu/work.js';
import { costTable } from '../../src/backends/webgpu/variants.js';
import { namedCode, openBackend } from '../../src/node/index.js';
import { direct } from '../support/backend-suite.js';
import { rewriting, sourceNamed, unrolledWidths, withVariants } from '../support/devices.js';
import { graphSuite } from '../support/graph-suite.js';

test('this is Deno', () => expect(navigator.userAgent).toMatch(/^Deno/));

describe('on sparse checks', () => {
  graphSuite(async () =>
    webgpuBackend(await sourceNamed('llvmpipe'), { prefersGraph: () => true, variants: () => [] }),
  );
});

test.each([
  ['bits', { ...direct(namedCode('pac:32,16'), 0.45), bits: ['map'] }],
  ['survivors', { kind: 'survivor', code: namedCode('pac:32,16'), seed: 6 }],
])('unrolled kernels give the counts of the CPU, for %s', async (_, task) => {
  const isWanted = ({ kind, width }) => kind === 'unrolled' && (width === 4 || width === 32);
  const backends = [await withVariants(sourceNamed('llvmpipe'), isWanted), await openBackend({ backend: 'cpu' })];
  const [found, expected] = await Promise.all(backends.map((backend) => backend.run(task, { start: 7, count: 5003 })));
  await Promise.all(backends.map((backend) => backend.close()));
  expect(found).toEqual(expected);
  expect(unrolledWidths(backends[0])).toEqual(new Set([4, 32]));
});

// The driver would take an hour over all these, so they go only through naga, which reads and validates them.
test.each(['pac:8,4', 'pac:256,128,puncture=3', 'polar:2048,1024,crc=0xe21'])(
  'naga takes every variant of %s',
  async (name) => {
    const device = await (await sourceNamed('llvmpipe')).request();
    const labels = [];
    device.createComputePipelineAsync = async ({ label }) => (labels.push(label), { label });
    const gpu = new Gpu(device);
    const modes = ['map', 'profile', 'survivor', 'bits'].map((goal) => modeFor(goal));
    for (const mode of [...modes, modeFor('map', true)]) {
      for (const variant of costTable(namedCode(name), mode).variants) {
        const decoder = await variant.compile(gpu);
        await decoder({ first: 0, count: 1, widest: variant.width < 32 ? variant.width : 70 }, limitsFor(device, true));
      }
    }
    device.destroy();
    expect(labels).toEqual(expect.arrayContaining(['run-pass', 'find-pivots', 'reduce-rows', 'count-unknown']));
  },
);

test("a note has all of naga's message", async () => {
  const notes = [];
  const variants = (all) => all.filter(({ kind, width }) => kind === 'unrolled' && width === 32);
  const source = await rewriting('fn unrolledPass', 'too complex');
  const backend = await webgpuBackend(source, { variants, onNote: (note) => notes.push(note) });
  await backend.run(direct(namedCode('rm:8,4'), 0.4), { start: 0, count: 10 });
  await backend.close();
  expect(notes).toEqual([expect.stringMatching(/^webgpu goes on .* parsing error: .* too complex.*\S$/)]);
});
