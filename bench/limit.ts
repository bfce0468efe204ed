// The limit on any decoder: kernels that only draw the erasures.
import { directJob } from '../src/backends/cpu/jobs.js';
import { kernelBytes } from '../src/backends/cpu/kernel-bytes.js';
import type { Kernels } from '../src/backends/cpu/kernels.js';
import { Pool } from '../src/backends/cpu/pool.js';
import { programOf } from '../src/backends/cpu/program.js';
import { Batch } from '../src/backends/webgpu/device/batch.js';
import { BatchBuffers } from '../src/backends/webgpu/device/encode.js';
import { Gpu } from '../src/backends/webgpu/device/gpu.js';
import { limitsFor } from '../src/backends/webgpu/device/limits.js';
import { Memory } from '../src/backends/webgpu/device/memory.js';
import { sort } from '../src/backends/webgpu/sort.js';
import type { Code } from '../src/index.js';
import { nodePlatform } from '../src/node/platform.js';

/** The rate of several callers that each run batches of `count` trials, after one batch to warm up. */
async function rateOf(callers: (() => Promise<unknown>)[], count: number): Promise<number> {
  await Promise.all(callers.map((call) => call()));
  const began = performance.now();
  let trials = 0;
  await Promise.all(
    callers.map(async (call) => {
      for (; performance.now() < began + 1500; trials += count) await call();
    }),
  );
  return (1000 * trials) / (performance.now() - began);
}

export async function streamRate(backend: string, code: Code, eps: number): Promise<number> {
  const { cores, startThread, device } = nodePlatform();
  const range = { start: 0, count: 2 ** 20 };
  if (backend === 'cpu') {
    const pool = new Pool<Kernels>(await WebAssembly.compile(kernelBytes()), cores, startThread);
    const program = programOf(code, 'schedule');
    const call = () =>
      pool.remote('sc', 'direct')(program, directJob({ kind: 'direct', code, seed: 1, eps, depth: 'none' }, range));
    return rateOf(new Array<typeof call>(2 * cores).fill(call), range.count).finally(() => pool.close());
  }
  const source = await device();
  const gpu = new Gpu(await source.request());
  const memory = new Memory(gpu, limitsFor(gpu.device, source.isSoftware));
  const task = { kind: 'direct', code, eps, seed: 1, depth: 'flags' } as const;
  const batches = [0, 1].map(() => new Batch(new BatchBuffers(memory), task, range));
  const callers = batches.map((batch) => () => sort(batch, 'stream'));
  return rateOf(callers, range.count).finally(() => gpu.device.destroy());
}
