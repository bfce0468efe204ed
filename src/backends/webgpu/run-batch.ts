// Decodes a sorted batch: one submit, and a second if some trials are open at their cut.
import { INACTIVATIONS } from '../counter-format.js';
import { counterArray } from '../counters.js';
import type { Counted } from './batch-kinds.js';
import type { Cuts } from './cuts.js';
import type { Batch } from './device/batch.js';
import { CLASS_FLOORS } from './layout.js';
import type { DeviceDecoder, Enlisted, Workload } from './work.js';

/** The worklist of each class, after a sort. */
export function classesOf(batch: Batch, { worklistLengths, counters }: Counted, cuts?: Cuts): Enlisted[] {
  const largest = counterArray(counters, INACTIVATIONS).findLastIndex((count) => count > 0);
  return worklistLengths.map((count, classIndex) => {
    const repeatsAt = worklistLengths.slice(0, classIndex).reduce((sum, length) => sum + length, batch.ticketsAt);
    return {
      first: classIndex * batch.range.count,
      count,
      widest: Math.min(largest, CLASS_FLOORS[classIndex + 1] ?? Infinity),
      params: { ...cuts?.params, classIndex, repeatsAt },
    };
  });
}

/** Some trials of one class, the decoder that they get, and its work on them. */
export interface Assignment {
  enlisted: Enlisted;
  decoder: DeviceDecoder;
  work: Workload;
}

/** Does the work, and then repeats the trials that were open at their cut. `zoneCounts` are those of the repeats. */
export async function decodeAll(batch: Batch, assignments: readonly Assignment[]): Promise<Counted> {
  const first = await batch.count(
    assignments.map(({ work }) => work),
    true,
  );
  const repeats: Workload[] = [];
  for (const { decoder, enlisted } of assignments) {
    const { classIndex = 0, repeatsAt = 0 } = enlisted.params ?? {};
    const count = first.worklistLengths[classIndex];
    const again = { ...enlisted, first: repeatsAt, count, params: { ...enlisted.params, isRepeat: 1 } };
    if (count > 0) repeats.push(await decoder(again, batch.memory.limits));
  }
  if (repeats.length === 0) return first;
  return { ...(await batch.count(repeats, true, true)), zoneCounts: first.zoneCounts };
}
