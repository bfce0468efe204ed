// An importance task whose tree has not been split has one set, the empty one, which every pattern erases. Its trials
// are those of a direct task, and so every back end runs them at full speed.
import type { DirectTally, DirectTask } from '../kinds/direct.js';
import type { Tally, Task } from '../kinds/index.js';
import { importanceTally } from './sample.js';

/** The task that a back end is given in place of this one, and how its tally is turned back. */
export function asRun(task: Task): { task: Task; tallyFrom(tally: Tally): Tally } {
  if (task.kind !== 'importance' || task.splits > 0 || task.erasures !== undefined)
    return { task, tallyFrom: (tally) => tally };
  const { code, seed, eps, limit } = task;
  const direct: DirectTask = { kind: 'direct', code, seed, eps, depth: limit === 0 ? 'flags' : 'decode' };
  function tallyFrom({ trials, inactivations, peak = inactivations ?? [] }: DirectTally): Tally {
    const count = peak.slice(limit + 1).reduce((sum, each) => sum + each, 0);
    return importanceTally(trials, count > 0 ? [[1, count]] : []);
  }
  return { task: direct, tallyFrom };
}
