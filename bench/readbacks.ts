// Makes up for a device that computes nothing: each readback is replaced by a sample from the CPU, scaled to its batch.
import { AMBIGUITY, INACTIVATIONS, PEAK } from '../src/backends/counter-format.js';
import { counterArray, counterWords } from '../src/backends/counters.js';
import { type Counted, modeOf } from '../src/backends/webgpu/batch-kinds.js';
import { hasZones } from '../src/backends/webgpu/cuts.js';
import { Batch } from '../src/backends/webgpu/device/batch.js';
import { CLASS_FLOORS } from '../src/backends/webgpu/layout.js';
import type { Workload } from '../src/backends/webgpu/work.js';
import { ONE_REPEAT_IN, ZONES } from '../src/backends/zone-format.js';
import { range } from '../src/gf2/bits.js';
import type { Backend } from '../src/trials/backend.js';
import type { Task } from '../src/trials/kinds/index.js';
import { outcomeWord } from '../src/trials/outcomes.js';
import { survivorInactivations } from '../src/trials/replay.js';

/** The CPU back end does not report G for survivors, so the readable decoder finds it, on fewer trials. */
const SAMPLE = { replayed: 2 ** 7 };

/** About a second of one core at most. */
export const sampleSize = ({ code }: Task): number => (code.length > 2048 ? 2 ** 8 : 2 ** 14);

/** What a batch of this many trials would count. It must be a multiple of the sample. */
async function countedFor(cpu: Backend, task: Task, trials: number): Promise<Counted> {
  const sampled = sampleSize(task);
  const tally = await cpu.run(task, { start: 0, count: sampled });
  const counters = new Uint32Array(counterWords(task.code.length));
  const inactivations = counterArray(counters, INACTIVATIONS);
  const outcomes = new Uint32Array(tally.kind === 'survivor' ? trials : 0);
  if (tally.kind === 'direct') {
    const scaled = (counts: number[] = []) => counts.map((count) => (count * trials) / sampled);
    inactivations.set(scaled(tally.inactivations));
    counterArray(counters, AMBIGUITY).set(scaled(tally.ambiguity));
    counterArray(counters, PEAK).set(
      scaled(tally.peak ?? [0, (tally.ambiguity?.[0] ?? 0) - inactivations[0] * (sampled / trials)]),
    );
  } else if (tally.kind === 'survivor' && task.kind === 'survivor') {
    for (const t of range(SAMPLE.replayed)) inactivations[survivorInactivations(task, t)] += trials / SAMPLE.replayed;
    const each = tally.cells.flatMap(([weight, erased, count]) => new Array(count).fill(outcomeWord(weight, erased)));
    // An odd stride takes every outcome equally often, in no useful order.
    for (let t = 0; t < trials; t++) outcomes[t] = each[(t * 6151) % sampled];
  }
  const between = (floor: number, ceiling?: number) => inactivations.subarray(floor + 1, ceiling && ceiling + 1);
  const worklistLengths = CLASS_FLOORS.map((floor, i) =>
    between(floor, CLASS_FLOORS[i + 1]).reduce((a, b) => a + b, 0),
  );
  return { worklistLengths, zoneCounts: new Array(ZONES).fill(0), counters, outcomes };
}

/** For the time of `body`, batches of this task and size get the sample, and `onWork` sees what each submits. */
export async function withReadbacks<T>(
  sample: { cpu: Backend; task: Task; trials: number },
  onWork: (work: readonly Workload[]) => void,
  body: () => Promise<T>,
): Promise<T> {
  const counted = await countedFor(sample.cpu, sample.task, sample.trials);
  const { count } = Batch.prototype;
  Batch.prototype.count = async function (work, wantsOutcomes, goesOn) {
    await count.call(this, work, wantsOutcomes, goesOn);
    onWork(work);
    const isSort = work[0].dispatches[0].pipeline.label.startsWith('sort');
    // Where there are cuts, a tenth of the trials is taken to be repeated, which is the most that they allow.
    const repeatedShare = hasZones(this.task.code, modeOf(this.task)) ? 1 / ONE_REPEAT_IN : 0;
    const worklistLengths = counted.worklistLengths.map((length) => Math.ceil(length * (isSort ? 1 : repeatedShare)));
    return { ...counted, worklistLengths, counters: counted.counters.slice() };
  };
  return body().finally(() => {
    Batch.prototype.count = count;
  });
}
