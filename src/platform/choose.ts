import { type CpuBackend, cpuBackend, type Ways } from '../backends/cpu/backend.js';
import { kernelBytes } from '../backends/cpu/kernel-bytes.js';
import { Pool, type StartThread } from '../backends/cpu/pool.js';
import type { DeviceSource } from '../backends/webgpu/device/source.js';
import { alternatives, InputError, type Notify, quote, requireInteger } from '../errors.js';
import { Searches } from '../spectrum/searches.js';
import type { Backend } from '../trials/backend.js';
import { type BackendOptions, BACKENDS, type RunOptions } from './options.js';
import { type HostThreads, hostThreadsOf, type Resources } from './resources.js';
import type { Services } from './worker.js';

/** What differs between Node and a browser. */
export interface Platform {
  cores: number;
  processor: string;
  startThread: StartThread;
  /** Opens the GPU that `auto` may use, if it finds one. Absent where there is surely none. */
  openGpu?(onNote: Notify): Promise<Backend | undefined>;
  /** The named device, or the best one. Throws with advice if there is none, and notes a GPU that it must pass over. */
  device(adapter?: string, onNote?: Notify): Promise<DeviceSource>;
}

/** A back end that is kept open keeps the searches of its curves too, so a second curve of a code need not repeat them. */
export async function chooseBackend(platform: Platform, options: BackendOptions = {}): Promise<Backend> {
  return Object.assign(await opened(platform, options), { searches: new Searches() });
}

async function opened(platform: Platform, options: BackendOptions): Promise<Backend> {
  const { backend = 'auto', adapter, threads } = options;
  const onNote = options.onNote ?? (() => undefined);
  if (!BACKENDS.includes(backend))
    throw new InputError(`the back end must be ${alternatives(BACKENDS)}, not ${quote(String(backend))}`);
  if (threads !== undefined) requireInteger('threads', threads, 1, 1024);
  const wantsDevice = backend === 'webgpu' || adapter !== undefined;
  if (wantsDevice && (backend === 'cpu' || threads !== undefined)) {
    throw new InputError('threads belong to the cpu back end, and an adapter to webgpu: ask for one back end only');
  }
  if (wantsDevice) {
    const { webgpuBackend } = await import('../backends/webgpu/backend.js');
    return webgpuBackend(await platform.device(adapter, onNote), { onNote });
  }

  const cpu = await openCpu(platform, threads);
  if (backend === 'cpu' || !platform.openGpu) return cpu;
  const { AutoBackend } = await import('../backends/auto/backend.js');
  return new AutoBackend(cpu, { openGpu: platform.openGpu, notify: onNote });
}

type CpuWithThreads = CpuBackend & { readonly hostThreads: HostThreads };

export async function openCpu(platform: Platform, threads = platform.cores, ways?: Ways): Promise<CpuWithThreads> {
  const pool = new Pool<Services>(await WebAssembly.compile(kernelBytes()), threads, platform.startThread);
  const cpu = cpuBackend(pool, platform.processor, ways);
  return Object.assign(cpu, { hostThreads: hostThreadsOf(cpu, pool) });
}

/** Searches run on the back end's own threads, or else on new ones that start if they are needed. */
export async function withResources<T>(
  platform: Platform,
  backend: Backend,
  work: (resources: Resources) => Promise<T>,
): Promise<T> {
  const { searches = new Searches() } = backend as { searches?: Searches };
  const workOn = (hostThreads: HostThreads) => work({ backend, hostThreads, searches });
  const own = ('cpu' in backend ? backend.cpu : backend) as Partial<CpuWithThreads>;
  if (own.hostThreads) return workOn(own.hostThreads);
  const cpu = await openCpu(platform);
  return workOn(cpu.hostThreads).finally(() => cpu.close());
}

/** Does the work on the back end that the options name, and closes it afterwards unless it was open already. */
export async function withBackend<T>(
  platform: Platform,
  options: RunOptions,
  work: (backend: Backend) => Promise<T>,
): Promise<T> {
  const { backend: choice, adapter, threads, onNote } = options;
  if (typeof choice === 'object') {
    if ((adapter ?? threads) !== undefined) onNote?.('an open back end keeps its own adapter and threads');
    return work(choice as Backend);
  }
  const backend = await chooseBackend(platform, { backend: choice, adapter, threads, onNote });
  try {
    return await work(backend);
  } finally {
    await backend.close();
  }
}
