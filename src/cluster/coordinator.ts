// A queue of workers as one more back end, so the stop rules and the results file are those of a local run.
// Redis is only a post box: whatever it loses is sent again, and a range that runs twice is still answered once.
import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Queue, QueueEvents } from 'bullmq';
import { inParts } from '../backends/parts.js';
import { messageOf, type Notify, printable } from '../errors.js';
import { type Backend, now } from '../trials/backend.js';
import type { Tally, Task } from '../trials/kinds/index.js';
import type { Range } from '../trials/task.js';
import { answerFrom, codeKey, codesFor, jobFor, mostInJob, queueFor, type Assigned } from './job.js';
import { workerFinder, type Workers } from './presence.js';
import { byQueue, closeAll, connect, type QueueKind, QUEUES, type Server } from './redis.js';

/** A worker has two jobs, and one more waits for it. */
const JOBS_PER_WORKER = 3;

/** A job that fails this often will not succeed on any worker. */
const MOST_FAILURES = 8;

/** Each job renews its code, so this only clears away those of runs that have ended. */
const CODE_SECONDS = 24 * 3600;

/** Keeps a row's `device`, and a worker's message, short enough to read. */
const MOST_DEVICES = 8;
const LONGEST_CAUSE = 300;

/** Asking after every job costs Redis about as much as the job, so it is done seldom. */
const INSPECT_MS = 1000;
const RETRY_MS = 500;

/** A write that needs memory, to learn whether Redis takes those. */
const PROBE_KEY = 'becsim:probe';

/** A worker that cannot be counted shows itself by its jobs, each of which takes a second or two. */
const LONGEST_JOB_SECONDS = 5;

/** What a killed coordinator leaves behind is cleared away by later jobs. */
const TIDY = { removeOnComplete: { age: 300 }, removeOnFail: { age: 300 } };

interface Ticket {
  work: Assigned;
  /** Where it was last posted. */
  queue: QueueKind;
  failures: number;
  signal?: AbortSignal;
  resolve(tally: Tally): void;
  reject(error: unknown): void;
}

function openQueue(server: Server, kind: QueueKind) {
  const { prefix, name } = QUEUES[kind];
  const jobs = new Queue(name, { ...server.forBullMq, prefix, streams: { events: { maxLen: 1000 } } });
  const events = new QueueEvents(name, { ...server.forBullMq, prefix });
  // Outages are reported by the server's own connection.
  jobs.on('error', () => undefined);
  events.on('error', () => undefined);
  return { jobs, events };
}

function adviceOnOlder({ count, olderHosts: byKind }: Workers, kind: QueueKind): string {
  const older = count.shared - count[kind];
  const olderHosts = byKind[kind];
  const where = olderHosts.length > 0 ? ` at ${printable(olderHosts.join(', '))}` : '';
  const subject = older === 1 ? `1 worker${where} runs` : `${older} workers${where} run`;
  const waiting = count[kind] === 0 ? '. Until then this waits' : '';
  return `${subject} an older becsim, which cannot do these jobs: upgrade it there${waiting}`;
}

