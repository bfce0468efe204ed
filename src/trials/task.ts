import type { Code } from '../codes/code.js';

/**
 * How much of a trial is worked out. `flags` gives G, which is all that SC needs. `map` adds the ambiguity.
 * `decode` adds the peak, for every list size. `profile` adds each G_i. Each depth holds those before it.
 */
export const DEPTHS = ['flags', 'map', 'decode', 'profile'] as const;
export type Depth = (typeof DEPTHS)[number];

/** Trials on the erasure channel. */
export interface DirectTask {
  readonly kind: 'direct';
  readonly code: Code;
  readonly seed: number;
  readonly eps: number;
  readonly depth: Depth;
}

/** Trials of the last-survivor estimator. The code must have k ≥ 2, and decode when nothing sent is erased. */
export interface SurvivorTask {
  readonly kind: 'survivor';
  readonly code: Code;
  readonly seed: number;
}

/** Splitting, for the chance that a list overflows. Each trial is a whole population of erasure patterns. */
export interface SplittingTask {
  readonly kind: 'splitting';
  readonly code: Code;
  readonly seed: number;
  /**
   * The most variables that the list can hold, which is below k. A list of L holds log2 L, rounded down, and SC holds
   * 0.
   */
  readonly limit: number;
  /** How many members a population has. */
  readonly size: number;
  /** From the lightest rows to all of them. A trial has a population for each. */
  readonly strata: readonly Stratum[];
}

/** The overflows for which the erased information bits with at most this many binary `ones` are enough. */
export interface Stratum {
  readonly ones: number;
  /** The numbers of erasures at which its population is refilled, in falling order. */
  readonly levels: readonly number[];
}

/** Importance sampling, for the chance that a list overflows at one ε. Each trial erases some set of information bits. */
export interface ImportanceTask {
  readonly kind: 'importance';
  readonly code: Code;
  readonly seed: number;
  readonly eps: number;
  /** As in a splitting task. */
  readonly limit: number;
  /** How often the tree of sets has been split. With 0 the one set is empty, and the trials are those of a direct task. */
  readonly splits: number;
  /** The sum of the chances of the sets, which follows from the fields above. */
  readonly total: number;
}

export type Task = DirectTask | SurvivorTask | SplittingTask | ImportanceTask;

/** The trials start, …, start + count − 1. With a task, this is the unit of work: its tally is the same anywhere. */
export interface Range {
  readonly start: number;
  readonly count: number;
}

export const endOf = ({ start, count }: Range): number => start + count;

/** A survivor trial starts with this many erasures, which leave at least two dimensions open. */
export const survivorErasures = ({ n, k }: Code): number => n - k + 2;
