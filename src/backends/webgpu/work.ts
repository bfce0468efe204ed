// Work for a device, as plain data, and what makes it.
import type { Task } from '../../trials/task.js';
import type { Limits } from './device/limits.js';
import type { Params } from './layout.js';
import type { Tables } from './tables.js';

export interface Dispatch {
  pipeline: GPUComputePipeline;
  threads: number;
  params: Params;
}

/** Dispatches that run in order, with the tables that they read and the scratch that they need. */
export interface Work {
  dispatches: Dispatch[];
  tables: Tables;
  recordWords: number;
  cellWords: number;
}

/** A stretch of a batch's queue, and a bound on the G of its trials. */
export interface Queued {
  first: number;
  count: number;
  widest: number;
}

/** Gives the work that decodes queued trials and counts them. It may have to compile a kernel for that. */
export type Decoder = (queued: Queued, limits: Limits) => Promise<Work>;

/** What of a task, besides its code, decides which kernels run. */
export type Mode = 'flags' | 'decode' | 'profile' | 'survivor';

export const modeOf = (task: Task): Mode => (task.kind === 'direct' ? task.depth : 'survivor');

/** Cuts `count` trials from `first` into the fewest groups of at most `most`, all of about one size. */
export function groupsOf(first: number, count: number, most: number): { first: number; count: number }[] {
  const size = Math.ceil(count / Math.ceil(count / Math.max(1, Math.floor(most))));
  const groups = [];
  for (let done = 0; done < count; done += size)
    groups.push({ first: first + done, count: Math.min(size, count - done) });
  return groups;
}
