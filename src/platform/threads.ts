import type { StartThread } from '../backends/cpu/pool.js';
import type { Port, ThreadReply } from '../backends/cpu/serve.js';
import { WORKER_SOURCE } from '../generated/worker.js';
import { serve } from './worker.js';

/** The script of a thread, given an expression for its port. */
export const workerScript = (port: string): string => `${WORKER_SOURCE}\nbecsimWorker.serve(${port});`;

export const startWebWorker: StartThread = (onReply, onCrash) => {
  const url = URL.createObjectURL(new Blob([workerScript('self')], { type: 'text/javascript' }));
  // Deno has no other type of worker.
  const worker = new Worker(url, { type: 'module' });
  worker.onmessage = (event: MessageEvent<ThreadReply>) => onReply(event.data);
  worker.onerror = (event) => onCrash(new Error(event.message || 'a Web Worker could not start'));
  return {
    send: (request) => worker.postMessage(request),
    stop() {
      worker.terminate();
      URL.revokeObjectURL(url);
    },
  };
};

/** For hosts with no threads: jobs run on the caller's, between turns of its event loop. */
export const startInline: StartThread = (onReply) => {
  const port: Port = { onmessage: null, postMessage: onReply };
  serve(port);
  return {
    send: (data) => void setTimeout(() => port.onmessage?.({ data })),
    stop() {
      port.onmessage = null;
    },
  };
};
