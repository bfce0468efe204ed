import type { StartThread, Thread } from './threads.js';
import type { Kinds, Work } from './worker.js';

interface Ticket {
  work: Work;
  signal?: AbortSignal;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

interface Member {
  thread: Thread;
  /** For each kind of work, the subject of the latest job sent. */
  subjects: Map<keyof Kinds, unknown>;
  /** The jobs not yet answered, oldest first. */
  sent: Ticket[];
}

/** A thread gets its next job while it works on one, so that it never waits for the main thread. */
export const JOBS_PER_THREAD = 2;

/** Threads that run jobs. Each starts when there is first work for it. */
export class Pool {
  private members: Member[] = [];
  private readonly waiting: Ticket[] = [];

  constructor(
    private readonly module: WebAssembly.Module,
    private readonly size: number,
    private readonly startThread: StartThread,
  ) {}

  run<Kind extends keyof Kinds>(
    kind: Kind,
    subject: Kinds[Kind]['subject'],
    job: Kinds[Kind]['job'],
    signal?: AbortSignal,
  ): Promise<Kinds[Kind]['result']> {
    return new Promise((resolve, reject) => {
      this.waiting.push({ work: { kind, subject, job } as Work, signal, resolve, reject });
      this.dispatch();
    });
  }

  async close(): Promise<void> {
    const closed = new Error('the CPU back end was closed');
    for (const ticket of this.waiting.splice(0)) ticket.reject(closed);
    await Promise.all(this.members.map((member) => this.dismiss(member, closed)));
  }

  private dispatch(): void {
    while (this.waiting.length > 0) {
      const member = this.leastBusy();
      if (member.sent.length >= JOBS_PER_THREAD) return;
      const [ticket] = this.waiting.splice(0, 1);
      if (ticket.signal?.aborted) {
        ticket.reject(ticket.signal.reason);
        continue;
      }
      member.sent.push(ticket);
      member.thread.setBusy?.(true);
      const { work } = ticket;
      member.thread.send(member.subjects.get(work.kind) === work.subject ? { ...work, subject: undefined } : work);
      member.subjects.set(work.kind, work.subject);
    }
  }

  private leastBusy(): Member {
    const [best] = this.members.toSorted((a, b) => a.sent.length - b.sent.length);
    if (best && (best.sent.length === 0 || this.members.length === this.size)) return best;
    const crash = (error: Error) => {
      void this.dismiss(member, new Error(`a CPU thread failed: ${error.message}`));
      this.dispatch();
    };
    const thread = this.startThread((reply) => {
      // A reply that comes late must not mark a stopping thread idle, or Node may exit before it has stopped.
      if (!this.members.includes(member)) return;
      if ('error' in reply) return crash(new Error(reply.error));
      member.sent.shift()?.resolve(reply.result);
      thread.setBusy?.(member.sent.length > 0);
      this.dispatch();
    }, crash);
    const member: Member = { thread, subjects: new Map(), sent: [] };
    thread.setBusy?.(false);
    thread.send({ module: this.module });
    this.members.push(member);
    return member;
  }

  private async dismiss(member: Member, reason: Error): Promise<void> {
    this.members = this.members.filter((other) => other !== member);
    for (const ticket of member.sent.splice(0)) ticket.reject(reason);
    await member.thread.stop();
  }
}
