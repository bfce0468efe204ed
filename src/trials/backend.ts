import { InputError } from '../errors.js';
import type { Tally, Task } from './kinds/index.js';
import type { Range } from './task.js';

/** About how much longer a task will run: until either of these is used up. It says what is worth waiting for. */
export interface Outlook {
  trials: number;
  seconds: number;
}

/** The wall clock, in seconds. */
export const now = (): number => performance.now() / 1000;

export const clockOf = (backend: Backend): number => backend.clock?.() ?? now();

export function requireDone(backend: Backend, task: Task): void {
  const refusal = backend.refusal?.(task);
  if (refusal) throw new InputError(`${refusal}: use cpu`);
}

/** Something that runs trials: CPU threads, a WebGPU device or a queue of workers. All give the same tallies. */
export interface Backend {
  readonly name: string;
  /** The hardware or software that does the work, in words. */
  readonly device: string;
  /** How many ranges to keep under way so that it never idles. This may change while it runs. */
  readonly concurrency: number;
  /** How long one range should take, from `run` to its result. This may change too. */
  readonly secondsPerRange: number;
  /** For a task whose least range takes seconds: how long a range may be, so that it can hide that latency. */
  mostSecondsPerRange?(task: Task): number | undefined;
  /** Seconds from some start, on a clock that stands still while trials wait for a compiler. */
  clock?(): number;
  /** The seconds so far in which it has compiled, checked or timed kernels. Trials that ran meanwhile were slowed. */
  setUpSeconds?(): number;
  /** If it does not do this task: why. Without this method, it does every task. */
  refusal?(task: Task): string | undefined;
  /** Compiles and checks what the task's first trials need, so that `run` can be timed without it. */
  prepare(task: Task, signal?: AbortSignal): Promise<void>;
  /**
   * The tally of every trial in the range. Once `signal` aborts, it may reject instead. Without an outlook, nothing
   * more is compiled.
   */
  run(task: Task, range: Range, signal?: AbortSignal, outlook?: Outlook): Promise<Tally>;
  close(): Promise<void>;
}
