// Shares ranges between the CPU and a GPU. Each takes the next slice when it has room, of a size that suits its own
// measured speed. A slice has the same tally anywhere, so the CPU can always do again what the GPU has not delivered.
import { now, type Outlook } from '../../trials/backend.js';
import { addTallies, emptyTally, type Tally, type Task } from '../../trials/kinds/index.js';
import { endOf, type Range } from '../../trials/task.js';
import type { Engine, FinishedSlice } from './engine.js';

/** The CPU starts on a slice that the GPU has had for this many times its usual time, as other ranges wait for it. */
const OVERDUE_FACTOR = 2;

/** A remainder of less than half a slice goes with the slice before it. */
const LARGEST_SLICE_FACTOR = 1.5;

/** A range that is being cut into slices. */
export interface SharedRange {
  task: Task;
  range: Range;
  signal?: AbortSignal;
  outlook?: Outlook;
}

interface Job extends SharedRange {
  /** The first trial that is in no slice yet, and the tally of the slices that are done. */
  next: number;
  tally: Tally;
  /** Set if this job is the CPU's repeat of a slice that the GPU took. */
  repeats?: Slice;
  resolve(tally: Tally): void;
  reject(error: unknown): void;
}

interface Slice {
  job: Job;
  range: Range;
  isDone: boolean;
}

export interface Supervisor {
  /** Whether the GPU may take slices of this task now, and whether it may compile faster kernels for it. */
  admits(task: Task): boolean;
  mayUpgrade(task: Task): boolean;
  /** `isCounted` is false if the CPU finished the slice first. */
  onGpuSlice(task: Task, finished: FinishedSlice, isCounted: boolean): void;
  onGpuFailure(error: unknown): void;
}

export class Sharing {
  private gpu?: Engine;
  private waiting: Job[] = [];
  /** The slices that only the GPU has in hand, and the time at which the CPU starts on each too. */
  private readonly due = new Map<Slice, number>();

  constructor(
    private readonly cpu: Engine,
    private readonly supervisor: Supervisor,
  ) {}

  run(request: SharedRange): Promise<Tally> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ ...request, next: request.range.start, tally: emptyTally(request.task), resolve, reject });
      this.handOut();
    });
  }

  /** Without a GPU, the CPU takes over whatever the last one had in hand. */
  setGpu(gpu?: Engine): void {
    for (const slice of this.due.keys()) this.repeat(slice);
    this.gpu = gpu;
    this.handOut();
  }

  /** About how much longer the request's task would run on the CPU alone, if that can be told. */
  secondsLeft({ task, outlook }: SharedRange): number | undefined {
    const forTrials = outlook && this.cpu.secondsFor(task, outlook.trials);
    return outlook && forTrials !== undefined ? Math.min(forTrials, outlook.seconds) : undefined;
  }

  /** Gives slices to whoever has room. */
  private handOut(): void {
    for (const job of this.waiting) if (job.signal?.aborted) job.reject(job.signal.reason);
    this.waiting = this.waiting.filter((job) => !job.signal?.aborted && !job.repeats?.isDone);

    while (this.gpu?.hasRoom) {
      const job = this.waiting.find((each) => !each.repeats && this.supervisor.admits(each.task));
      if (!job) break;
      void this.runOnGpu(this.gpu, this.cut(job, this.gpu));
    }
    while (this.cpu.hasRoom) {
      // With nothing else to do, the CPU races the GPU for its slices, so that a slow GPU never holds up the end.
      for (const [slice, due] of this.due) if (this.waiting.length === 0 || now() >= due) this.repeat(slice);
      if (this.waiting.length === 0) break;
      void this.runOnCpu(this.cut(this.waiting[0], this.cpu));
    }
  }

  /** The next slice of a job. */
  private cut(job: Job, engine: Engine): Slice {
    const { count } = engine.paceFor(job.task);
    const left = endOf(job.range) - job.next;
    const range = { start: job.next, count: left < LARGEST_SLICE_FACTOR * count ? left : count };
    job.next = endOf(range);
    if (range.count === left) this.waiting = this.waiting.filter((other) => other !== job);
    return { job, range, isDone: false };
  }

  private async runOnCpu(slice: Slice): Promise<void> {
    const { task, signal, reject } = slice.job;
    await this.cpu.run(task, slice.range, signal).then(({ tally }) => this.finish(slice, tally), reject);
    this.handOut();
  }

  private async runOnGpu(gpu: Engine, slice: Slice): Promise<void> {
    const { supervisor } = this;
    const { task, signal, outlook, reject } = slice.job;
    // Near the end of a run, the CPU does not wait for as long.
    const patience = Math.min(OVERDUE_FACTOR * gpu.backend.secondsPerRange, this.secondsLeft(slice.job) ?? 0);
    this.due.set(slice, now() + patience);
    try {
      const finished = await gpu.run(task, slice.range, signal, supervisor.mayUpgrade(task) ? outlook : undefined);
      if (gpu === this.gpu) supervisor.onGpuSlice(task, finished, !slice.isDone);
      this.finish(slice, finished.tally);
    } catch (error) {
      if (signal?.aborted) reject(error);
      else if (gpu === this.gpu) supervisor.onGpuFailure(error);
    }
    this.due.delete(slice);
    this.handOut();
  }

  /** The first answer for a slice counts. */
  private finish(slice: Slice, tally: Tally): void {
    if (slice.isDone) return;
    slice.isDone = true;
    const { job } = slice;
    job.tally = addTallies(job.tally, tally);
    if (job.tally.trials === job.range.count) job.resolve(job.tally);
  }

  private repeat(slice: Slice): void {
    const { job, range } = slice;
    this.due.delete(slice);
    if (job.signal?.aborted) return job.reject(job.signal.reason);
    const resolve = (tally: Tally) => this.finish(slice, tally);
    this.waiting.unshift({ ...job, range, next: range.start, tally: emptyTally(job.task), repeats: slice, resolve });
  }
}