export async function queueBackend(url: string, notify: Notify): Promise<Backend> {
  const server = await connect(url, notify);
  const queues = byQueue((kind) => openQueue(server, kind));
  const tickets = new Map<string, Ticket>();
  const devices = new Set<string>();
  let workers: Workers = { count: byQueue(() => 0), olderHosts: byQueue(() => []), hasFirstRelease: false };
  /** The queue of the last job, and the last advice on workers that do not serve it. */
  let inUse: QueueKind = 'shared';
  let advised = '';
  const ableWorkers = () => workers.count[inUse];
  let isClosed = false;
  const findWorkers = workerFinder(server);
  const worked = { seconds: 0, until: now(), lastJob: -Infinity };

  /** Stands still while no trial can run, so that waiting does not use up a time limit. */
  function clock(): number {
    const hasWorker = ableWorkers() > 0 || now() - worked.lastJob < LONGEST_JOB_SECONDS;
    if (hasWorker && server.isWorking()) worked.seconds += now() - worked.until;
    worked.until = now();
    return worked.seconds;
  }

  async function storeCode(task: Task): Promise<void> {
    for (const [hash, text] of codesFor(task)) {
      const isThere = await server.client.expire(codeKey(hash), CODE_SECONDS);
      if (!isThere) await server.client.set(codeKey(hash), text(), 'EX', CODE_SECONDS);
    }
  }

  function post(ticket: Ticket): void {
    const jobId = randomUUID();
    inUse = queueFor(ticket.work.task, workers);
    ticket.queue = inUse;
    const added = storeCode(ticket.work.task).then(() => {
      tickets.set(jobId, ticket);
      return queues[ticket.queue].jobs.add('range', jobFor(ticket.work), { jobId, ...TIDY });
    });
    added.catch((error: unknown) => {
      tickets.delete(jobId);
      void sleep(RETRY_MS).then(() => retry(ticket, error));
    });
  }

  function retry(ticket: Ticket, error: unknown): void {
    if (isClosed) return;
    if (ticket.signal?.aborted) return ticket.reject(ticket.signal.reason);
    if (!server.noteRefusal(error)) ticket.failures++;
    if (ticket.failures < MOST_FAILURES) return post(ticket);
    const cause = printable(messageOf(error).slice(0, LONGEST_CAUSE));
    ticket.reject(new Error(`a job failed ${ticket.failures} times, last with: ${cause}`));
  }

  /** Takes a job out of the queue, and says what becomes of its ticket. */
  function finish(jobId: string, then: (ticket: Ticket) => void): void {
    const ticket = tickets.get(jobId);
    if (!ticket) return;
    tickets.delete(jobId);
    queues[ticket.queue].jobs.remove(jobId).catch(() => undefined);
    try {
      then(ticket);
    } catch (error) {
      retry(ticket, error);
    }
  }

  const complete = (jobId: string, answer: unknown) =>
    finish(jobId, (ticket) => {
      const { tally, device } = answerFrom(answer, ticket.work);
      if (devices.size < MOST_DEVICES) devices.add(device);
      ticket.resolve(tally);
    });

  function dropAborted(): void {
    for (const [jobId, { signal }] of tickets)
      if (signal?.aborted) finish(jobId, (ticket) => ticket.reject(signal.reason));
  }

  /** Events are quick, but they can be missed. This asks after every job itself. */
  async function inspect(): Promise<void> {
    dropAborted();
    await server.written(() => server.client.set(PROBE_KEY, '', 'EX', 60));
    // Workers cannot sign in while writes are refused.
    if (server.isWorking()) await countWorkers();
    await Promise.all(
      [...tickets].map(async ([jobId, { queue, work }]) => {
        const job = await queues[queue].jobs.getJob(jobId);
        const isStranded = workers.count[queue] === 0 && queue !== queueFor(work.task, workers);
        if (!job || isStranded) finish(jobId, post);
        else if (job.returnvalue) complete(jobId, job.returnvalue);
        else if (job.finishedOn) finish(jobId, (ticket) => retry(ticket, job.failedReason ?? 'no answer'));
      }),
    );
  }

  async function keepInspecting(): Promise<void> {
    while (!isClosed) {
      await inspect().catch(server.noteRefusal);
      await sleep(INSPECT_MS, null, { ref: false });
    }
  }

  async function countWorkers(): Promise<void> {
    const found = await findWorkers();
    const { shared } = found.count;
    clock();
    if (shared !== workers.count.shared)
      notify(`${shared} ${shared === 1 ? 'worker' : 'workers'} at ${server.address}`);
    // A worker that comes or goes is on only one queue for a moment, so it takes two counts alike to be sure.
    const advice = shared > found.count[inUse] ? adviceOnOlder(found, inUse) : advised;
    if (advice !== advised && advice === adviceOnOlder(workers, inUse)) {
      notify(advice);
      advised = advice;
    }
    workers = found;
    if (ableWorkers() > 0) worked.lastJob = -Infinity;
  }

  for (const { events } of Object.values(queues)) {
    events.on('completed', ({ jobId, returnvalue }) => complete(jobId, returnvalue));
    events.on('active', () => {
      clock();
      if (ableWorkers() === 0) worked.lastJob = now();
    });
  }
  await countWorkers().catch((error: unknown) => {
    if (!server.noteRefusal(error)) throw error;
  });
  if (ableWorkers() === 0)
    notify(`no worker at ${server.address} yet: start becsim worker with the same --queue on each machine`);
  void keepInspecting();
  // The clock must notice an outage even while the questions above wait for an answer.
  const ticking = setInterval(clock, 100).unref();

  return {
    name: 'queue',
    get device() {
      return [...devices].sort().join('; ') || 'workers';
    },
    get concurrency() {
      return JOBS_PER_WORKER * Math.max(1, ableWorkers());
    },
    secondsPerRange: 1.5,
    clock,
    prepare: async () => dropAborted(),
    run(task, range, signal, outlook) {
      // A job cannot carry a time limit. So it expects no more trials to come than have gone before it.
      const expected = Math.max(1, Math.floor(Math.min(outlook?.trials ?? 0, range.start)));
      const runPart = (part: Range) =>
        new Promise<Tally>((resolve, reject) =>
          post({ work: { task, range: part, expected }, queue: inUse, failures: 0, signal, resolve, reject }),
        );
      return inParts(task, range, mostInJob(task), runPart);
    },
    async close() {
      isClosed = true;
      clearInterval(ticking);
      const removed = Promise.allSettled([...tickets].map(([jobId, { queue }]) => queues[queue].jobs.remove(jobId)));
      const closing = Object.values(queues).flatMap(({ jobs, events }) => [
        removed.then(() => jobs.close()),
        events.close(),
      ]);
      await closeAll(server, closing);
    },
  };
}
