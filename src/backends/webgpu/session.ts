// Runs batches on one device: picks a decoder for each class of G, and has it checked before its counts are used.
import { byCode } from '../../codes/by-code.js';
import type { Code } from '../../codes/code.js';
import type { Notify } from '../../errors.js';
import type { Outlook } from '../../trials/backend.js';
import type { Tally } from '../../trials/kinds/index.js';
import type { RevealTask } from '../../trials/kinds/reveals.js';
import type { Range } from '../../trials/task.js';
import type { GraphCounts, GraphTask } from '../graph.js';
import { Audits, sampleSize } from './audits.js';
import { batchKindOf, modeOf, needsOnlySort, type ResultOf, type ScBatchTask } from './batch-kinds.js';
import type { Clock } from './clock.js';
import { Cuts } from './cuts.js';
import { Allowance } from './device/allowance.js';
import { Batch } from './device/batch.js';
import { BatchBuffers } from './device/encode.js';
import type { Gpu } from './device/gpu.js';
import type { Limits } from './device/limits.js';
import { Memory } from './device/memory.js';
import { type Assignment, classesOf, decodeAll } from './run-batch.js';
import { sort } from './sort.js';
import { GraphRunner } from './sparse/run.js';
import { timeDecoder } from './timing.js';
import { Turns } from './turns.js';
import { Upgrades } from './upgrades.js';
import { costTable, type Variant } from './variants.js';
import type { Mode } from './work.js';

export interface SessionOptions {
  clock: Clock;
  /** Whether trials can go on while the device compiles. If not, the clock stops for that. */
  compilesInBackground: boolean;
  /** Is told of each variant that the device will not compile. */
  onNote?: Notify;
  /**
   * For tests and benchmarks: the variants to compile at once, besides the first. No others are compiled then, and the
   * table of costs chooses among them.
   */
  variants?(all: readonly Variant[], code: Code): Variant[];
  /** For the benchmark of the choice among variants. */
  costTable?: typeof costTable;
  /** These two are for tests, and for the benchmark of a device that computes nothing. */
  firstScratchWords?: number;
  audits?: Pick<Audits, 'sort' | 'decoder'>;
}

/** Enough trials to meet the common classes, so that their kernels are ready before the clock starts. */
const FIRST_LOOK = 1024;

export class Session {
  memory: Memory;
  private allowance: Allowance;
  private idle: BatchBuffers[] = [];
  private readonly audits: Pick<Audits, 'sort' | 'decoder'>;
  private readonly upgradesOf = byCode((code, mode: Mode) => this.firstDecoders(code, mode));
  private readonly looked = byCode(() => new Set<Mode>());
  private readonly cuts = byCode<Cuts, string>(() => new Cuts());
  private readonly graphs = new GraphRunner();
  private readonly turns = new Turns();
  private isUpgrading = false;
  private lastFinish = 0;

  constructor(
    readonly gpu: Gpu,
    limits: Limits,
    private readonly options: SessionOptions,
  ) {
    this.allowance = new Allowance(limits.scratchWords, options.firstScratchWords);
    this.memory = new Memory(gpu, { ...limits, scratchWords: this.allowance.words });
    this.audits = options.audits ?? new Audits();
  }

  /** Starts again with smaller buffers, for good. The batches that are under way fail. */
  limitTo(limits: Limits): void {
    this.allowance = new Allowance(limits.scratchWords, limits.scratchWords);
    this.replaceMemory(limits);
  }

  /** Takes more or less memory from now on, if the time of this batch speaks for that. */
  async fitMemory(code: Code, subject: string, batch: { trials: number; seconds: number }): Promise<void> {
    this.allowance.learn(code, subject, { ...batch, words: this.memory.mostScratchWords });
    const isStale = () => this.allowance.words !== this.memory.limits.scratchWords;
    if (!isStale()) return;
    await this.turns.alone(async () => {
      if (isStale()) this.replaceMemory({ ...this.memory.limits, scratchWords: this.allowance.words });
    });
  }

