// The first step of every batch: find each trial's G from its flags alone, and put it in its class's worklist.
import { byCode } from '../../codes/by-code.js';
import type { Code } from '../../codes/code.js';
import { SPANS } from '../zone-format.js';
import { batchKindOf, type Counted, modeOf, needsOnlySort } from './batch-kinds.js';
import { hasZones } from './cuts.js';
import type { Batch } from './device/batch.js';
import { shuffleConstants, shuffleWords } from './general/scratch.js';
import { CLASSES, MOST_THREADS, MOST_TURNS, roundUp, TILE } from './layout.js';
import { flagConstants, tablesOf, turnsToDraw } from './tables.js';
import { type Dispatch, groupsOf, type Mode, modeConstants, type Workload } from './work.js';

/** A thread keeps its trials' classes in the bits of a word. */
const MOST_TRIALS_PER_THREAD = 32;

const plainTables = byCode((code) => tablesOf(code));

/**
 * A `plain` sort compiles in half the time of a `tuned` one, and runs half as fast. `stream` only draws the erasures,
 * as a yardstick, and its counts mean nothing.
 */
export type SortStyle = 'plain' | 'tuned' | 'stream';

/** Counts G. Unless that is all the task needs, class c's trials are left in the worklist from c · (its trials) on. */
export async function sort(batch: Batch, style: SortStyle): Promise<Counted> {
  const work = batchKindOf(batch.task).shuffles ? sortSurvivors(batch, style) : sortDirect(batch, style);
  return batch.count([await work]);
}

async function sortDirect({ task, range, memory }: Batch, style: SortStyle): Promise<Workload> {
  const { code } = task;
  const mode = modeOf(task);
  const constants = {
    ...flagConstants(code, style !== 'plain'),
    ...modeConstants(code, mode),
  };
  const isBySpan = hasZones(code, mode) && !needsOnlySort(task);
  const pipeline = await memory.gpu.kernel('sort-direct', {
    ...constants,
    HAS_ZONES: isBySpan,
    STREAM_ONLY: style === 'stream',
  });

  // Several trials to a thread save atomic additions, as long as there are threads enough.
  const filling = Math.floor(range.count / memory.limits.threads);
  const trialsPerThread = Math.max(1, Math.min(filling, mostTrialsPerThread(code, mode)));
  const wantsWorklists = Number(!needsOnlySort(task));
  const dispatches: Dispatch[] = [
    {
      pipeline,
      threads: Math.ceil(range.count / trialsPerThread),
      turns: trialsPerThread * turnsToDraw(code),
      params: { count: range.count, trialsPerThread, wantsWorklists },
    },
  ];
  if (isBySpan) {
    dispatches.push({ pipeline: await memory.gpu.kernel('place-spans'), threads: CLASSES, turns: SPANS, params: {} });
    dispatches.push({
      pipeline: await memory.gpu.kernel('enlist-by-span'),
      threads: range.count,
      turns: 1,
      params: { count: range.count },
    });
  }
  return { dispatches, tables: plainTables(code), recordWords: 0, cellWords: 0 };
}

function mostTrialsPerThread(code: Code, mode: Mode): number {
  // A profile takes one more turn for each inactivation.
  const turns = turnsToDraw(code) + (mode.goal === 'profile' ? code.k : 0);
  return Math.min(MOST_TRIALS_PER_THREAD, Math.floor(MOST_TURNS / turns));
}

async function sortSurvivors({ task, range, memory }: Batch, style: SortStyle): Promise<Workload> {
  const { code } = task;
  const { threads, scratchWords } = memory.limits;
  const constants = {
    ...flagConstants(code, style !== 'plain'),
    ...shuffleConstants(code),
    ...modeConstants(code, modeOf(task)),
  };
  const pipeline = await memory.gpu.kernel('sort-survivors', constants);
  const recordWords = shuffleWords(code);
  const groups = groupsOf(
    0,
    range.count,
    recordWords > 0 ? Math.min(threads, scratchWords / recordWords - TILE) : MOST_THREADS,
  );
  return {
    dispatches: groups.map((group) => ({
      pipeline,
      threads: group.count,
      turns: code.n,
      params: { ...group, recordWords },
    })),
    tables: plainTables(code),
    recordWords: roundUp(groups[0].count, TILE) * recordWords,
    cellWords: 0,
  };
}
