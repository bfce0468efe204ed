import type { Code } from '../codes/code.js';

/** The trials start, …, start + count − 1. With a task, this is the unit of work: its tally is the same anywhere. */
export interface Range {
  readonly start: number;
  readonly count: number;
}

/** Direct trials at one ε, to be counted by their erasures if they fail with a list that holds `limit` variables. */
export interface FailuresJob extends Range {
  seed: number;
  eps: number;
  limit: number;
}

export const endOf = ({ start, count }: Range): number => start + count;

/** A survivor trial starts with this many erasures, which leave at least two dimensions open. */
export const survivorErasures = ({ n, k }: Code): number => n - k + 2;

/** A stopping trial starts with this many, which leave a codeword open. With k = 0 it erases all. */
export const stoppingErasures = ({ n, k }: Code): number => Math.min(n, n - k + 1);
