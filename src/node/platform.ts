import { availableParallelism, cpus } from 'node:os';
import { Worker } from 'node:worker_threads';
import { builtInDevices } from '../backends/browser.js';
import type { Platform } from '../backends/choose.js';
import { type StartThread, workerScript } from '../backends/cpu/threads.js';
import { mayHaveGpu, namedSource } from './adapters.js';
import { openGpuProcess } from './gpu-proxy.js';

const startNodeWorker: StartThread = (onReply, onCrash) => {
  const script = workerScript("require('node:worker_threads').parentPort");
  const worker = new Worker(script, { eval: true, execArgv: [] }).on('message', onReply).on('error', onCrash);
  return {
    send: (request) => worker.postMessage(request),
    setBusy: (isBusy) => (isBusy ? worker.ref() : worker.unref()),
    stop: () => worker.terminate(),
  };
};

export function nodePlatform(): Platform {
  const dawnDevices = { openGpu: mayHaveGpu() ? openGpuProcess : undefined, device: namedSource };
  return {
    cores: availableParallelism(),
    processor: cpus()[0]?.model.trim() || 'CPU',
    startThread: startNodeWorker,
    // Deno takes this entry point too.
    ...('Deno' in globalThis ? builtInDevices() : dawnDevices),
  };
}
