// The pieces of work that a search is cut into. They are plain data, so any thread can do them.
import { byCode } from '../../backends/by-code.js';
import type { Code } from '../../codes/code.js';
import { type EnsembleJob, type EnsembleResult, sampleEnsemble } from '../../design/ensemble.js';
import { retune, type RetuneJob, type RetuneResult } from '../../design/retune.js';
import type { Range } from '../../trials/task.js';
import type { Pilot, PilotJob } from '../../trials/pilot.js';
import { type ExactJob, type ExactResult, searchExactly } from './exact.js';
import { columnsOf, isolate, type IsolationJob, type IsolationResult } from './isolation.js';
import { searchThinly, type ThinnedJob, type ThinnedResult } from './thinned.js';
import { treeOf } from './tree.js';

export type SearchJob = ExactJob | ThinnedJob | IsolationJob | EnsembleJob | RetuneJob;
export type SearchResult = ExactResult | ThinnedResult | IsolationResult | EnsembleResult | RetuneResult;

interface Results {
  exact: ExactResult;
  thinned: ThinnedResult;
  isolation: IsolationResult;
}

const trees = byCode(treeOf);
const columns = byCode(columnsOf);

export function performSearch(code: Code, job: SearchJob): SearchResult {
  if (job.kind === 'ensemble') return sampleEnsemble(code, job);
  if (job.kind === 'retune') return retune(code, job);
  if (job.kind === 'isolation') return isolate(code, columns(code), job);
  return job.kind === 'exact' ? searchExactly(trees(code), job) : searchThinly(trees(code), job);
}

/**
 * A computation that stops to have lists of jobs done. It is written once, and then run either on threads or, for a
 * function that must answer at once, on the caller's own.
 */
export type Searching<T> = Generator<SearchJob[], T, SearchResult[]>;

/** Has these jobs done, side by side if there are threads. */
export function* perform<Job extends ExactJob | ThinnedJob | IsolationJob>(
  jobs: Job[],
): Searching<Results[Job['kind']][]> {
  return (yield jobs) as Results[Job['kind']][];
}

export interface FailuresJob extends Range {
  seed: number;
  eps: number;
  limit: number;
}

/** Threads for the work that always runs on this machine's CPU: searches, and the pilots of splitting tasks. */
export interface Searchers {
  readonly threads: number;
  search(code: Code, job: SearchJob, signal?: AbortSignal): Promise<SearchResult>;
  pilot(code: Code, job: PilotJob, signal?: AbortSignal): Promise<Pilot>;
  /** By number of erasures, how many direct trials fail with a list that holds `limit` variables. */
  failures(code: Code, job: FailuresJob, signal?: AbortSignal): Promise<Uint32Array>;
}

export function runHere<T>(code: Code, searching: Searching<T>): T {
  let step = searching.next();
  while (!step.done) step = searching.next(step.value.map((job) => performSearch(code, job)));
  return step.value;
}

/** Resolves to nothing if the signal aborts first. `onJob` is called whenever a job is done. */
export async function runOn<T>(
  searchers: Searchers,
  code: Code,
  searching: Searching<T>,
  { signal, onJob }: { signal?: AbortSignal; onJob?(): void } = {},
): Promise<T | undefined> {
  async function run(job: SearchJob): Promise<SearchResult> {
    const result = await searchers.search(code, job, signal);
    if (!signal?.aborted) onJob?.();
    return result;
  }
  try {
    let step = searching.next();
    while (!step.done) step = searching.next(await Promise.all(step.value.map(run)));
    return step.value;
  } catch (error) {
    if (signal?.aborted) return undefined;
    throw error;
  }
}
