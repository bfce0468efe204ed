// One batch, from its sort to its tally: two submits, and two readbacks.
import { survivorTally } from '../../trials/outcomes.js';
import type { SurvivorTally, Tally } from '../../trials/tally.js';
import { survivorErasures } from '../../trials/task.js';
import { INACTIVATED_AT, INACTIVATIONS } from '../counter-format.js';
import { counterArray, readCounters } from '../counters.js';
import type { Batch, Counted } from './device/batch.js';
import { CLASS_FLOORS } from './layout.js';
import { type DeviceTask, type GivenTask, needsOnlySort, type Queued, type Work } from './work.js';

/** The stretch of the queue that each class takes, after a sort. */
export function classesOf(batch: Batch, { queueLengths, counters }: Counted): Queued[] {
  const largest = counterArray(counters, INACTIVATIONS).findLastIndex((count) => count > 0);
  return queueLengths.map((count, index) => ({
    first: index * batch.range.count,
    count,
    widest: Math.min(largest, CLASS_FLOORS[index + 1] ?? Infinity),
  }));
}

/** The verdicts on given patterns, or else a tally. */
export type ResultOf<T extends DeviceTask> = T extends GivenTask ? Uint32Array : Tally;

/** Does the work that decodes a sorted batch, and gives the batch's result. */
export async function finishBatch(batch: Batch, sorted: Counted, work: readonly Work[]): Promise<Tally | Uint32Array> {
  const { task, range } = batch;
  if (task.kind === 'survivor') return survivorsOf(batch, await batch.count(work, true));
  const { counters, outcomes } = work.length > 0 ? await batch.count(work, task.kind === 'given') : sorted;
  for (const which of [INACTIVATIONS, INACTIVATED_AT])
    counterArray(counters, which).set(counterArray(sorted.counters, which));
  if (task.kind === 'direct') return readCounters(task, counters, range.count);
  // Given patterns are counted too, which shows that none was left out. With no work, all have G = 0.
  readCounters({ depth: needsOnlySort(task) ? 'flags' : 'decode' }, counters, range.count);
  return outcomes.length > 0 ? outcomes : new Uint32Array(range.count);
}

function survivorsOf({ task, range }: Batch, { outcomes }: Counted): SurvivorTally {
  const tally = survivorTally(outcomes, range.start);
  const mostErased = survivorErasures(task.code);
  if (tally.cells.every(([weight, erased]) => weight >= 1 && weight <= erased && erased <= mostErased)) return tally;
  throw new Error('a kernel left a survivor trial unfinished, so none of its counts are used');
}
