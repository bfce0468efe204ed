// The pieces of work that a design is cut into. They are plain data, so any thread can do them.
import type { Code } from '../codes/code.js';
import type { FailuresJob } from '../trials/task.js';
import { type EnsembleJob, type EnsembleResult, sampleEnsemble } from './ensemble.js';
import { retune, type RetuneJob, type RetuneResult } from './retune.js';

export type DesignJob = EnsembleJob | RetuneJob;
export type DesignResult = EnsembleResult | RetuneResult;

export function performDesign(code: Code, job: DesignJob): DesignResult {
  return job.kind === 'ensemble' ? sampleEnsemble(code, job) : retune(code, job);
}

export interface DesignThreads {
  readonly threads: number;
  design(code: Code, job: DesignJob, signal?: AbortSignal): Promise<DesignResult>;
  /** By number of erasures, how many direct trials fail with a list that holds `limit` variables. */
  failures(code: Code, job: FailuresJob, signal?: AbortSignal): Promise<Uint32Array>;
}
