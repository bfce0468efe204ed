// What can be learnt about a real GPU without one. None of it is a GPU's speed.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Variant } from '../src/backends/webgpu/variants.js';
import type { Dispatch, Workload } from '../src/backends/webgpu/work.js';
import { groupBy } from '../src/group.js';
import { nodePlatform } from '../src/node/platform.js';
import { chooseBackend } from '../src/platform/choose.js';
import { type Backend, now } from '../src/trials/backend.js';
import type { Task } from '../src/trials/kinds/index.js';
import { JOBS, labelOf, taskOf } from './jobs.js';
import { figure, FOLDER, held, table } from './measure.js';
import { nullBackend } from './null-device.js';
import { sampleSize, withReadbacks } from './readbacks.js';

/** The variants of a very long run: for each width, the fastest. */
function fastest(all: readonly Variant[]): Variant[] {
  const others = [all.findLast(({ isShared }) => isShared), all.find(({ kind }) => kind === 'matrix')];
  return [...all.slice(-4), ...others.filter((variant) => variant !== undefined)];
}

/** Of those, the narrowest holds the most flags, and the widest is another shader. */
const extremes = (all: readonly Variant[]) => fastest(all).filter(({ width }) => width === 4 || width === 32);

/** These need a whole card's memory for a few thousand trials. */
const LONG_JOBS = [{ code: 'rm:8192,4096', eps: 0.45 }];

/** A kernel with more than this share of a job's load must fill the device. */
const NOTABLE_SHARE = 0.1;

/** A turn of these waits for memory many times, so they take more of the time than of the load. */
const HEAVY_TURNS = /inactivate|solve-stuck/;

/** For each kernel: its share of the load, and the threads that half of its load has at least. */
export function kernelCells(dispatches: readonly Dispatch[]): string {
  const loadOf = (some: readonly Dispatch[]) => some.reduce((sum, { threads, turns }) => sum + threads * turns, 0);
  const cells = groupBy(dispatches, ({ pipeline }) => pipeline.label).map((own) => {
    const share = loadOf(own) / loadOf(dispatches);
    let left = loadOf(own) / 2;
    const usual = own
      .toSorted((a, b) => b.threads - a.threads)
      .find((each) => {
        left -= loadOf([each]);
        return left <= 0;
      });
    const threads = usual?.threads ?? 0;
    const text = held(
      threads.toLocaleString('en-US'),
      (share <= NOTABLE_SHARE && !HEAVY_TURNS.test(own[0].pipeline.label)) || threads >= 2 ** 16,
    );
    return `\`${own[0].pipeline.label}\` ${Math.round(100 * share)} %: ${text}`;
  });
  return cells.join('; ');
}

/** Trials a second, with as many ranges under way as the back end likes. */
export async function rateOf(backend: Backend, task: Task, count: number): Promise<number> {
  await backend.run(task, { start: 0, count });
  const began = now();
  let trials = 0;
  async function caller(): Promise<void> {
    for (; now() < began + 2; trials += count) await backend.run(task, { start: 0, count });
  }
  await Promise.all(Array.from({ length: backend.concurrency }, caller));
  return trials / (now() - began);
}

/** Batches have the size that a GPU of 100 cores' worth would get: a fifth of a second of its work. */
export async function feed(): Promise<void> {
  const print = table(
    'On a device that takes no time',
    'job',
    "each kernel's share of the load, and its threads",
    "cores' worth that the host feeds",
  );
  const cpu = await chooseBackend(nodePlatform(), { threads: 1 });
  for (const job of [...JOBS, ...LONG_JOBS]) {
    const task = taskOf(job);
    const coreRate = await rateOf(cpu, task, sampleSize(task));
    const trials = Math.min(2 ** 21, 2 ** Math.max(14, Math.round(Math.log2(0.2 * 100 * coreRate))));
    const backend = await nullBackend(fastest);
    let dispatches: Dispatch[] = [];
    function onWork(work: readonly Workload[]): void {
      // A few batches show it all.
      if (dispatches.length < 10_000) dispatches = dispatches.concat(work.flatMap((each) => each.dispatches));
    }
    const cores = (await withReadbacks({ cpu, task, trials }, onWork, () => rateOf(backend, task, trials))) / coreRate;
    print(labelOf(job), kernelCells(dispatches), held(figure(cores), cores >= 100));
    await backend.close();
  }
  await cpu.close();
}

/** The jobs of the other tables, and those whose kernels hold the most. */
const COMPILED_JOBS = [
  ...JOBS,
  { code: 'drm:512,256', eps: 0.4, profile: true },
  { code: 'polar:2048,1024,crc=0x1b2b117' },
];

export async function compiler(): Promise<void> {
  const headings = ['kernels', 'most registers', 'most scratch bytes a thread', 'most instructions'];
  const print = table("AMD's compiler, for an RX 6800", 'job', ...headings);
  const cpu = await chooseBackend(nodePlatform(), { threads: 1 });
  for (const job of COMPILED_JOBS) {
    const files: string[] = [];
    const backend = await nullBackend(extremes, (label, code) => {
      files.push(join(FOLDER, `${label}-${files.length}.wgsl`));
      writeFileSync(files[files.length - 1], code);
    });
    const sample = { cpu, task: taskOf(job), trials: 2 ** 14 };
    const runBatch = () => backend.run(sample.task, { start: 0, count: sample.trials });
    await withReadbacks(sample, () => undefined, runBatch);
    await backend.close();

    const most = largestStatistics(files);
    // The driver gives the scratch of a whole wave.
    const scratch = most('scratch bytes') / 64;
    const cells = [figure(most('VGPRs')), held(String(scratch), scratch <= 4096), figure(most('instructions'))];
    print(labelOf(job), String(files.length), ...cells);
  }
  await cpu.close();
}

/** Returns the function that gives the largest value in a column of gpu-stats.js. */
export function largestStatistics(files: string[]): (heading: string) => number {
  const script = fileURLToPath(new URL('gpu-stats.js', import.meta.url));
  const lines = execFileSync(process.execPath, [script, ...files], { encoding: 'utf8' })
    .trim()
    .split('\n');
  const [headings, , ...rows] = lines.map((line) => line.split('|').map((cell) => cell.trim()));
  return (heading) => Math.max(...rows.map((row) => Number(row[headings.indexOf(heading)])));
}
