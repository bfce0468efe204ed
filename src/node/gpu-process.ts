// The process in which `auto` runs its GPU. gpu-proxy.ts starts it. A driver that crashes, or that blocks while it
// compiles, cannot then harm the run.
import { GpuUnusable } from '../backends/unusable.js';
import type { Code } from '../codes/code.js';
import { IS_DENO } from '../deno.js';
import { messageOf } from '../errors.js';
import { codeFromJson } from '../formats/json.js';
import type { Backend } from '../trials/backend.js';
import type { Task } from '../trials/kinds/index.js';
import { openHardware } from './adapters.js';
import type { FromGpuProcess, GpuCall, ToGpuProcess } from './gpu-proxy.js';
import { pollWithoutSpinning } from './polling.js';

if (!IS_DENO) void pollWithoutSpinning();

// These reach every process of a job. The parent decides what they mean, and this one ends with it.
for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => undefined);
process.on('disconnect', () => process.kill(process.pid, 'SIGKILL'));

const codes = new Map<number, Code>();
let backend: Backend | undefined;

async function perform(call: GpuCall): Promise<unknown> {
  if (call.method === 'open') {
    backend = await openHardware((note) => reply({ note }));
    return { device: backend.device, concurrency: backend.concurrency, secondsPerRange: backend.secondsPerRange };
  }
  const task = { ...call.task, code: codes.get(call.task.code) } as Task;
  return call.method === 'prepare' ? backend?.prepare(task) : backend?.run(task, call.range, undefined, call.outlook);
}

const reply = (answer: FromGpuProcess) => process.send?.(answer);

process.on('message', (message: ToGpuProcess) => {
  if ('call' in message) {
    perform(message.call).then(
      (result) => reply({ id: message.id, result, setUpSeconds: backend?.setUpSeconds?.() ?? 0 }),
      (error: unknown) => reply({ id: message.id, error: messageOf(error), isUnusable: error instanceof GpuUnusable }),
    );
  } else if (message.code)
    codes.set(message.codeId, 'json' in message.code ? codeFromJson(message.code.json) : message.code);
  else codes.delete(message.codeId);
});
