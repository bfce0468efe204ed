// The pieces of work that a search is cut into. They are plain data, so any thread can do them.
import { byCode } from '../../codes/by-code.js';
import type { Code } from '../../codes/code.js';
import { type AloneJob, keepAlone } from '../sets/alone.js';
import { type CompleteJob, type CompleteResult, searchCompletely } from '../sets/complete.js';
import { setGraphOf } from '../sets/graph.js';
import { type ImpulseJob, searchByImpulses, type Sighted } from '../sets/impulse.js';
import { type ExactJob, type ExactResult, searchExactly } from './exact.js';
import { columnsOf, isolate, type IsolationJob, type IsolationResult } from './isolation.js';
import { suffixesOf } from './suffix.js';
import { searchThinly, type ThinnedJob, type ThinnedResult } from './thinned.js';
import { treeOf } from './tree.js';

export type SearchJob = ExactJob | ThinnedJob | IsolationJob | CompleteJob | ImpulseJob | AloneJob;
export type SearchResult = Results[keyof Results];

interface Results {
  exact: ExactResult;
  thinned: ThinnedResult;
  isolation: IsolationResult;
  complete: CompleteResult;
  impulse: Sighted[];
  alone: number[];
}

const trees = byCode(treeOf);
const suffixes = byCode(suffixesOf);
const columns = byCode(columnsOf);

/** Sending a code with checks as it is would work out its polar form. */
const checksAlone = byCode(({ name, n, k, length, checks }): Code => {
  return { name, n, k, length, checks, frozen: new Map(), sent: [], punctured: [], distanceBound: 1 };
});

/** As much of the code as a thread needs for the job. */
export const subjectFor = (code: Code, job: SearchJob): Code => ('sought' in job ? checksAlone(code) : code);

export function performSearch(code: Code, job: SearchJob): SearchResult {
  if (job.kind === 'complete') return searchCompletely(setGraphOf(code), job);
  if (job.kind === 'impulse') return searchByImpulses(setGraphOf(code), job);
  if (job.kind === 'alone') return keepAlone(code, job);
  if (job.kind === 'isolation') return isolate(code, columns(code), job);
  if (job.kind === 'thinned') return searchThinly(trees(code), suffixes(code), job);
  return searchExactly(trees(code), job, undefined, suffixes(code));
}

/**
 * A computation that stops to have lists of jobs done. It is written once, and then run either on threads or, for a
 * function that must answer at once, on the caller's own.
 */
export type Searching<T> = Generator<SearchJob[], T, SearchResult[]>;

/** Says whether the search of this name may be used. One that is not done yet is then run. */
export type Permit = (search: string, isDone: boolean) => boolean;

export const ANY_SEARCH: Permit = () => true;
export const ONLY_DONE: Permit = (_, isDone) => isDone;

/** Has these jobs done, side by side if there are threads. */
export function* perform<Job extends SearchJob>(jobs: Job[]): Searching<Results[Job['kind']][]> {
  return (yield jobs) as Results[Job['kind']][];
}

export interface SearchThreads {
  search(code: Code, job: SearchJob, signal?: AbortSignal): Promise<SearchResult>;
}

export function runHere<T>(code: Code, searching: Searching<T>): T {
  let step = searching.next();
  while (!step.done) step = searching.next(step.value.map((job) => performSearch(code, job)));
  return step.value;
}

/** Resolves to nothing if the signal aborts first. `onJob` is called whenever a job is done. */
export async function runOn<T>(
  threads: SearchThreads,
  code: Code,
  searching: Searching<T>,
  { signal, onJob }: { signal?: AbortSignal; onJob?(): void } = {},
): Promise<T | undefined> {
  async function run(job: SearchJob): Promise<SearchResult> {
    const result = await threads.search(code, job, signal);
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
