// The back end that the visitor has chosen, and how its CPU and its GPU are doing.
import type { DeviceSource } from '../../src/backends/webgpu/device/source.js';
import { messageOf } from '../../src/errors.js';
import { browserPlatform } from '../../src/platform/browser.js';
import { openCpu } from '../../src/platform/choose.js';
import type { Backend } from '../../src/trials/backend.js';
import type { Plan } from '../compare/settings.js';
import { Meter } from './meter.js';

type Choice = Plan['backend'];

export interface DeviceStatus {
  name: string;
  /** Trials a second, or 0 before the first. */
  rate: number;
  /** What it is doing, or why it does nothing. */
  remark: string;
}

/** The kinds of task in the order in which their rates are shown: that of the first figure comes first. */
const KINDS = ['survivor', 'stopping', 'direct'];

const platform = browserPlatform();
const adapter: Promise<DeviceSource | undefined> = platform.device().catch(() => undefined);

/** How long to wait for the browser: before the CPU starts without a GPU, and before a GPU that was asked for is given up. */
const PATIENCE_MS = { adapter: 1000, device: 10_000 };

const LATE = 'late';

function orLate<T>(answer: Promise<T>, milliseconds: number): Promise<T | typeof LATE> {
  return Promise.race([answer, new Promise<typeof LATE>((resolve) => setTimeout(resolve, milliseconds, LATE))]);
}

export class Devices {
  private choice?: Choice;
  private opened?: Promise<Backend>;
  private meters: Record<'cpu' | 'gpu', Meter>;
  private gpuName = '';
  private gpuRemark = '';

  constructor(private readonly onChange: () => void) {
    this.meters = this.newMeters();
  }

  status(): Record<'cpu' | 'gpu', DeviceStatus> {
    const { cpu, gpu } = this.meters;
    const kindOn = (meter: Meter) => KINDS.find((each) => meter.rate(each) > 0);
    const kind = kindOn(gpu) ?? kindOn(cpu) ?? '';
    const threads = `${platform.cores} ${platform.cores === 1 ? 'thread' : 'threads'} of WebAssembly`;
    return {
      cpu: { name: threads, rate: cpu.rate(kind), remark: '' },
      gpu: {
        name: this.gpuName,
        rate: gpu.rate(kind),
        remark: gpu.isCompiling ? 'compiling kernels…' : this.gpuRemark,
      },
    };
  }

  /** Trials a second of this kind. It is 0 unless the GPU is at work. */
  gpuRate(kind: string): number {
    return this.gpuRemark === '' ? this.meters.gpu.rate(kind) : 0;
  }

  backendFor(choice: Choice): Promise<Backend> {
    if (choice !== this.choice || !this.opened) {
      this.choice = choice;
      this.opened = this.replace(this.open(choice).catch((error: unknown) => this.standIn(error)));
    }
    return this.opened;
  }

  /** Counts are the same on every back end, so the CPU can go on from where a device stopped. */
  afterFailure(error: unknown): Promise<Backend> {
    this.opened = this.replace(this.standIn(error));
    return this.opened;
  }

  private replace(next: Promise<Backend>): Promise<Backend> {
    void this.opened?.then((backend) => backend.close()).catch(() => undefined);
    return next;
  }

  private newMeters() {
    return { cpu: new Meter(this.onChange), gpu: new Meter(this.onChange) };
  }

  private remark(text: string): void {
    this.gpuRemark = text;
    this.onChange();
  }

  private async openCpu() {
    return this.meters.cpu.around(await openCpu(platform));
  }

  /** Nothing if there is no adapter for this choice. */
  private async sourceFor(choice: Choice): Promise<DeviceSource | undefined> {
    const source = await adapter;
    this.gpuName = source?.description ?? '';
    if (source && (choice === 'webgpu' || (choice === 'auto' && !source.isSoftware))) return source;
    const unused = choice === 'cpu' ? 'not used' : 'not used, as it is slower than the CPU';
    this.remark(source ? unused : 'this browser offers no WebGPU');
    return undefined;
  }

  private async openGpu(source?: DeviceSource): Promise<Backend | undefined> {
    if (!source) return undefined;
    const { webgpuBackend } = await import('../../src/backends/webgpu/backend.js');
    const backend = this.meters.gpu.around(await webgpuBackend(source));
    this.remark('');
    return backend;
  }

  private standIn(error: unknown): Promise<Backend> {
    this.remark(`failed, so the CPU goes on alone: ${messageOf(error)}`);
    return this.openCpu();
  }

  private async open(choice: Choice): Promise<Backend> {
    this.meters = this.newMeters();
    this.remark('starting…');
    const source = this.sourceFor(choice);
    const openGpu = async () => this.openGpu(await source);
    if (choice === 'webgpu') {
      const backend = await orLate(openGpu(), PATIENCE_MS.device);
      if (backend === LATE) throw new Error("the browser's WebGPU does not answer");
      return backend ?? this.openCpu();
    }
    if (choice === 'cpu' || !(await orLate(source, PATIENCE_MS.adapter))) return this.openCpu();
    // The CPU draws the first curves while the GPU compiles, and then the two share the trials.
    const { AutoBackend } = await import('../../src/backends/auto/backend.js');
    return new AutoBackend(await this.openCpu(), {
      openGpu,
      notify: (note) => !note.includes('joins in') && this.remark(note.replace(/^webgpu |\. becsim devices.*/g, '')),
      secondsForGpu: 0,
    });
  }
}
