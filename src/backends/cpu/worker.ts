// What runs on each thread. The build bundles this file into a string, so that no bundler has to find it.
import { fromChecks } from '../../codes/checks.js';
import type { Checks, Code } from '../../codes/code.js';
import { type DesignJob, type DesignResult, performDesign } from '../../design/jobs.js';
import { messageOf } from '../../errors.js';
import { performSearch, type SearchJob, type SearchResult } from '../../spectrum/search/jobs.js';
import { direct, type DirectTally, type DirectTask } from '../../trials/kinds/direct.js';
import type { Range } from '../../trials/task.js';
import { type Job, type JobResult, Kernel } from './kernel.js';
import type { Program } from './program.js';

/** Each kind of work: its job, what it is for, and its result. */
export interface Kinds {
  trials: { job: Job; subject: Program; result: JobResult };
  /** Its subject is no Code, since sending one would work out its polar form. */
  peeling: { job: Omit<DirectTask, 'code'> & Range; subject: { checks: Checks; rank: number }; result: DirectTally };
  search: { job: SearchJob; subject: Code; result: SearchResult };
  design: { job: DesignJob; subject: Code; result: DesignResult };
}

/** Without a `subject`, the job is for the same one as the last job of its kind. */
export type Work = {
  [Kind in keyof Kinds]: { kind: Kind; job: Kinds[Kind]['job']; subject?: Kinds[Kind]['subject'] };
}[keyof Kinds];

export type Request = { module: WebAssembly.Module } | Work;
export type Reply = { result: unknown } | { error: string };

export interface Port {
  onmessage: ((event: { data: Request }) => void) | null;
  postMessage(reply: Reply): void;
}

/** Answers each job, in order. The first message brings the compiled kernel. */
export function serve(port: Port): void {
  let kernel: Kernel;
  const codes = {} as Record<'peeling' | 'search' | 'design', Code>;
  function perform(work: Work): unknown {
    if (work.kind === 'trials') return kernel.run(work.job, work.subject);
    if (work.kind === 'peeling') {
      if (work.subject) codes.peeling = fromChecks(work.subject.checks, work.subject.rank);
      return direct.replay({ ...work.job, code: codes.peeling }, work.job);
    }
    if (work.subject) codes[work.kind] = work.subject;
    return work.kind === 'search' ? performSearch(codes.search, work.job) : performDesign(codes.design, work.job);
  }
  port.onmessage = ({ data }) => {
    if ('module' in data) {
      kernel = new Kernel(data.module);
      return;
    }
    try {
      port.postMessage({ result: perform(data) });
    } catch (error) {
      port.postMessage({ error: messageOf(error) });
    }
  };
}
