// A WebGPU back end that runs in a process of its own, gpu-process.ts.
import { fork } from 'node:child_process';
import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { GpuUnusable } from '../backends/unusable.js';
import { heldFor, holding } from '../channels/patterns.js';
import { byCode } from '../codes/by-code.js';
import type { Code } from '../codes/code.js';
import { symbolCount } from '../codes/use.js';
import type { Notify } from '../errors.js';
import { codeToJson } from '../formats/json.js';
import type { Backend, Outlook } from '../trials/backend.js';
import type { Tally, Task } from '../trials/kinds/index.js';
import type { Range } from '../trials/task.js';
import { openHardware } from './adapters.js';

/** A code is sent once, and named by a number from then on. */
type SentTask = Omit<Task, 'code'> & { code: number };

export type GpuCall =
  | { method: 'open' }
  | { method: 'prepare'; task: SentTask }
  | { method: 'run'; task: SentTask; range: Range; outlook?: Outlook };

/** Without a `code`, the one with that number is to be forgotten. */
export type ToGpuProcess = { id: number; call: GpuCall } | { codeId: number; code?: Code | { json: object } };

export type FromGpuProcess =
  | { id: number; result: unknown; setUpSeconds: number }
  | { id: number; error: string; isUnusable: boolean }
  | { note: string };

type Description = Pick<Backend, 'device' | 'concurrency' | 'secondsPerRange'>;

/** Rejects with the reason if the machine has no GPU that can be used. */
export async function openGpuProcess(onNote?: Notify): Promise<Backend> {
  // This path also holds in the command line's bundle, which is in a folder beside this one.
  const script = fileURLToPath(new URL('../node/gpu-process.js', import.meta.url));
  // A bundler may have left the script behind.
  if (!existsSync(script)) return openHardware(onNote);

  const { send, call, stop, setUpSeconds } = connect(script, onNote);
  const description = (await call({ method: 'open' }).catch((error: unknown) => {
    stop();
    throw error;
  })) as Description;

  let codeCount = 0;
  const forgotten = new FinalizationRegistry((codeId: number) => send({ codeId }));
  const idOf = byCode((code) => {
    const codeId = codeCount;
    codeCount++;
    // Sending a code with checks as it is would work out its polar form.
    send({ codeId, code: code.checks ? { json: codeToJson(code) } : code });
    forgotten.register(code, codeId);
    return codeId;
  });
  const sent = (task: Task): SentTask => ({ ...task, code: idOf(task.code) });
  const narrowed = (task: Task, range: Range): Task => holding(task, heldFor(task, symbolCount(task.code), range));
  return {
    name: 'webgpu',
    ...description,
    setUpSeconds,
    prepare: async (task) => void (await call({ method: 'prepare', task: sent(task) })),
    run: (task, range, _, outlook) =>
      call({ method: 'run', task: sent(narrowed(task, range)), range, outlook }) as Promise<Tally>,
    close: async () => stop(),
  };
}

function connect(script: string, onNote?: Notify) {
  const child = fork(script, { execArgv: [], serialization: 'advanced', stdio: ['ignore', 'ignore', 'ignore', 'ipc'] });
  // The CPU does again whatever the GPU has in hand when it is idle, so nothing need wait for this process.
  child.unref();
  child.channel?.unref();

  const pending = new Map<number, { resolve(result: unknown): void; reject(error: Error): void }>();
  let calls = 0;
  let setUpSeconds = 0;
  let ending: Error | undefined;
  function end(error: Error): void {
    ending ??= error;
    for (const { reject } of pending.values()) reject(ending);
    pending.clear();
  }
  child.on('error', end);
  child.on('exit', (status, signal) => {
    const cause = signal ?? `status ${status}`;
    end(new Error(`its process ended with ${cause}`));
  });
  child.on('message', (answer: FromGpuProcess) => {
    if ('note' in answer) return onNote?.(answer.note);
    const caller = pending.get(answer.id);
    pending.delete(answer.id);
    if ('error' in answer) return caller?.reject(new (answer.isUnusable ? GpuUnusable : Error)(answer.error));
    setUpSeconds = answer.setUpSeconds;
    caller?.resolve(answer.result);
  });

  // A message that cannot be sent means that the process has ended, which is reported above.
  const send = (message: ToGpuProcess) => void child.send(message, () => undefined);
  function call(what: GpuCall): Promise<unknown> {
    if (ending) return Promise.reject(ending);
    const id = calls;
    calls++;
    send({ id, call: what });
    return new Promise((resolve, reject) => pending.set(id, { resolve, reject }));
  }
  return { send, call, stop: () => void child.kill('SIGKILL'), setUpSeconds: () => setUpSeconds };
}
