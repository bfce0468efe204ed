import { type DeviceSource, sourceFrom } from '../backends/webgpu/device/source.js';
import { IS_DENO } from '../deno.js';
import { InputError, type Notify, quote } from '../errors.js';
import type { Backend } from '../trials/backend.js';
import type { Platform } from './choose.js';
import { startInline, startWebWorker } from './threads.js';

const bestSource = async () => (globalThis.navigator?.gpu ? sourceFrom(navigator.gpu) : undefined);

async function openGpu(onNote: Notify): Promise<Backend | undefined> {
  const source = await bestSource();
  if (!source || source.isSoftware) return undefined;
  return (await import('../backends/webgpu/backend.js')).webgpuBackend(source, { onNote });
}

async function device(adapter = ''): Promise<DeviceSource> {
  const source = await bestSource();
  if (!source) throw new Error('there is no WebGPU adapter here: use the cpu back end');
  if (source.description.toLowerCase().includes(adapter.toLowerCase())) return source;
  throw new InputError(`no adapter is named ${quote(adapter)}: the one here is ${source.description}`);
}

export function browserPlatform(): Platform {
  const hasWorkers = typeof Worker === 'function';
  return {
    cores: (hasWorkers && navigator.hardwareConcurrency) || 1,
    processor: 'CPU',
    startThread: hasWorkers ? startWebWorker : startInline,
    // Deno's WebGPU holds up the thread that uses it, so there `auto` needs the process that `becsim/node` starts.
    openGpu: globalThis.navigator?.gpu && !IS_DENO ? openGpu : undefined,
    device,
  };
}
