// Arithmetic on ranges of trials.
import { endOf, type Range } from './task.js';

export const between = (start: number, end: number): Range => ({ start, count: end - start });
export const allFrom = (start: number): Range => between(start, Number.MAX_SAFE_INTEGER);
export const byStart = (a: Range, b: Range): number => a.start - b.start;
export const trialsIn = (ranges: readonly Range[]): number => ranges.reduce((sum, range) => sum + range.count, 0);
export const spanText = (range: Range): string => `trials ${range.start} to ${endOf(range) - 1}`;

/** The parts of `whole` that lie in none of the ranges. */
export function gapsIn(whole: Range, ranges: readonly Range[]): Range[] {
  const gaps: Range[] = [];
  let reached = whole.start;
  for (const range of ranges.toSorted(byStart)) {
    gaps.push(between(reached, Math.min(range.start, endOf(whole))));
    reached = Math.max(reached, endOf(range));
  }
  gaps.push(between(reached, endOf(whole)));
  return gaps.filter((gap) => gap.count > 0);
}