  private replaceMemory(limits: Limits): void {
    this.memory.release();
    this.memory = new Memory(this.gpu, limits);
    this.idle = [];
  }

  /** Compiles and checks what the first trials need, without decoding them all. */
  async prepare(task: ScBatchTask): Promise<void> {
    const looked = this.looked(task.code);
    if (looked.has(modeOf(task))) return;
    // Where the clock stops for compiling, a kernel may as well wait until a trial needs it.
    const count = this.options.compilesInBackground ? FIRST_LOOK : 1;
    const range = { start: 0, count: Math.min(count, this.memory.limits.batchTrials) };
    await this.inTurn((buffers) => this.sortAndPlan(buffers, task, range));
    looked.add(modeOf(task));
  }

  async run<T extends ScBatchTask>(task: T, range: Range, outlook?: Outlook): Promise<ResultOf<T>> {
    const { clock, compilesInBackground, variants } = this.options;
    const upgrades = await this.upgradesFor(task);
    const wantsTimes = () => !variants && upgrades?.wantsTimes(range.count);
    if (upgrades && wantsTimes()) {
      const time = (buffers: BatchBuffers) => this.timeVariants(new Batch(buffers, task, range), upgrades);
      // The batch before may have timed them while this one waited for its turn.
      await this.turns.alone(async () => wantsTimes() && clock.stoppedFor(() => this.withBuffers(time)));
    }
    return this.inTurn(async (buffers) => {
      const upgraded = upgrades && outlook && this.upgrade(upgrades, outlook);
      if (!compilesInBackground) await upgraded;

      const began = clock.read();
      const { batch, sorted, assignments } = await this.sortAndPlan(buffers, task, range);
      const decoded = assignments.length > 0 ? await decodeAll(batch, assignments) : undefined;
      if (decoded) this.cutsFor(task).learn(sorted.zoneCounts, decoded.zoneCounts);
      // Batches overlap, and each second is counted for only one of them.
      const seconds = clock.read() - Math.max(began, this.lastFinish);
      this.lastFinish = clock.read();
      upgrades?.record({ trials: range.count, classes: classesOf(batch, sorted) }, seconds);
      return batchKindOf(task).result(task, range, sorted, decoded ?? sorted);
    });
  }

  /** The batches of these kernels keep their scratch, so they take turns. */
  runOnGraph(task: GraphTask, range: Range): Promise<GraphCounts> {
    return this.alone(async (buffers) => {
      await this.options.clock.stoppedFor(() => this.graphs.prepare(buffers, task));
      return this.graphs.run(buffers, task, range);
    });
  }

  prepareGraph(task: GraphTask): Promise<void> {
    return this.alone((buffers) => this.options.clock.stoppedFor(() => this.graphs.prepare(buffers, task)));
  }

  runReveals(task: RevealTask, range: Range): Promise<Tally> {
    return this.alone(async (buffers) => {
      await this.options.clock.stoppedFor(() => this.graphs.prepareReveals(buffers, task));
      return this.graphs.reveal(buffers, task, range);
    });
  }

  private alone<T>(work: (buffers: BatchBuffers) => Promise<T>): Promise<T> {
    return this.turns.alone(() => this.withBuffers(work));
  }

  /** Cuts only ever move on, so each ε has its own. */
  private cutsFor(task: ScBatchTask): Cuts {
    return this.cuts(task.code, String('eps' in task && task.eps));
  }

  private async upgradesFor(task: ScBatchTask): Promise<Upgrades | undefined> {
    return needsOnlySort(task) ? undefined : this.upgradesOf(task.code, modeOf(task));
  }

