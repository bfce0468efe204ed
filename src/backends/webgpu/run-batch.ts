// One batch, from its sort to its tally: two submits, and a third if some trials are open at their cut.
import { support } from '../../gf2/bits.js';
import type { DirectTally } from '../../trials/kinds/direct.js';
import type { SurvivorTally } from '../../trials/kinds/survivor.js';
import { survivorTally } from '../../trials/outcomes.js';
import { survivorErasures } from '../../trials/task.js';
import type { UnknownSums } from '../../trials/unknown.js';
import { INACTIVATED_AT, INACTIVATIONS, UNKNOWN } from '../counter-format.js';
import { checkedSums, counterArray, readCounters } from '../counters.js';
import type { Cuts } from './cuts.js';
import type { Batch, Counted } from './device/batch.js';
import { CLASS_FLOORS } from './layout.js';
import { type Decoder, type DeviceTask, needsOnlySort, type Enlisted, type Work } from './work.js';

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
  decoder: Decoder;
  work: Work;
}

/** Does the work, and then repeats the trials that were open at their cut. `zoneCounts` are those of the repeats. */
export async function decodeAll(batch: Batch, assignments: readonly Assignment[]): Promise<Counted> {
  const first = await batch.count(
    assignments.map(({ work }) => work),
    true,
  );
  const repeats: Work[] = [];
  for (const { decoder, enlisted } of assignments) {
    const { classIndex = 0, repeatsAt = 0 } = enlisted.params ?? {};
    const count = first.worklistLengths[classIndex];
    const again = { ...enlisted, first: repeatsAt, count, params: { ...enlisted.params, isRepeat: 1 } };
    if (count > 0) repeats.push(await decoder(again, batch.memory.limits));
  }
  if (repeats.length === 0) return first;
  return { ...(await batch.count(repeats, true, true)), zoneCounts: first.zoneCounts };
}

/** Direct trials, and if the task has bits, which of them failed. Those are counted from the first of the batch. */
export interface DirectResult {
  tally: DirectTally;
  failed: number[];
}

interface Results {
  direct: DirectResult;
  survivor: SurvivorTally;
  /** The verdicts. */
  given: Uint32Array;
  bits: UnknownSums;
}

export type ResultOf<T extends DeviceTask> = Results[T['kind']];

/** The batch's result, from what its sort and its decoders have counted. */
export function resultOf(batch: Batch, sorted: Counted, decoded = sorted): ResultOf<DeviceTask> {
  const { task, range } = batch;
  if (task.kind === 'bits') return checkedSums(counterArray(decoded.counters, UNKNOWN), task.code.n, range.count);
  if (task.kind === 'survivor') return survivorsOf(batch, decoded);
  const { counters, outcomes } = decoded;
  for (const which of [INACTIVATIONS, INACTIVATED_AT])
    counterArray(counters, which).set(counterArray(sorted.counters, which));
  if (task.kind === 'direct') {
    const tally = readCounters({ ...task, bits: undefined }, counters, range.count);
    return { tally, failed: support(outcomes) };
  }
  // Given patterns are counted too, which shows that none was left out. With no work, all have G = 0.
  readCounters({ code: task.code, depth: needsOnlySort(task) ? 'flags' : 'decode' }, counters, range.count);
  return outcomes.length > 0 ? outcomes : new Uint32Array(range.count);
}

function survivorsOf({ task, range }: Batch, { outcomes }: Counted): SurvivorTally {
  const tally = survivorTally(outcomes, range.start);
  const mostErased = survivorErasures(task.code);
  if (tally.cells.every(([weight, erased]) => weight >= 1 && weight <= erased && erased <= mostErased)) return tally;
  throw new Error('a kernel left a survivor trial unfinished, so none of its counts are used');
}
