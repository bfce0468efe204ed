// The back end `auto`. It starts on the CPU at once, brings in a GPU when the run is long enough, and goes on without
// it if it fails or does not help.
import { byCode } from '../../codes/by-code.js';
import { messageOf, type Notify } from '../../errors.js';
import type { Backend, Outlook } from '../../trials/backend.js';
import type { Tally } from '../../trials/tally.js';
import type { Range, Task } from '../../trials/task.js';
import type { CpuBackend } from '../cpu/backend.js';
import type { Searchers } from '../searchers.js';
import { Referee } from './referee.js';
import { type Request, Sharing } from './sharing.js';

/**
 * Finding a GPU, compiling for it and trying it take up to 12 s of one core, and may gain nothing. So it is done only in
 * a run that is ten times that, counting all threads.
 */
const CORE_SECONDS_FOR_GPU = 120;

/** With a GPU, a range must be large enough to cut its slices from: each of these is about a quarter of a second. */
const WITH_GPU = { concurrency: 4, secondsPerRange: 1 };

export interface AutoOptions {
  threads: number;
  /** Resolves to nothing if there turns out to be no GPU. */
  openGpu(): Promise<Backend | undefined>;
  notify: Notify;
  /** For tests, which cannot wait for a long run: says when the GPU is wanted, and whether it helps. */
  referee?: Pick<Referee, keyof Referee>;
}

export class AutoBackend implements Backend, Searchers {
  private readonly referee: Pick<Referee, keyof Referee>;
  private hasSought = false;
  private isClosed = false;
  private gpu?: Backend;
  private sharing?: Sharing;
  /** The GPU's description, once it has counted some trials. */
  private helper?: string;
  private running = 0;
  private codes = 0;
  private readonly numberOf = byCode(() => {
    this.codes++;
    return this.codes;
  });
  /** For each code and kind of task that the GPU has been told of, whether it is ready. */
  private readonly readiness = byCode(() => new Map<string, boolean>());

  constructor(
    private readonly cpu: CpuBackend,
    private readonly options: AutoOptions,
  ) {
    this.referee = options.referee ?? new Referee();
  }

  get name(): string {
    return this.helper ? `${this.cpu.name}; webgpu` : this.cpu.name;
  }

  get device(): string {
    return this.helper ? `${this.cpu.device}; ${this.helper}` : this.cpu.device;
  }

  get concurrency(): number {
    return (this.gpu ? WITH_GPU : this.cpu).concurrency;
  }

  get secondsPerRange(): number {
    return (this.gpu ? WITH_GPU : this.cpu).secondsPerRange;
  }

  prepare(task: Task, signal?: AbortSignal): Promise<void> {
    return this.cpu.prepare(task, signal);
  }

  async run(task: Task, range: Range, signal?: AbortSignal, outlook?: Outlook): Promise<Tally> {
    // Splitting waits for the host between its decodes, so a GPU would add less than the thread that feeds it takes.
    if (task.kind === 'splitting') return this.cpu.run(task, range, signal);
    const key = `${this.numberOf(task.code)} ${kindOf(task)} ${task.kind === 'direct' ? task.eps : ''}`;
    if (!this.hasSought && this.isLongEnough(outlook)) void this.bringGpu();
    this.running++;
    try {
      if (this.sharing) return await this.sharing.run({ task, key, range, signal, outlook });
      const tally = await this.cpu.run(task, range, signal);
      this.referee.count(key, range.count, false);
      return tally;
    } finally {
      this.running--;
      if (this.running === 0) this.referee.pause();
    }
  }

  search: Searchers['search'] = (code, job, signal) => this.cpu.search(code, job, signal);

  design: Searchers['design'] = (code, job, signal) => this.cpu.design(code, job, signal);

  pilot: Searchers['pilot'] = (code, job, signal) => this.cpu.pilot(code, job, signal);

  failures: Searchers['failures'] = (code, job, signal) => this.cpu.failures(code, job, signal);

  get threads(): number {
    return this.cpu.threads;
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([this.releaseGpu(), this.cpu.close()]);
  }

  private isLongEnough(outlook?: Outlook): boolean {
    const { busySeconds, rate } = this.referee;
    const ahead = outlook && rate > 0 ? Math.min(outlook.seconds, outlook.trials / rate) : 0;
    return (busySeconds + ahead) * this.options.threads >= CORE_SECONDS_FOR_GPU;
  }

  private async bringGpu(): Promise<void> {
    this.hasSought = true;
    try {
      this.gpu = await this.options.openGpu();
    } catch (error) {
      if (!this.isClosed) this.noteFailure(error);
    }
    if (!this.gpu || this.isClosed) return this.releaseGpu();
    this.sharing = new Sharing(this.cpu, this.gpu, {
      admits: (request) => this.admits(request),
      outlookFor: ({ outlook }) => (this.referee.mayUpgrade ? outlook : undefined),
      onTrials: (request, trials, byGpu) => this.onTrials(request, trials, byGpu),
      onGpuFailure: (error) => this.onGpuFailure(error),
    });
  }

  /** The first time that the GPU could take a task, it is only told to get ready for it. */
  private admits({ task, key }: Request): boolean {
    if (!this.gpu || !this.referee.mayShare(key)) return false;
    const readiness = this.readiness(task.code);
    const kind = kindOf(task);
    if (!readiness.has(kind)) {
      readiness.set(kind, false);
      this.gpu.prepare(task).then(
        () => readiness.set(kind, true),
        (error: unknown) => this.onGpuFailure(error),
      );
    }
    return readiness.get(kind) === true;
  }

  private onTrials({ key }: Request, trials: number, byGpu: boolean): void {
    if (byGpu && this.gpu && !this.helper) {
      this.helper = this.gpu.device;
      this.options.notify(`webgpu joins in: ${this.helper}`);
    }
    this.referee.count(key, trials, this.sharing?.isGpuBusy ?? false);
    if (!this.gpu || !this.referee.isHarmful) return;
    this.options.notify('webgpu slows this run down, so the CPU goes on alone');
    void this.releaseGpu();
  }

  private onGpuFailure(error: unknown): void {
    if (!this.gpu) return;
    this.noteFailure(error);
    void this.releaseGpu();
  }

  private noteFailure(error: unknown): void {
    this.options.notify(`webgpu failed, so the CPU goes on alone: ${messageOf(error).split('\n')[0]}`);
  }

  private async releaseGpu(): Promise<void> {
    const { gpu } = this;
    this.gpu = undefined;
    this.sharing?.dropGpu();
    await gpu?.close().catch(() => undefined);
  }
}

const kindOf = (task: Task): string => (task.kind === 'direct' ? task.depth : task.kind);
