// Work for a device, as plain data, and what makes it.
import type { Code } from '../../codes/code.js';
import type { Depth } from '../../decoder/depths.js';
import type { Sourced } from '../source.js';
import type { Limits } from './device/limits.js';
import type { Constants, Params } from './layout.js';
import type { Tables } from './tables.js';

export interface Dispatch {
  pipeline: GPUComputePipeline;
  threads: number;
  /** About how many turns of loops a thread makes. In code without loops, a position of the code counts as one. */
  turns: number;
  params: Params;
}

/** Dispatches that run in order, with the tables that they read and the scratch that they need. */
export interface Workload {
  dispatches: Dispatch[];
  tables: Tables;
  recordWords: number;
  cellWords: number;
}

/** Consecutive trials of a worklist, and a bound on the G of its trials. */
export interface Enlisted {
  first: number;
  count: number;
  widest: number;
  /** The class's own parameters. */
  params?: Params;
}

/** Gives the work that decodes the trials of a worklist and counts them. It may have to compile a kernel for that. */
export type DeviceDecoder = (enlisted: Enlisted, limits: Limits) => Promise<Workload>;

/** What of a task, besides its code, decides how long its trials take. */
export function subjectOf({ kind, eps, channel }: Partial<Sourced> & { kind?: string; code: Code }): string {
  return `${kind} ${eps} ${channel?.kind}`;
}

/** What the kernels are to find out. */
export type Goal = Exclude<Depth, 'none'> | 'survivor' | 'bits';

/** What of a task, besides its code, decides which kernels run. Equal modes are one object. */
export interface Mode {
  readonly goal: Goal;
  readonly hasRows: boolean;
}

const modes = new Map<string, Mode>();

export function modeFor(goal: Goal, hasRows = goal === 'bits'): Mode {
  const key = `${goal} ${hasRows}`;
  if (!modes.has(key)) modes.set(key, { goal, hasRows });
  return modes.get(key) as Mode;
}

/** The constants that tell the shaders the mode. */
export function modeConstants(code: Code, { goal, hasRows }: Mode): Constants {
  // A workgroup has 16 KiB of its own at least, and this takes half.
  const mostBitBins = 2048;
  const bitBins = goal === 'profile' || goal === 'bits' ? Math.min(code.length, mostBitBins) : 0;
  return { HAS_ROWS: hasRows, BITS: goal === 'bits', PROFILE: goal === 'profile', BIT_BINS: bitBins };
}

/** Cuts `count` trials from `first` into the fewest groups of at most `most`, all of about one size. */
export function groupsOf(first: number, count: number, most: number): { first: number; count: number }[] {
  const size = Math.ceil(count / Math.ceil(count / Math.max(1, Math.floor(most))));
  const groups = [];
  for (let done = 0; done < count; done += size)
    groups.push({ first: first + done, count: Math.min(size, count - done) });
  return groups;
}
