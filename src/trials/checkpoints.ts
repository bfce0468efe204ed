// Rules that look at the counts are applied only after these numbers of trials. So a point stops at the same trial
// on every back end, however its ranges were cut, and however often it was resumed.
import { kindOf, type Task } from './kinds/index.js';

/** Checkpoints are the powers of two from `first` up to `fine`, and from there four to an octave. */
const OF_PATTERNS = { first: 128, fine: 2 ** 16 };
const OF_POPULATIONS = { first: 16, fine: 16 };

/** The first checkpoint after this many trials. */
export function nextCheckpoint(task: Task, trials: number): number {
  const { first, fine } = kindOf(task).cost === 'population' ? OF_POPULATIONS : OF_PATTERNS;
  if (trials < first) return first;
  let octave = first;
  while (2 * octave <= trials) octave *= 2;
  const step = octave < fine ? octave : octave / 4;
  return (Math.floor(trials / step) + 1) * step;
}

export const isCheckpoint = (task: Task, trials: number): boolean =>
  trials > 0 && nextCheckpoint(task, trials - 1) === trials;
