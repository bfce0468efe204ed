import { availableParallelism, cpus } from 'node:os';
import { builtInDevices } from '../backends/browser.js';
import type { Platform } from '../backends/choose.js';
import { mayHaveGpu, namedSource } from './adapters.js';
import { openGpuProcess } from './gpu-proxy.js';
import { threadStarter } from './threads.js';

export function nodePlatform(): Platform {
  const dawnDevices = { openGpu: mayHaveGpu() ? openGpuProcess : undefined, device: namedSource };
  return {
    cores: availableParallelism(),
    processor: cpus()[0]?.model.trim() || 'CPU',
    startThread: threadStarter(),
    // Deno takes this entry point too.
    ...('Deno' in globalThis ? builtInDevices() : dawnDevices),
  };
}
