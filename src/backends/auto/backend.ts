// The back end `auto`. It starts on the CPU at once, opens a GPU in the background when the run is long enough, and
// goes on without it if it fails or does not help.
import { byCode } from '../../codes/by-code.js';
import { messageOf, type Notify, oneLine } from '../../errors.js';
import type { Backend, Outlook } from '../../trials/backend.js';
import { kindOf, type Tally, type Task } from '../../trials/kinds/index.js';
import type { Range } from '../../trials/task.js';
import type { CpuBackend } from '../cpu/backend.js';
import { GpuUnusable } from '../unusable.js';
import { refusalOf } from '../webgpu/refusals.js';
import { Engine, type FinishedSlice } from './engine.js';
import { Referee } from './referee.js';
import { type SharedRange, Sharing } from './sharing.js';

/** Opening a GPU and compiling its first kernels take about this long, so it could not help a shorter run. */
const SECONDS_FOR_GPU = 2;

/** Until then, the CPU's rate is mostly the start of its threads, and any run would seem long. */
const SECONDS_TO_KNOW_RATE = 0.25;

/** With a GPU, a range must be large enough to cut its slices from: each of these is about a quarter of a second. */
const WITH_GPU = { concurrency: 4, secondsPerRange: 1 };

export interface AutoOptions {
  /** Resolves to nothing if there turns out to be no GPU. */
  openGpu(onNote: Notify): Promise<Backend | undefined>;
  notify: Notify;
  /** How long a run must be for the GPU to be opened. */
  secondsForGpu?: number;
  /** For tests on a real device, which must not depend on its speed. */
  newReferee?(): Pick<Referee, keyof Referee>;
}

/** How the GPU stands with one kind of task on one code. */
interface Standing {
  isReady: boolean;
  referee: Pick<Referee, keyof Referee>;
}

export class AutoBackend implements Backend {
  private readonly cpuEngine: Engine;
  private readonly sharing: Sharing;
  private readonly standings = byCode<Standing, string>(() => ({
    isReady: false,
    referee: this.options.newReferee?.() ?? new Referee(),
  }));
  private gpu?: Backend;
  /** The GPU's description, once it has counted some trials. */
  private helper?: string;
  /** Whether the GPU takes part in the latest task. */
  private isShared = false;
  private isPreparing = false;
  private hasSought = false;
  private hasNotedSlowness = false;
  private isClosed = false;

  constructor(
    readonly cpu: CpuBackend,
    private readonly options: AutoOptions,
  ) {
    this.cpuEngine = new Engine(cpu);
    this.sharing = new Sharing(this.cpuEngine, {
      admits: (task) => this.admits(task),
      mayUpgrade: (task) => this.standingOf(task).referee.mayUpgrade,
      onGpuSlice: (task, finished, isCounted) => this.onGpuSlice(task, finished, isCounted),
      onGpuFailure: (error) => this.onGpuFailure(error),
    });
  }

  get name(): string {
    return this.helper ? `${this.cpu.name}; webgpu` : this.cpu.name;
  }

  get device(): string {
    return this.helper ? `${this.cpu.device}; ${this.helper}` : this.cpu.device;
  }

  get concurrency(): number {
    return (this.isShared ? WITH_GPU : this.cpu).concurrency;
  }

  get secondsPerRange(): number {
    return (this.isShared ? WITH_GPU : this.cpu).secondsPerRange;
  }

  prepare(task: Task, signal?: AbortSignal): Promise<void> {
    this.isShared = this.admits(task);
    return this.cpu.prepare(task, signal);
  }

  run(task: Task, range: Range, signal?: AbortSignal, outlook?: Outlook): Promise<Tally> {
    const request = { task, range, signal, outlook };
    if (!this.hasSought && suitsGpu(task) && this.isLongEnough(request)) void this.bringGpu();
    this.getGpuReady(task);
    this.isShared = this.admits(task);
    return this.sharing.run(request);
  }

  async close(): Promise<void> {
    this.isClosed = true;
    await Promise.all([this.releaseGpu(), this.cpu.close()]);
  }

  private isLongEnough(request: SharedRange): boolean {
    const { busySeconds } = this.cpuEngine;
    const ahead = busySeconds >= SECONDS_TO_KNOW_RATE ? this.sharing.secondsLeft(request) : 0;
    return busySeconds + (ahead ?? 0) >= (this.options.secondsForGpu ?? SECONDS_FOR_GPU);
  }

  private async bringGpu(): Promise<void> {
    this.hasSought = true;
    try {
      this.gpu = await this.options.openGpu(this.options.notify);
    } catch (error) {
      if (!this.isClosed) this.noteFailure(error);
    }
    if (this.isClosed) await this.releaseGpu();
    else if (this.gpu) this.sharing.setGpu(new Engine(this.gpu));
  }

  /** It gets ready for one task at a time, so that it does not fall behind in a sweep over many codes. */
  private getGpuReady(task: Task): void {
    const standing = this.standingOf(task);
    if (!this.gpu || standing.isReady || this.isPreparing || !suitsGpu(task)) return;
    this.isPreparing = true;
    const onReady = () => {
      standing.isReady = true;
      this.isPreparing = false;
    };
    this.gpu.prepare(task).then(onReady, (error: unknown) => this.onGpuFailure(error));
  }

  private standingOf(task: Task): Standing {
    return this.standings(task.code, [task.kind, ...(kindOf(task).work?.(task) ?? [])].join());
  }

  private admits(task: Task): boolean {
    const { isReady, referee } = this.standingOf(task);
    return this.gpu !== undefined && suitsGpu(task) && isReady && referee.isWorthHaving;
  }

  private onGpuSlice(task: Task, { tally, seconds, showsSpeed }: FinishedSlice, isCounted: boolean): void {
    if (isCounted && !this.helper) {
      this.helper = this.gpu?.device;
      this.options.notify(`webgpu joins in: ${this.helper}`);
    }
    const { referee } = this.standingOf(task);
    const cpuSeconds = this.cpuEngine.secondsFor(task, tally.trials);
    if (!showsSpeed || cpuSeconds === undefined || !referee.isWorthHaving) return;
    referee.count(seconds, cpuSeconds * this.cpu.threads);
    if (referee.isWorthHaving || this.hasNotedSlowness) return;
    this.hasNotedSlowness = true;
    this.options.notify(
      `webgpu does less than one CPU thread on ${task.code.name}, so the CPU goes on alone there. ` +
        'becsim devices --test compares the two',
    );
  }

  private onGpuFailure(error: unknown): void {
    if (!this.gpu) return;
    this.noteFailure(error);
    void this.releaseGpu();
  }

  private noteFailure(error: unknown): void {
    const cause = oneLine(messageOf(error));
    this.options.notify(error instanceof GpuUnusable ? cause : `webgpu failed, so the CPU goes on alone: ${cause}`);
  }

  private async releaseGpu(): Promise<void> {
    const { gpu } = this;
    this.gpu = undefined;
    this.sharing.setGpu(undefined);
    await gpu?.close().catch(() => undefined);
  }
}

const suitsGpu = (task: Task): boolean => !refusalOf(task);
