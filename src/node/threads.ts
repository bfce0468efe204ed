// The threads of the CPU back end in Node.
import { spawn } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import type { StartThread } from '../backends/cpu/pool.js';
import { IS_DENO } from '../deno.js';
import { KERNEL_BASE64 } from '../generated/kernel.js';
import { workerScript } from '../platform/threads.js';

/** V8 reserves 10 GiB of addresses around each WebAssembly memory, and Node needs some more for itself. */
const ADDRESSES_WITH_GUARDS = 16 * 2 ** 30;

/** With this, V8 checks bounds and reserves no such guards. Node has had it since 20.15. */
const WITHOUT_GUARDS = '--disable-wasm-trap-handler';

const startWorker: StartThread = (onReply, onCrash) => {
  const script = workerScript("require('node:worker_threads').parentPort");
  const worker = new Worker(script, { eval: true, execArgv: [] }).on('message', onReply).on('error', onCrash);
  return {
    send: (request) => worker.postMessage(request),
    setBusy: (isBusy) => (isBusy ? worker.ref() : worker.unref()),
    stop: () => worker.terminate(),
  };
};

/** A compiled module cannot be sent to a process, so it compiles its own. Signals are for the parent to act on. */
const processScript = (): string => `
  for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);
  const port = { onmessage: null, postMessage: (reply) => process.send(reply, () => undefined) };
  ${workerScript('port')}
  port.onmessage({ data: { module: new WebAssembly.Module(Buffer.from('${KERNEL_BASE64}', 'base64')) } });
  process.on('message', (data) => port.onmessage({ data }));`;

/** The script is too long for an argument, so it comes as the first message. */
const RUN_FIRST_MESSAGE = "process.once('message', (script) => new Function(script)())";

function processStarter(allowedBytes: number): StartThread {
  const needsFlag = allowedBytes < ADDRESSES_WITH_GUARDS && process.allowedNodeEnvironmentFlags.has(WITHOUT_GUARDS);
  const advice = `ulimit -v allows ${Math.round(allowedBytes / 2 ** 20)} MiB: expected 4 GB, or 16 GiB before Node 20.15`;
  return (onReply, onCrash) => {
    const child = spawn(process.execPath, [...(needsFlag ? [WITHOUT_GUARDS] : []), '--eval', RUN_FIRST_MESSAGE], {
      serialization: 'advanced',
      stdio: ['ignore', 'ignore', 'ignore', 'ipc'],
    });
    child.on('message', onReply).on('error', onCrash);
    child.on('exit', (status, signal) => {
      const cause = signal ?? `status ${status}`;
      onCrash(new Error(`it ended with ${cause}. ${advice}`));
    });
    // A message that cannot be sent means that the process has ended, which is reported above.
    const send = (message: object | string) => void child.send(message, () => undefined);
    send(processScript());
    return {
      send: (request) => ('module' in request ? undefined : send(request)),
      setBusy(isBusy) {
        for (const handle of [child, child.channel]) handle?.[isBusy ? 'ref' : 'unref']();
      },
      stop: () => void child.kill('SIGKILL'),
    };
  };
}

/** In bytes, as `ulimit -v` sets it. Only Linux enforces one. */
function addressLimit(): number | undefined {
  try {
    const allowedBytes = /^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'))?.[1];
    return allowedBytes === undefined ? undefined : Number(allowedBytes);
  } catch {
    return undefined;
  }
}

/** Clusters limit the addresses of each process, and threads would soon use them up. There, each is a process. */
export function threadStarter(): StartThread {
  const allowedBytes = IS_DENO ? undefined : addressLimit();
  return allowedBytes === undefined ? startWorker : processStarter(allowedBytes);
}
