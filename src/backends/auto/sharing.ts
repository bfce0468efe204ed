// Shares ranges between the CPU and a GPU. Each takes the next slice when it has room, of a size that suits its own
// measured speed. A slice has the same tally anywhere, so the CPU can always do again what the GPU has not delivered.
import { type Backend, now, type Outlook } from '../../trials/backend.js';
import { Pace } from '../../trials/pace.js';
import { addTallies, emptyTally, type Tally } from '../../trials/tally.js';
import { endOf, type Range, type Task } from '../../trials/task.js';

/** A slice takes the GPU well under a second. After this long the CPU starts on it too, as other ranges wait for it. */
const OVERDUE_SECONDS = 1.5;

/** A range that is being cut into slices. */
export interface Request {
  task: Task;
  /** Tasks with the same key cost the same for each trial. */
  key: string;
  range: Range;
  signal?: AbortSignal;
  outlook?: Outlook;
}

interface Job extends Request {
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
  began: number;
  isRepeated: boolean;
  isDone: boolean;
}

/** A back end, with the slices that it has in hand. */
class Engine {
  readonly slices = new Set<Slice>();
  private readonly paces = new Map<string, Pace>();

  constructor(readonly backend: Backend) {}

  get hasRoom(): boolean {
    return this.slices.size < this.backend.concurrency;
  }

  paceFor({ task, key }: Job): Pace {
    const pace = this.paces.get(key) ?? new Pace(task, this.backend);
    this.paces.set(key, pace);
    return pace;
  }
}

export interface Supervisor {
  /** Whether the GPU may take slices of this request now, and with what outlook. */
  admits(request: Request): boolean;
  outlookFor(request: Request): Outlook | undefined;
  onTrials(request: Request, trials: number, byGpu: boolean): void;
  onGpuFailure(error: unknown): void;
}

export class Sharing {
  private readonly cpu: Engine;
  private gpu?: Engine;
  private waiting: Job[] = [];

  constructor(
    cpu: Backend,
    gpu: Backend,
    private readonly supervisor: Supervisor,
  ) {
    this.cpu = new Engine(cpu);
    this.gpu = new Engine(gpu);
  }

  get isGpuBusy(): boolean {
    return (this.gpu?.slices.size ?? 0) > 0;
  }

  run(request: Request): Promise<Tally> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ ...request, next: request.range.start, tally: emptyTally(request.task), resolve, reject });
      this.handOut();
    });
  }

  /** The CPU takes over whatever the GPU has in hand. */
  dropGpu(): void {
    for (const slice of this.gpu?.slices ?? []) this.repeat(slice);
    this.gpu = undefined;
    this.handOut();
  }

  /** Gives slices to whoever has room. */
  handOut(): void {
    for (const job of this.waiting) if (job.signal?.aborted) job.reject(job.signal.reason);
    this.waiting = this.waiting.filter((job) => !job.signal?.aborted && !job.repeats?.isDone);

    while (this.gpu?.hasRoom) {
      const job = this.waiting.find((each) => !each.repeats && this.supervisor.admits(each));
      if (!job) break;
      this.start(this.gpu, job);
    }
    while (this.cpu.hasRoom) {
      // With nothing else to do, the CPU races the GPU for its slices, so that a slow GPU never holds up the end.
      const isWanted = (slice: Slice) => this.waiting.length === 0 || now() - slice.began > OVERDUE_SECONDS;
      for (const slice of [...(this.gpu?.slices ?? [])].filter(isWanted)) this.repeat(slice);
      if (this.waiting.length === 0) break;
      this.start(this.cpu, this.waiting[0]);
    }
  }

  private start(engine: Engine, job: Job): void {
    const pace = engine.paceFor(job);
    const left = endOf(job.range) - job.next;
    // A small remainder goes with the slice before it.
    const range = { start: job.next, count: left < 1.5 * pace.count ? left : pace.count };
    job.next = endOf(range);
    if (range.count === left) this.waiting = this.waiting.filter((other) => other !== job);

    const slice: Slice = { job, range, began: now(), isRepeated: false, isDone: false };
    const isGpu = engine !== this.cpu;
    engine.slices.add(slice);
    const succeed = (tally: Tally) => {
      pace.observe(range.count, now() - slice.began);
      this.finish(slice, tally, isGpu);
    };
    const fail = (error: unknown) => {
      if (!isGpu || job.signal?.aborted) job.reject(error);
      else if (engine === this.gpu) this.supervisor.onGpuFailure(error);
    };
    void engine.backend
      .run(job.task, range, job.signal, this.supervisor.outlookFor(job))
      .then(succeed, fail)
      .finally(() => {
        engine.slices.delete(slice);
        this.handOut();
      });
  }

  /** The first answer for a slice counts. */
  private finish(slice: Slice, tally: Tally, byGpu: boolean): void {
    if (slice.isDone) return;
    slice.isDone = true;
    const { job } = slice;
    job.tally = addTallies(job.tally, tally);
    if (job.tally.trials === job.range.count) job.resolve(job.tally);
    if (!job.repeats) this.supervisor.onTrials(job, tally.trials, byGpu);
  }

  private repeat(slice: Slice): void {
    const { job, range } = slice;
    if (slice.isRepeated || slice.isDone || job.signal?.aborted) return;
    slice.isRepeated = true;
    const resolve = (tally: Tally) => this.finish(slice, tally, false);
    this.waiting.unshift({ ...job, range, next: range.start, tally: emptyTally(job.task), repeats: slice, resolve });
  }
}
