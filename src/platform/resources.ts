import type { AnswerTo, Question } from '../analysis/questions.js';
import { Pool } from '../backends/cpu/pool.js';
import { programOf } from '../backends/cpu/program.js';
import type { Code } from '../codes/code.js';
import type { DesignThreads } from '../design/jobs.js';
import { type SearchThreads, subjectFor } from '../spectrum/search/jobs.js';
import { Searches } from '../spectrum/searches.js';
import type { Backend } from '../trials/backend.js';
import type { Store } from '../trials/store.js';
import type { Services } from './worker.js';

/** Threads for the work that always runs on this machine's CPU: searches, designs, and questions about lists. */
export interface HostThreads extends SearchThreads, DesignThreads {
  /** The CPU back end that they belong to. */
  readonly backend: Backend;
  ask<Q extends Question>(code: Code, question: Q, signal?: AbortSignal): Promise<AnswerTo<Q>>;
}

/** What a sweep runs on, and where it keeps its ranges. */
export interface Resources {
  backend: Backend;
  hostThreads: HostThreads;
  searches: Searches;
  store?: Store;
  /** Set while the codes are the members of one ensemble. */
  isEnsemble?: boolean;
}

export function hostThreadsOf(backend: Backend, pool: Pool<Services>): HostThreads {
  return {
    backend,
    threads: pool.size,
    ask: <Q extends Question>(code: Code, question: Q, signal?: AbortSignal) =>
      pool.remote('lists', 'ask')(programOf(code, 'schedule'), question, signal) as Promise<AnswerTo<Q>>,
    failures: (code, job, signal) => pool.remote('sc', 'failures')(programOf(code, 'schedule'), job, signal),
    search: (code, job, signal) => pool.remote('search', 'perform')(subjectFor(code, job), job, signal),
    design: pool.remote('design', 'perform'),
  };
}