  private async firstDecoders(code: Code, mode: Mode): Promise<Upgrades> {
    const table = (this.options.costTable ?? costTable)(code, mode, this.memory.limits.sharingCost);
    const upgrades = new Upgrades(table, this.options.onNote);
    const [first, ...others] = upgrades.untried;
    for (const variant of [first, ...(this.options.variants?.(others, code) ?? [])]) {
      await this.options.clock.besideTrials(() => upgrades.compile(this.gpu, variant));
    }
    return upgrades;
  }

  private async upgrade(upgrades: Upgrades, outlook: Outlook): Promise<void> {
    if (this.isUpgrading || this.options.variants) return;
    this.isUpgrading = true;
    try {
      for (let next = upgrades.next(outlook); next; next = upgrades.next(outlook)) {
        const variant = next;
        await this.compiling(() => upgrades.compile(this.gpu, variant));
      }
    } catch {
      // The device has failed. So will the next batch, and that is where it is handled.
    } finally {
      this.isUpgrading = false;
    }
  }

  private async sortAndPlan(buffers: BatchBuffers, task: ScBatchTask, range: Range) {
    const upgrades = await this.upgradesFor(task);
    const sample = { start: range.start, count: Math.min(range.count, sampleSize(task.code)) };
    // Beside a code's first decoder, even the plain sort takes no time to speak of.
    const style = upgrades?.isAtStart ? 'plain' : 'tuned';
    await this.compiling(() => this.audits.sort(new Batch(buffers, task, sample), style));
    const batch = new Batch(buffers, task, range);
    const sorted = await sort(batch, style);
    const assignments: Assignment[] = [];
    for (const [index, enlisted] of classesOf(batch, sorted, this.cutsFor(batch.task)).entries()) {
      if (!upgrades || enlisted.count === 0) continue;
      const decoder = upgrades.decoderOf(upgrades.ranking.best(index, enlisted.widest));
      await this.compiling(() => this.audits.decoder(batch, decoder, index, enlisted));
      assignments.push({ enlisted, decoder, work: await decoder(enlisted, batch.memory.limits) });
    }
    return { batch, sorted, assignments };
  }

  /** Sorts the batch, and times on each of its classes the variants that the ranking asks for. */
  private async timeVariants(batch: Batch, upgrades: Upgrades): Promise<void> {
    const sorted = await sort(batch, 'tuned');
    for (const [index, enlisted] of classesOf(batch, sorted, this.cutsFor(batch.task)).entries()) {
      const times = new Map<Variant, number>();
      for (const variant of upgrades.ranking.toTime(index, enlisted, upgrades.seconds)) {
        const decoder = upgrades.decoderOf(variant);
        // Some drivers finish compiling at a kernel's first use, which must not be timed.
        await this.audits.decoder(batch, decoder, index, enlisted);
        times.set(variant, await timeDecoder(batch, decoder, enlisted));
      }
      if (times.size > 0) upgrades.ranking.record(index, enlisted, upgrades.seconds, times);
    }
  }

  /** For work that may compile a kernel. So may a check, as some drivers finish compiling at a kernel's first use. */
  private compiling<T>(work: () => Promise<T>): Promise<T> {
    const { clock, compilesInBackground } = this.options;
    return compilesInBackground ? clock.besideTrials(work) : clock.stoppedFor(work);
  }

  /** Where the clock stops for compiling, batches take turns, so that none runs while it stands still. */
  private inTurn<T>(work: (buffers: BatchBuffers) => Promise<T>): Promise<T> {
    const job = () => this.withBuffers(work);
    return this.options.compilesInBackground ? this.turns.beside(job) : this.turns.alone(job);
  }

  private async withBuffers<T>(work: (buffers: BatchBuffers) => Promise<T>): Promise<T> {
    const buffers = this.idle.pop() ?? new BatchBuffers(this.memory);
    const result = await work(buffers);
    // After a failure their state is unknown, so they are not used again.
    if (buffers.memory === this.memory) this.idle.push(buffers);
    return result;
  }
}
