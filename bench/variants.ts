// How good the variants are that a run ends on. Afterwards every variant is timed at length on every class of one batch.
import { webgpuBackend } from '../src/backends/webgpu/backend.js';
import { Cuts } from '../src/backends/webgpu/cuts.js';
import { Batch } from '../src/backends/webgpu/device/batch.js';
import { BatchBuffers } from '../src/backends/webgpu/device/encode.js';
import { Gpu } from '../src/backends/webgpu/device/gpu.js';
import { limitsFor } from '../src/backends/webgpu/device/limits.js';
import { Memory } from '../src/backends/webgpu/device/memory.js';
import type { DeviceSource } from '../src/backends/webgpu/device/source.js';
import { CLASS_FLOORS } from '../src/backends/webgpu/layout.js';
import { classesOf } from '../src/backends/webgpu/run-batch.js';
import { sort } from '../src/backends/webgpu/sort.js';
import { timeDecoder } from '../src/backends/webgpu/timing.js';
import { type CostTable, costTable, type Variant } from '../src/backends/webgpu/variants.js';
import { type DeviceDecoder, modeFor } from '../src/backends/webgpu/work.js';
import { namedCode } from '../src/index.js';
import { nodePlatform } from '../src/node/platform.js';
import type { DirectTask } from '../src/trials/kinds/direct.js';
import { runTask } from '../src/trials/runner.js';
import { held, table } from './measure.js';

const RUN_SECONDS = 20;
const TIMING_SECONDS = 0.15;

/** Two timings of one variant differ by up to this factor on a shared machine. */
const MOST_RATIO = 1.2;

const JOBS = [
  { adapter: 'llvmpipe', name: 'rm:128,64', eps: 0.4, trials: 2 ** 19 },
  { adapter: 'llvmpipe', name: 'pac:256,128', eps: 0.38, trials: 2 ** 18 },
  { adapter: 'swiftshader', name: 'rm:64,42', eps: 0.25, trials: 2 ** 17 },
];

const nameOf = ({ kind, subtreeSize, width }: Variant): string => `${kind} ${subtreeSize}/${width}`;
const classOf = (widest: number): number => CLASS_FLOORS.findLastIndex((floor) => floor < widest);

/** The dearest variant becomes the cheapest. Compiling is said to be quick, so that the run has many to choose from. */
function upsideDown({ variants, fixedCost }: CostTable): CostTable {
  const turned = variants.map((variant) => {
    const cost = (widest: number) => (variant.cost(widest) < Infinity ? 1e6 / variant.cost(widest) : Infinity);
    return { ...variant, cost, compileSeconds: variant.compileSeconds / 20 };
  });
  return { variants: turned, fixedCost };
}

/** Which variants a run compiles, and which it uses last for each class. */
async function choicesOf(source: DeviceSource, task: DirectTask, change: (table: CostTable) => CostTable) {
  const compiled = new Set<string>();
  const chosen: string[] = [];
  const watch = (variant: Variant): Variant => ({
    ...variant,
    async compile(gpu) {
      const decoder = await variant.compile(gpu);
      compiled.add(nameOf(variant));
      return (queued, limits) => {
        chosen[classOf(queued.widest)] = nameOf(variant);
        return decoder(queued, limits);
      };
    },
  });
  const changed = change(costTable(task.code, modeFor('decode')));
  const backend = await webgpuBackend(source, {
    costTable: () => ({ ...changed, variants: changed.variants.map(watch) }),
  });
  const windows = [{ start: 0, count: Number.MAX_SAFE_INTEGER }];
  await runTask(task, backend, { windows, isShard: false, seconds: RUN_SECONDS, trialsLeft: () => Infinity, view: {} });
  // The batch that was under way ends before this one does.
  await backend.run(task, { start: 0, count: 2 ** 16 });
  await backend.close();
  return { compiled, chosen };
}

/** For each class, the seconds that each variant takes for its share of a batch. */
async function timesOfAll(source: DeviceSource, task: DirectTask, trials: number): Promise<Map<string, number>[]> {
  const gpu = new Gpu(await source.request());
  const memory = new Memory(gpu, limitsFor(gpu.device, source.isSoftware));
  const batch = new Batch(new BatchBuffers(memory), task, { start: 0, count: trials });
  const decoders = new Map<Variant, DeviceDecoder>();
  for (const variant of costTable(task.code, modeFor('decode')).variants)
    decoders.set(variant, await variant.compile(gpu));
  const classes = classesOf(batch, await sort(batch, 'tuned'), new Cuts());
  const times = classes.map(() => new Map<string, number>());
  for (const [index, queued] of classes.entries()) {
    for (const [variant, decoder] of decoders) {
      if (queued.count === 0 || variant.cost(queued.widest) === Infinity) continue;
      // Some drivers finish compiling at a kernel's first use.
      await batch.count([await decoder({ ...queued, count: 1 }, memory.limits)]);
      const secondsEach = await timeDecoder(batch, decoder, queued, TIMING_SECONDS);
      times[index].set(nameOf(variant), queued.count * secondsEach);
    }
  }
  gpu.device.destroy();
  return times;
}

export async function variants(): Promise<void> {
  const headings = ['compiled', 'chosen for the costliest class', 'over the best compiled', 'over the best of all'];
  const print = table(`The time of the variants that a run of ${RUN_SECONDS} s ends on`, 'job', 'table', ...headings);
  const tables = { 'as it is': (costs: CostTable) => costs, 'upside down': upsideDown };
  for (const { adapter, name, eps, trials } of JOBS) {
    const source = await nodePlatform().device(adapter);
    const task: DirectTask = { kind: 'direct', code: namedCode(name), seed: 1, eps, depth: 'decode' };
    const times = await timesOfAll(source, task, trials);
    /** For each class, the least time of the variants that are allowed. */
    const timesWith = (isAllowed: (variant: string, classIndex: number) => boolean) =>
      times.map((ofClass, index) => {
        const allowed = [...ofClass].filter(([variant]) => isAllowed(variant, index));
        return allowed.length > 0 ? Math.min(...allowed.map(([, seconds]) => seconds)) : 0;
      });
    const sum = (values: number[]) => values.reduce((a, b) => a + b, 0);

    for (const [label, change] of Object.entries(tables)) {
      const { compiled, chosen } = await choicesOf(source, task, change);
      const taken = timesWith((variant, index) => variant === chosen[index]);
      const overCompiled = sum(taken) / sum(timesWith((variant) => compiled.has(variant)));
      const overAll = sum(taken) / sum(timesWith(() => true));
      print(
        `\`${name}\` at ${eps} on ${adapter}`,
        label,
        String(compiled.size),
        chosen[taken.indexOf(Math.max(...taken))],
        held(overCompiled.toFixed(2), overCompiled <= MOST_RATIO),
        overAll.toFixed(2),
      );
    }
  }
}
