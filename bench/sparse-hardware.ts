// How the sparse kernels would suit a real GPU. None of it is a GPU's speed.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BatchBuffers } from '../src/backends/webgpu/device/encode.js';
import { Gpu } from '../src/backends/webgpu/device/gpu.js';
import { limitsFor } from '../src/backends/webgpu/device/limits.js';
import { Memory } from '../src/backends/webgpu/device/memory.js';
import { GraphBatch } from '../src/backends/webgpu/sparse/batch.js';
import { EQUATION_BITS, FINISHED } from '../src/backends/webgpu/sparse/layout.js';
import { peel } from '../src/backends/webgpu/sparse/peel.js';
import { solveStuck } from '../src/backends/webgpu/sparse/stuck.js';
import { range } from '../src/gf2/bits.js';
import { loadCode } from '../src/node/index.js';
import { largestStatistics } from './hardware.js';
import { writeLdpcCodes } from './ldpc.js';
import { figure, FOLDER, held, table } from './measure.js';
import { nullDevice } from './null-device.js';

const CODES = ['ldpc-576', 'ldpc-2048', 'ira-3000', 'regular-4096'];

/** The kernels that take most of the time. */
const KERNELS = ['peel-layer', 'inactivate', 'substitute', 'solve-stuck'];

const LEAST_THREADS = 2 ** 16;

/** A batch that a GPU of 100 cores' worth would get for MAP on these codes, and how many of its trials are stuck. */
const TRIALS = 2 ** 18;
const STUCK = 2 ** 17;

/** What a stuck trial is supposed to need: 180 variables and 300 equations, as the worst do at n = 4096 near capacity. */
const OUTCOME = FINISHED + 180 * 2 ** EQUATION_BITS + 300;

export async function sparseHardware(): Promise<void> {
  const print = table('The most threads in a dispatch, on a device that takes no time', 'code', ...KERNELS);
  writeLdpcCodes();
  const files: string[] = [];
  const device = await nullDevice((label, code) => {
    files.push(join(FOLDER, `${label}.wgsl`));
    writeFileSync(files[files.length - 1], code);
  });
  const buffers = new BatchBuffers(new Memory(new Gpu(device), limitsFor(device, false)));
  const threads = new Map<string, number>();
  const { submit } = GraphBatch.prototype;
  // The device computes nothing, so its answers are made up.
  GraphBatch.prototype.submit = async function (work) {
    // Its small buffers could not be cleared.
    const read = await submit.call(this, { ...work, first: undefined });
    for (const { pipeline, threads: count } of work.dispatches)
      threads.set(pipeline.label, Math.max(count, threads.get(pipeline.label) ?? 0));
    return read.fill(work.recordWords ? OUTCOME : 0);
  };
  for (const name of CODES) {
    threads.clear();
    const code = loadCode(join(FOLDER, `${name}.mtx`));
    const task = { code, seed: 1, eps: 0.45, peeling: 'outcome', findsAmbiguity: true } as const;
    const batch = new GraphBatch(buffers, task, { start: 0, count: TRIALS });
    await peel(batch, 1);
    await solveStuck(batch, range(STUCK));
    const cells = KERNELS.map((kernel) => {
      const count = threads.get(kernel) ?? 0;
      return held(count.toLocaleString('en-US'), count >= LEAST_THREADS);
    });
    print(name, ...cells);
  }
  GraphBatch.prototype.submit = submit;
  device.destroy();

  const most = largestStatistics(files);
  // The driver gives the scratch of a whole wave.
  const scratch = most('scratch bytes') / 64;
  const row = table(
    "AMD's compiler, for an RX 6800",
    'most registers',
    'most scratch bytes a thread',
    'most instructions',
  );
  row(figure(most('VGPRs')), held(String(scratch), scratch <= 4096), figure(most('instructions')));
}
