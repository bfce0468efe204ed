// What it costs a run with --out to keep the counts that list decoders need.
import { matrixGain } from '../backends/cpu/costs.js';
import { isWorthPeeling } from '../codes/checks.js';
import { type Notify, printable } from '../errors.js';
import type { Backend } from '../trials/backend.js';
import { areIndependent } from '../trials/erasures.js';
import type { DirectTask } from '../trials/kinds/direct.js';

/** A smaller gain is not worth a note. */
const NOTABLE_GAIN = 2;

/** Whether MAP would take the SC pass in any case, which gives the peak of G_i too. */
export const isPeakFree = (task: DirectTask): boolean => !isWorthPeeling(task.code) && matrixGain(task) <= 1;

/** These tasks count the peak only to store it. Tells of the first that would be much faster without. */
export function adviseOnLists(tasks: readonly DirectTask[], backend: Backend, onNote: Notify): void {
  function isSlowed(task: DirectTask): boolean {
    if (task.depth !== 'decode' || !areIndependent(task) || backend.name === 'queue') return false;
    return (isWorthPeeling(task.code) || backend.name === 'cpu') && matrixGain(task) > NOTABLE_GAIN;
  }
  const task = tasks.find(isSlowed);
  if (!task) return;
  const point = `${printable(task.code.name)} at eps ${task.eps}`;
  onNote(`${point} would run faster with --no-lists, but then its results file could not answer for list sizes later`);
}
