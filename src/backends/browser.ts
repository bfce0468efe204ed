import { InputError, quote } from '../errors.js';
import type { Backend } from '../trials/backend.js';
import type { Platform } from './choose.js';
import { startInline, startWebWorker } from './cpu/threads.js';
import { type DeviceSource, sourceFrom } from './webgpu/device/source.js';

const bestSource = async () => (globalThis.navigator?.gpu ? sourceFrom(navigator.gpu) : undefined);

async function openGpu(): Promise<Backend | undefined> {
  const source = await bestSource();
  if (!source || source.isSoftware) return undefined;
  return (await import('./webgpu/backend.js')).webgpuBackend(source);
}

async function device(adapter = ''): Promise<DeviceSource> {
  const source = await bestSource();
  if (!source) throw new Error('there is no WebGPU adapter here: use the cpu back end');
  if (source.description.toLowerCase().includes(adapter.toLowerCase())) return source;
  throw new InputError(`no adapter is named ${quote(adapter)}: the one here is ${source.description}`);
}

/** The devices of a host that has WebGPU built in, as browsers and Deno do. */
export const builtInDevices = (): Pick<Platform, 'openGpu' | 'device'> => ({
  openGpu: globalThis.navigator?.gpu ? openGpu : undefined,
  device,
});

export function browserPlatform(): Platform {
  const hasWorkers = typeof Worker === 'function';
  return {
    cores: (hasWorkers && navigator.hardwareConcurrency) || 1,
    processor: 'CPU',
    startThread: hasWorkers ? startWebWorker : startInline,
    ...builtInDevices(),
  };
}
