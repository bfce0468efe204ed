// The messages between a pool and its threads. A thread has some services, each with methods that take a subject and a job.
import { messageOf } from '../../errors.js';

/** Without a `subject`, the job is for the same one as the last job of its service. */
export interface Call {
  service: string;
  method: string;
  subject?: unknown;
  job: unknown;
}

export type ThreadRequest = { module: WebAssembly.Module } | Call;
export type ThreadReply = { result: unknown } | { error: string };

export interface Port {
  onmessage: ((event: { data: ThreadRequest }) => void) | null;
  postMessage(reply: ThreadReply): void;
}

type Methods = Record<string, (subject: unknown, job: unknown) => unknown>;

/** Answers each call, in order. The first message brings the compiled kernel. */
export function serveWith(port: Port, servicesOf: (module: WebAssembly.Module) => object): void {
  let services: Record<string, Methods>;
  const subjects = new Map<string, unknown>();
  port.onmessage = ({ data }) => {
    if ('module' in data) {
      services = servicesOf(data.module) as Record<string, Methods>;
      return;
    }
    const { service, method, subject = subjects.get(service), job } = data;
    subjects.set(service, subject);
    try {
      port.postMessage({ result: services[service][method](subject, job) });
    } catch (error) {
      port.postMessage({ error: messageOf(error) });
    }
  };
}
