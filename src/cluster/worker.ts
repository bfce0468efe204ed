import { UnrecoverableError, Worker } from 'bullmq';
import type { Code } from '../codes/code.js';
import { InputError, messageOf, type Notify } from '../errors.js';
import type { Backend } from '../trials/backend.js';
import { runTask } from '../trials/runner.js';
import { answerFor, codeFrom, codeKey, workFrom } from './job.js';
import { signIn } from './presence.js';
import { closeAll, connect, QUEUE_NAME } from './redis.js';

/** A job whose worker has died goes to another within about ten seconds, however often that happens. */
const RECOVERY = { lockDuration: 6000, stalledInterval: 2000, maxStalledCount: 1000 };

/** Enough for a few coordinators at once. A long code takes tens of megabytes. */
const CODES_KEPT = 8;

/** Runs jobs until `signal` aborts. Rejects if the back end fails, so that a broken machine stops taking jobs. */
export async function serveQueue(url: string, backend: Backend, notify: Notify, signal: AbortSignal): Promise<void> {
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
      const plan = {
        windows: [range],
        isShard: true,
        seconds: Infinity,
        trialsLeft: () => expected,
        view: {},
        signal: ended,
      };
      const { tally, stop } = await runTask(task, backend, plan);
      if (stop) return answerFor(tally, `${backend.name} on ${backend.device}`);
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
  const worker = new Worker(QUEUE_NAME, (job) => perform(job.data), {
    ...server.forBullMq,
    concurrency: 2,
    ...RECOVERY,
  });
  // Outages are reported by the server's own connection, and a job that is lost in one is handed out again.
  worker.on('error', server.noteRefusal);
  const signOut = signIn(server);
  notify(`working for the queue at ${server.address} with ${backend.name} on ${backend.device}`);
  if (!ended.aborted) await new Promise((resolve) => ended.addEventListener('abort', resolve));
  await closeAll(server, [worker.close(), signOut()]);
  broken.signal.throwIfAborted();
}
