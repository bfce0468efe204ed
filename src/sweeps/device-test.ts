// Runs a few jobs on the CPU and on a WebGPU adapter, measures both, and compares their counts.
import { notedCode } from '../codes/name.js';
import type { Depth } from '../decoder/depths.js';
import { messageOf, oneLine, requireNumber } from '../errors.js';
import { chooseBackend, type Platform } from '../platform/choose.js';
import { type Backend, clockOf, now } from '../trials/backend.js';
import type { DirectTask } from '../trials/kinds/direct.js';
import { addTallies, type Tally, type Task } from '../trials/kinds/index.js';
import { Pace } from '../trials/pace.js';
import { allFrom, between } from '../trials/ranges.js';
import { runTask } from '../trials/runner.js';
import type { DeviceTestOptions, DeviceTestRow } from './device-test-types.js';
import { withDeadline } from './timing.js';

const DEFAULT_SECONDS = 30;

/** The shares of a job's time. The rest goes into finding a size of range, and into the trials that are compared. */
const SHARES = { measuring: 0.12, warmingUp: 0.4 };

/** A rate is measured over about this many ranges in a row. */
const RANGES_MEASURED = 3;

/** Ranges grow fourfold at first. One that does not may only have waited for a new kernel, so it takes two in a row. */
const STEADY = { growth: 2, ranges: 2 };

const direct = (name: string, eps: number, depth: Depth): DirectTask => ({
  kind: 'direct',
  code: notedCode(name),
  seed: 1,
  eps,
  depth,
});

/** Between them these use the sort alone, the unrolled kernels, those for survivors, the general ones and the sparse ones. */
const JOBS: Record<string, () => Task> = {
  'simulate polar:512,256 --eps 0.35 --decoder sc': () => direct('polar:512,256', 0.35, 'flags'),
  'simulate rm:128,64 --eps 0.35': () => direct('rm:128,64', 0.35, 'map'),
  'curve rm:128,64': () => ({ kind: 'survivor', code: notedCode('rm:128,64'), seed: 1 }),
  'simulate pac:1024,512 --eps 0.42': () => direct('pac:1024,512', 0.42, 'map'),
  'simulate ldpc:1008,504 --eps 0.4 --decoder bp': () => ({
    ...direct('ldpc:1008,504', 0.4, 'none'),
    peeling: 'outcome',
  }),
};

/** The size of range that takes about this long. Finding it also starts the threads, and the kernels that trials need. */
async function steadyCount(task: Task, backend: Backend, seconds: number, signal?: AbortSignal): Promise<number> {
  const pace = new Pace(task, { secondsPerRange: Math.min(seconds, backend.secondsPerRange) });
  const runAll = (count: number) =>
    Promise.all(Array.from({ length: backend.concurrency }, () => backend.run(task, { start: 0, count }, signal)));
  await runAll(pace.count);
  for (let steady = 0; steady < STEADY.ranges;) {
    const { count } = pace;
    const began = clockOf(backend);
    await runAll(count);
    pace.observe(count, clockOf(backend) - began);
    steady = pace.count < STEADY.growth * count ? steady + 1 : 0;
  }
  return pace.count;
}

/** The tally of the task's first trials, and their rate without start-up. */
async function measure(task: Task, backend: Backend, seconds: number, signal?: AbortSignal) {
  await backend.prepare(task, signal);
  const count = await steadyCount(task, backend, seconds / RANGES_MEASURED, signal);
  const began = clockOf(backend);
  const tallies: Promise<Tally>[] = [];
  async function keepBusy(): Promise<void> {
    do {
      tallies.push(backend.run(task, { start: tallies.length * count, count }, signal));
      await tallies.at(-1);
    } while (clockOf(backend) - began < seconds);
  }
  await Promise.all(Array.from({ length: backend.concurrency }, keepBusy));
  const tally = (await Promise.all(tallies)).reduce(addTallies);
  return { tally, rate: tally.trials / (clockOf(backend) - began) };
}

/** The rate of each back end, and whether they agree on all the trials that the slower one did. */
async function compare(task: Task, cpu: Backend, gpu: Backend, seconds: number, signal?: AbortSignal) {
  const warmUp = SHARES.warmingUp * seconds;
  const began = now();
  await gpu.prepare(task);
  const left = warmUp - (now() - began);
  // With no end in sight, the back end compiles its faster kernels.
  const endless = { windows: [allFrom(0)], seconds: left, trialsLeft: () => Number.MAX_SAFE_INTEGER };
  await withDeadline(left, signal, (ended) => runTask(task, gpu, { ...endless, signal: ended }));

  const onGpu = await measure(task, gpu, SHARES.measuring * seconds, signal);
  const onCpu = await measure(task, cpu, SHARES.measuring * seconds, signal);
  const isGpuAhead = onGpu.tally.trials > onCpu.tally.trials;
  const expected = isGpuAhead ? onCpu.tally : onGpu.tally;
  const again = await runTask(task, isGpuAhead ? gpu : cpu, { windows: [between(0, expected.trials)], signal });
  const rates = [onCpu.rate, onGpu.rate];
  return { rates, agrees: JSON.stringify(again.tally) === JSON.stringify(expected), comparedTrials: expected.trials };
}

export async function deviceTest(platform: Platform, options: DeviceTestOptions): Promise<DeviceTestRow[]> {
  const { seconds = DEFAULT_SECONDS, signal, onNote } = options;
  requireNumber('the time', seconds, (x) => x > 0 && x < Infinity, 'above 0 seconds');
  const source = await platform.device(options.adapter, onNote);
  const { webgpuBackend } = await import('../backends/webgpu/backend.js');
  const cpu = await chooseBackend(platform, { backend: 'cpu', threads: options.threads });
  const gpu = await webgpuBackend(source, { onNote });
  const jobs = Object.entries(JOBS);
  const rows: DeviceTestRow[] = [];
  try {
    for (const [job, taskOf] of jobs) {
      const found = await compare(taskOf(), cpu, gpu, seconds / jobs.length, signal).catch((error: unknown) => {
        if (!signal?.aborted) onNote?.(`${job} failed: ${oneLine(messageOf(error))}`);
        return { rates: [0, 0], agrees: false, comparedTrials: 0 };
      });
      if (signal?.aborted) break;
      const { rates, ...verdict } = found;
      for (const [i, backend] of [cpu, gpu].entries()) {
        const driver = (backend === gpu && source.driver) || null;
        const trialsPerSecond = Math.round(rates[i]);
        rows.push({ job, backend: backend.name, device: backend.device, driver, trialsPerSecond, ...verdict });
        options.onRow?.(rows[rows.length - 1]);
      }
    }
  } finally {
    await Promise.all([cpu.close(), gpu.close()]);
  }
  return rows;
}
