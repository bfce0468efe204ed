import { WORKER_SOURCE } from '../../generated/worker.js';
import { type Port, type Reply, type Request, serve } from './worker.js';

export interface Thread {
  send(request: Request): void;
  /** Says whether replies are awaited. A thread that awaits none must not keep a process alive. */
  setBusy?(isBusy: boolean): void;
  stop(): void | Promise<unknown>;
}

export type StartThread = (onReply: (reply: Reply) => void, onCrash: (error: Error) => void) => Thread;

/** The script of a thread, given an expression for its port. */
export const workerScript = (port: string): string => `${WORKER_SOURCE}\nbecsimWorker.serve(${port});`;

export const startWebWorker: StartThread = (onReply, onCrash) => {
  const url = URL.createObjectURL(new Blob([workerScript('self')], { type: 'text/javascript' }));
  // Deno has no other type of worker.
  const worker = new Worker(url, { type: 'module' });
  worker.onmessage = (event: MessageEvent<Reply>) => onReply(event.data);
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
