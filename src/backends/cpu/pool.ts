import type { Call, ThreadReply, ThreadRequest } from './serve.js';

export interface Thread {
  send(request: ThreadRequest): void;
  /** Says whether replies are awaited. A thread that awaits none must not keep a process alive. */
  setBusy?(isBusy: boolean): void;
  stop(): void | Promise<unknown>;
}

export type StartThread = (onReply: (reply: ThreadReply) => void, onCrash: (error: Error) => void) => Thread;

/** A method of a service, as it is called from another thread. */
type Remote<Method> = Method extends (subject: infer Subject, job: infer Job) => infer Result
  ? (subject: Subject, job: Job, signal?: AbortSignal) => Promise<Result>
  : never;

interface Ticket {
  call: Call;
  signal?: AbortSignal;
  resolve(result: unknown): void;
  reject(error: unknown): void;
}

interface Member {
  thread: Thread;
  /** For each service, the subject of the latest job sent. */
  subjects: Map<string, unknown>;
  /** The jobs not yet answered, oldest first. */
  sent: Ticket[];
}

/** A thread gets its next job while it works on one, so that it never waits for the main thread. */
export const JOBS_PER_THREAD = 2;

/** Threads that run jobs. Each starts when there is first work for it. */
export class Pool<Services> {
  private members: Member[] = [];
  private readonly waiting: Ticket[] = [];

  constructor(
    private readonly module: WebAssembly.Module,
    readonly size: number,
    private readonly startThread: StartThread,
  ) {}

  remote<Service extends keyof Services & string, Method extends keyof Services[Service] & string>(
    service: Service,
    method: Method,
  ): Remote<Services[Service][Method]> {
    const run = (subject: unknown, job: unknown, signal?: AbortSignal) =>
      new Promise((resolve, reject) => {
        this.waiting.push({ call: { service, method, subject, job }, signal, resolve, reject });
        this.dispatch();
      });
    return run as Remote<Services[Service][Method]>;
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
      const { call } = ticket;
      member.thread.send(member.subjects.get(call.service) === call.subject ? { ...call, subject: undefined } : call);
      member.subjects.set(call.service, call.subject);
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
