import { availableParallelism, cpus } from 'node:os';
import type { Platform } from '../platform/choose.js';
import { mayHaveGpu, namedSource } from './adapters.js';
import { openGpuProcess } from './gpu-proxy.js';
import { threadStarter } from './threads.js';

export function nodePlatform(): Platform {
  return {
    cores: availableParallelism(),
    processor: cpus()[0]?.model.trim() || 'CPU',
    startThread: threadStarter(),
    openGpu: mayHaveGpu() ? openGpuProcess : undefined,
    device: namedSource,
  };
}
