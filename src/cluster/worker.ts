import { UnrecoverableError, Worker } from 'bullmq';
import type { Code } from '../codes/code.js';
import { InputError, messageOf, type Notify } from '../errors.js';
import type { Backend } from '../trials/backend.js';
import type { Task } from '../trials/kinds/index.js';
import { runTask } from '../trials/runner.js';
import { answerFor, codeFrom, codeKey, workFrom } from './job.js';
import { signIn } from './presence.js';
import { closeAll, connect, QUEUES } from './redis.js';

/** A job whose worker has died goes to another within about ten seconds, however often that happens. */
const RECOVERY = { lockDuration: 6000, stalledInterval: 2000, maxStalledCount: 1000 };

/** Enough for a few coordinators at once. A long code takes tens of megabytes. */
const CODES_KEPT = 8;

/**
 * Runs jobs until `signal` aborts. Rejects if a back end fails, so that a broken machine stops taking jobs. A GPU does
 * not do every task, and no job may fail for that, so the rest go to the back end that `openCpu` gives.
 */
export async function serveQueue(
  url: string,
  backend: Backend,
  openCpu: () => Promise<Backend>,
  notify: Notify,
  signal: AbortSignal,
): Promise<void> {
  let cpu: Promise<Backend> | undefined;
  async function backendFor(task: Task): Promise<Backend> {
    if (backend.refusal?.(task) === undefined) return backend;
    cpu ??= openCpu();
    return cpu;
  }

  const server = await connect(url, notify);
  const codes = new Map<string, Code>();
  async function codeFor(hash: string): Promise<Code> {
    const text = codes.has(hash) ? null : await server.client.get(codeKey(hash));
    const code = codes.get(hash) ?? codeFrom(text, hash);
    codes.set(hash, code);
    if (codes.size > CODES_KEPT) codes.delete([...codes.keys()][0]);
    return code;
  }

  const broken = new AbortController();
  const ended = AbortSignal.any([signal, broken.signal]);
  async function perform(data: unknown): Promise<object> {
    try {
      const { task, range, expected } = await workFrom(data, codeFor);
      const plan = { windows: [range], trialsLeft: () => expected, signal: ended };
      const chosen = await backendFor(task);
      const { tally, stop } = await runTask(task, chosen, plan);
      if (stop) return answerFor(tally, `${chosen.name} on ${chosen.device}`);
    } catch (error) {
      if (error instanceof InputError) {
        notify(`refused a job: ${error.message}`);
        throw new UnrecoverableError(error.message);
      }
      broken.abort(error);
    }
    throw new Error(broken.signal.aborted ? messageOf(broken.signal.reason) : 'the worker was stopped');
  }

  // Two jobs at a time, so that the back end has work while an answer travels.
  const options = { ...server.forBullMq, concurrency: 2, ...RECOVERY };
  const workers = Object.values(QUEUES).map(
    ({ prefix, name }) => new Worker(name, (job) => perform(job.data), { ...options, prefix }),
  );
  // Outages are reported by the server's own connection, and a job that is lost in one is handed out again.
  for (const worker of workers) worker.on('error', server.noteRefusal);
  const signOut = signIn(server);
  notify(`working for the queue at ${server.address} with ${backend.name} on ${backend.device}`);
  if (!ended.aborted) await new Promise((resolve) => ended.addEventListener('abort', resolve));
  await closeAll(server, [...workers.map((worker) => worker.close()), signOut()]);
  await (await cpu)?.close();
  broken.signal.throwIfAborted();
}
