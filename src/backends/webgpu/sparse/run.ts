// Runs batches on a code's own checks. Drivers miscompile, so the first counts must match those of the CPU's kernel.
import { byCode } from '../../../codes/by-code.js';
import { popcount, range } from '../../../gf2/bits.js';
import { type RevealedTally, type RevealTask, smallOf } from '../../../trials/kinds/reveals.js';
import type { Range } from '../../../trials/task.js';
import { trimmed } from '../../counters.js';
import { LocalKernel } from '../../cpu/local-kernel.js';
import { checkedCounts, type GraphCounts, type GraphTask } from '../../graph.js';
import { requirePassed, sourceKey } from '../audits.js';
import type { BatchBuffers } from '../device/encode.js';
import type { Limits } from '../device/limits.js';
import { sourceWordsOf } from '../rows.js';
import { flagWordsOf, GraphBatch } from './batch.js';
import { followChains, mostChains } from './chains.js';
import type { Solved } from './group.js';
import { BUNDLE, deviceGraphOf, UNSOLVED } from './layout.js';
import { peel } from './peel.js';
import { solveStuck, stuckTrials } from './stuck.js';
import { findSurvivors, mostSurvivors } from './survivors.js';

/** Enough for a short code away from its threshold. Later batches go by the one before. */
const FIRST_LAPS = 16;

/** A check takes this many columns in all, which the CPU does in a few milliseconds unless it has to inactivate. */
const CHECKED_COLUMNS = 2 ** 17;

/** The flags may take this share of the scratch memory. That is threads enough for any GPU. */
const FLAGS_SHARE = 1 / 4;

interface RevealKernels<T extends RevealTask> {
  mostTrials(task: T, limits: Limits): number;
  /** `onCpu` does a trial that does not fit. */
  run(buffers: BatchBuffers, task: T, trials: Range, onCpu: (trial: number) => RevealedTally): Promise<RevealedTally>;
}

const REVEAL_KERNELS: Record<RevealTask['kind'], RevealKernels<RevealTask>> = {
  stopping: { mostTrials: mostChains, run: followChains },
  survivor: { mostTrials: mostSurvivors, run: findSurvivors },
};

export const mostReveals = (task: RevealTask, limits: Limits): number =>
  REVEAL_KERNELS[task.kind].mostTrials(task, limits);

export function mostGraphTrials(task: GraphTask, { batchTrials, scratchWords }: Limits): number {
  const wordsEach = flagWordsOf(task) + BUNDLE * sourceWordsOf(task);
  const bundles = Math.max(1, Math.floor((FLAGS_SHARE * scratchWords) / wordsEach));
  return Math.min(batchTrials, BUNDLE * bundles);
}

export class GraphRunner {
  private readonly cpu = new LocalKernel();
  private readonly laps = byCode<{ count: number }, string>(() => ({ count: FIRST_LAPS }));
  private readonly passed = byCode(() => new Set<string>());
  private readonly trusted = byCode(() => new Set<GPUComputePipeline>());

  /** The benchmark of a device that computes nothing turns the checks off. */
  constructor(private readonly options = { checksCounts: true }) {}

  /** Compiles the kernels that the task needs, and checks them on its first trials. */
  async prepare(buffers: BatchBuffers, task: GraphTask): Promise<void> {
    const key = `${task.peeling} ${task.findsAmbiguity} ${task.bits} ${sourceKey(task)}`;
    if (this.passed(task.code).has(key)) return;
    const sample = { start: 0, count: Math.min(this.sampleSize(task), task.listed?.trials.length ?? Infinity) };
    const counts = await this.run(buffers, task, sample);
    requirePassed(task.code, JSON.stringify(counts) === JSON.stringify(this.cpu.onGraph(task, sample)));
    this.passed(task.code).add(key);
  }

  async prepareReveals(buffers: BatchBuffers, task: RevealTask): Promise<void> {
    const key = `${task.kind} ${smallOf(task)}`;
    if (this.passed(task.code).has(key)) return;
    const count = Math.max(1, Math.min(this.sampleSize(task), mostReveals(task, buffers.memory.limits)));
    const tally = await this.reveal(buffers, task, { start: 0, count });
    requirePassed(task.code, JSON.stringify(tally) === JSON.stringify(this.cpu.reveal(task, { start: 0, count })));
    this.passed(task.code).add(key);
  }

  reveal(buffers: BatchBuffers, task: RevealTask, trials: Range): Promise<RevealedTally> {
    return REVEAL_KERNELS[task.kind].run(buffers, task, trials, (start) => this.cpu.reveal(task, { start, count: 1 }));
  }

  async run(buffers: BatchBuffers, task: GraphTask, trials: Range): Promise<GraphCounts> {
    const batch = new GraphBatch(buffers, task, trials);
    const expected = this.laps(task.code, `${task.peeling} ${task.eps}`);
    const { decoded, iterations, unknown, laps } = await peel(batch, expected.count);
    expected.count = laps + Math.ceil(laps / 4);

    const stuck = trials.count - decoded.reduce((sum, word) => sum + popcount(word), 0);
    const ambiguity = new Uint32Array(batch.graph.columns + 1).fill(trials.count - stuck, 0, 1);
    const ofMap = new Uint32Array(task.code.n + 1);
    if (task.findsAmbiguity && stuck > 0) {
      const solved = await this.solve(batch, stuckTrials(decoded, trials.count));
      for (let i = 0; i < stuck; i++) {
        ambiguity[solved.outcomes[i]]++;
        ofMap[solved.unknown[i]] += Math.min(1, solved.outcomes[i]);
      }
    }
    const counts = { stuck, iterations: trimmed(iterations), ambiguity: trimmed(ambiguity) };
    const ofTask = { ...task, n: task.code.n };
    return checkedCounts(ofTask, counts, [...unknown, ofMap], trials.count);
  }

  private async solve(batch: GraphBatch, trials: Uint32Array): Promise<Solved> {
    const { task } = batch;
    const found = await solveStuck(batch, trials);
    const { outcomes, unknown } = found;
    const onCpu = (i: number): number[] => {
      const counts = this.cpu.onGraph(task, { start: batch.range.start + trials[i], count: 1 });
      return [(counts.ambiguity?.length ?? 0) - 1, counts.unknown?.map?.[0] ?? 0];
    };
    // The first trials of a task need not have been stuck, and later ones may need kernels for more variables.
    const trusted = this.trusted(task.code);
    if (this.options.checksCounts && [...batch.used].some((kernel) => !trusted.has(kernel))) {
      const solved = range(trials.length).filter((i) => outcomes[i] !== UNSOLVED);
      // Only trials that fail go through the kernels for bits.
      const failed = task.bits ? solved.filter((i) => outcomes[i] > 0) : [];
      const sample = [solved, failed].flatMap((some) => some.slice(0, this.sampleSize(task) / 2 + 1));
      requirePassed(
        task.code,
        sample.every((i) => [outcomes[i], unknown[i]].join() === onCpu(i).join()),
      );
      if (sample.length > 0) for (const kernel of batch.used) trusted.add(kernel);
    }
    for (let i = outcomes.indexOf(UNSOLVED); i >= 0; i = outcomes.indexOf(UNSOLVED, i + 1))
      [outcomes[i], unknown[i]] = onCpu(i);
    return found;
  }

  private sampleSize({ code }: GraphTask | RevealTask): number {
    return Math.min(2 * BUNDLE, Math.ceil(CHECKED_COLUMNS / deviceGraphOf(code).columns));
  }
}
