// How the sparse kernels would suit a real GPU. None of it is a GPU's speed.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { BatchBuffers } from '../src/backends/webgpu/device/encode.js';
import { Gpu } from '../src/backends/webgpu/device/gpu.js';
import { limitsFor } from '../src/backends/webgpu/device/limits.js';
import { Memory } from '../src/backends/webgpu/device/memory.js';
import { GraphBatch } from '../src/backends/webgpu/sparse/batch.js';
import { EQUATION_BITS, FINISHED } from '../src/backends/webgpu/sparse/layout.js';
import { GraphRunner, mostGraphTrials } from '../src/backends/webgpu/sparse/run.js';
import type { Dispatch } from '../src/backends/webgpu/work.js';
import { loadCode } from '../src/node/index.js';
import { nodePlatform } from '../src/node/platform.js';
import { chooseBackend } from '../src/platform/choose.js';
import { now } from '../src/trials/backend.js';
import { kernelCells, largestStatistics, rateOf } from './hardware.js';
import { writeLdpcCodes } from './ldpc.js';
import { figure, FOLDER, held, table } from './measure.js';
import { nullDevice } from './null-device.js';

/** Each with an ε near its threshold. */
const CODES = { 'ldpc-576': 0.44, 'ldpc-2048': 0.14, 'ira-3000': 0.19, 'regular-4096': 0.46, 'regular-8190': 0.47 };

/** A batch that a GPU of 100 cores' worth would get for MAP on these codes. Every trial is taken to be stuck. */
const TRIALS = 2 ** 18;

/** What a stuck trial is supposed to need: 180 variables and 300 equations, as the worst do at n = 4096 near capacity. */
const OUTCOMES: Record<string, number> = {
  inactivate: FINISHED + 180 * 2 ** EQUATION_BITS + 300,
  'solve-stuck': FINISHED,
};

const TIMED_BATCHES = 5;

export async function sparseHardware(): Promise<void> {
  const headings = ["each kernel's share of the load, and its threads", "cores' worth that the host feeds"];
  const print = table('Sparse MAP, on a device that takes no time', 'code', ...headings);
  writeLdpcCodes();
  const files: string[] = [];
  const device = await nullDevice((label, code) => {
    files.push(join(FOLDER, `${label}.wgsl`));
    writeFileSync(files[files.length - 1], code);
  });
  const buffers = new BatchBuffers(new Memory(new Gpu(device), limitsFor(device, false)));
  let dispatches: Dispatch[] = [];
  const { submit } = GraphBatch.prototype;
  // The device computes nothing, so its answers are made up.
  GraphBatch.prototype.submit = async function (work) {
    // Its small buffers could not be cleared.
    const read = await submit.call(this, { ...work, first: undefined });
    dispatches = dispatches.concat(work.dispatches);
    return read.fill(OUTCOMES[work.dispatches.at(-1)?.pipeline.label ?? ''] ?? 0);
  };
  const cpu = await chooseBackend(nodePlatform(), { threads: 1 });
  const runner = new GraphRunner({ checksCounts: false });
  for (const [name, eps] of Object.entries(CODES)) {
    const code = loadCode(join(FOLDER, `${name}.mtx`));
    const coreRate = await rateOf(
      cpu,
      { kind: 'direct', code, seed: 1, eps, depth: 'map', peeling: 'outcome' },
      2 ** 10,
    );
    const task = { code, seed: 1, eps, peeling: 'outcome', findsAmbiguity: true } as const;
    const times: number[] = [];
    while (times.length < TIMED_BATCHES) {
      dispatches = [];
      const began = now();
      await runner.run(buffers, task, {
        start: 0,
        count: Math.min(TRIALS, mostGraphTrials(task, buffers.memory.limits)),
      });
      times.push(now() - began);
    }
    const cores = Math.min(TRIALS, mostGraphTrials(task, buffers.memory.limits)) / Math.min(...times) / coreRate;
    print(name, kernelCells(dispatches), held(figure(cores), cores >= 100));
  }
  await cpu.close();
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
