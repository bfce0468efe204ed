// How `auto` shares a run, with the real runner, sharing and referee. The back ends are models, on a simulated clock.
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { AutoBackend } from '../../src/backends/auto/backend.js';
import { namedCode } from '../../src/index.js';
import { runTask } from '../../src/trials/runner.js';

beforeEach(() => vi.useFakeTimers({ toFake: ['setTimeout', 'performance'] }));
afterEach(() => vi.useRealTimers());

const CODE = namedCode('rm:128,64');
const THREAD_RATE = 1e6;
const now = () => performance.now() / 1000;
const sleepUntil = (time) => new Promise((resolve) => setTimeout(resolve, Math.ceil(1000 * (time - now()))));

/** Has `lanes` ranges running at once, each at `rateOf(task)` trials a second. `delayOf(i)` is added to range i. */
function model({ lanes, rateOf, delayOf = () => 0, ...fields }) {
  const freeAt = new Array(lanes).fill(0);
  const backend = { ranges: 0, lastUsed: 0, prepare: async () => {}, close: async () => {}, ...fields };
  backend.run = async (task, { count }) => {
    const lane = freeAt.indexOf(Math.min(...freeAt));
    freeAt[lane] = Math.max(now(), freeAt[lane]) + delayOf(backend.ranges++) + count / rateOf(task);
    await sleepUntil(freeAt[lane]);
    backend.lastUsed = now();
    return { kind: 'direct', trials: count, inactivations: [count] };
  };
  return backend;
}

/** The GPU is worth `gpuThreads(task)` threads, and takes a second to open. */
function machine({ threads = 4, cpuSpeed = () => 1, gpuThreads, ...gpuFields }) {
  const cpu = model({
    name: 'cpu',
    device: 'a model CPU',
    lanes: threads,
    concurrency: 2 * threads,
    secondsPerRange: 0.06,
    threads,
    rateOf: () => THREAD_RATE * cpuSpeed(),
  });
  const rateOf = (task) => THREAD_RATE * gpuThreads(task);
  const gpu = model({ device: 'a model GPU', lanes: 1, concurrency: 2, secondsPerRange: 0.4, rateOf, ...gpuFields });
  const seen = { notes: [], openedAt: undefined };
  async function openGpu() {
    seen.openedAt = now();
    await sleepUntil(now() + 1);
    return gpu;
  }
  const auto = new AutoBackend(cpu, { openGpu, notify: (note) => seen.notes.push(note) });

  /** Resolves to the trials, the seconds, and the threads' worth of work that they were. */
  async function run({ trials = 2 ** 52, seconds = Infinity, depth = 'map', isForeseen = true }) {
    const task = { kind: 'direct', code: CODE, seed: 1, eps: 0.3, depth };
    const trialsLeft = (tally) => (isForeseen ? trials - tally.trials : 0);
    const plan = { windows: [{ start: 0, count: trials }], isShard: false, seconds, trialsLeft, view: {} };
    let outcome;
    void runTask(task, auto, plan).then((found) => (outcome = found));
    while (!outcome) await vi.advanceTimersToNextTimerAsync();
    expect(outcome.tally.inactivations).toEqual([outcome.tally.trials]);
    return { ...outcome, worth: outcome.tally.trials / outcome.seconds / THREAD_RATE };
  }
  return { run, gpu, seen };
}

const JOINS = 'webgpu joins in: a model GPU';

test('a short run opens no GPU, and short runs that add up to two seconds do', async () => {
  const { run, seen } = machine({ gpuThreads: () => 80 });
  await run({ seconds: 1.5 });
  expect(seen.openedAt).toBeUndefined();
  for (let point = 0; point < 5; point++) await run({ seconds: 0.2 });
  expect(seen.openedAt).toBeLessThan(2.3);
});

test.each([
  [true, 0.4],
  [false, 2.1],
])('a long run, foreseen: %s, opens it within %d s and does not wait for it', async (isForeseen, seconds) => {
  const { run, seen } = machine({ gpuThreads: () => 80, prepare: () => new Promise(() => {}) });
  const { worth } = await run({ seconds: 3, isForeseen });
  expect(seen.openedAt).toBeLessThan(seconds);
  expect(worth).toBeGreaterThan(3.7);
});

test.each([4, 8, 32])(
  'a GPU 20 times as fast as %d threads is kept through a first stall of 10 s',
  { tags: 'long' },
  async (threads) => {
    const { run, seen } = machine({ threads, gpuThreads: () => 20 * threads, delayOf: (i) => (i === 0 ? 10 : 0) });
    expect((await run({ seconds: 10 })).worth).toBeGreaterThan(0.9 * threads);
    await run({ seconds: 5 });
    expect((await run({ seconds: 20 })).worth).toBeGreaterThan(19 * threads);
    expect(seen.notes).toEqual([JOINS]);
  },
);

test('and through a CPU that slows by a quarter as the GPU opens', async () => {
  const { run, seen } = machine({ gpuThreads: () => 80, cpuSpeed: () => (now() > 1.2 ? 0.75 : 1) });
  expect((await run({ seconds: 30 })).worth).toBeGreaterThan(75);
  expect(seen.notes).toEqual([JOINS]);
});

test('and through slow slices while it compiles', async () => {
  const gpuThreads = () => (now() < 12 ? 0.1 : 80);
  const { run, seen } = machine({ gpuThreads, setUpSeconds: () => Math.min(12, now()) });
  expect((await run({ seconds: 40 })).worth).toBeGreaterThan(50);
  expect(seen.notes).toEqual([JOINS]);
});

test('and through hundreds of points that are too small for it', async () => {
  const { run, seen } = machine({ gpuThreads: () => 80, delayOf: () => 0.02 });
  for (let point = 0; point < 600; point++) await run({ trials: 30_000 });
  expect((await run({ seconds: 20 })).worth).toBeGreaterThan(60);
  expect(seen.notes.filter((note) => note !== JOINS)).toEqual([]);
});

test('a GPU that does less than a thread is set aside within seconds, and tried again on another kind', async () => {
  const { run, gpu, seen } = machine({ gpuThreads: ({ depth }) => (depth === 'map' ? 0.5 : 40) });
  expect((await run({ seconds: 30 })).worth).toBeGreaterThan(3.8);
  expect(gpu.lastUsed).toBeLessThan(5);
  expect(seen.notes.at(-1)).toMatch(/less than one CPU thread on rm:128,64/);
  expect((await run({ seconds: 10, depth: 'decode' })).worth).toBeGreaterThan(38);
});

test('one that was only busy for a while comes back', async () => {
  const { run } = machine({ gpuThreads: () => (now() < 20 ? 0.5 : 80) });
  await run({ seconds: 130 });
  expect((await run({ seconds: 10 })).worth).toBeGreaterThan(70);
});

test('a GPU that stops answering does not hold up the end', async () => {
  const { run } = machine({ gpuThreads: () => 2, delayOf: (i) => (i === 20 ? 1e6 : 0) });
  expect((await run({ trials: 40e6 })).seconds).toBeLessThan(10.5);
});
