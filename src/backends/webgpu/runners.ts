// How a device runs each kind of task that it has kernels for.
import { hasPolarForm } from '../../codes/code.js';
import type { Outlook } from '../../trials/backend.js';
import type { DirectTally, DirectTask } from '../../trials/kinds/direct.js';
import { addTallies, emptyTally, type Tally, type Task } from '../../trials/kinds/index.js';
import type { RevealTask } from '../../trials/kinds/reveals.js';
import type { SurvivorTask } from '../../trials/kinds/survivor.js';
import { between } from '../../trials/ranges.js';
import { addSums, NONE_UNKNOWN } from '../../trials/unknown.js';
import { type Division, type GraphTask, tallyOfParts, type ScTask, withSifted } from '../graph.js';
import type { Listed } from '../source.js';
import { batchKindOf, marksFailures, modeOf, type ResultOf, type ScBatchTask } from './batch-kinds.js';
import { type Asked, Batches, type Batching } from './batches.js';
import { hasZones } from './cuts.js';
import { Failures } from './failures.js';
import { TICKET_BITS, WORKLIST_WORDS } from './layout.js';
import { mostGraphTrials, mostReveals } from './sparse/run.js';

export interface Runner<T extends Task> {
  /** Compiles and checks what the first trials need. */
  prepare(task: T): Promise<unknown>;
  run(task: T, asked: Asked): Promise<Tally>;
  mostSecondsPerRange?(task: T): number | undefined;
}

/** One survivor trial of a long code can take its thread seconds, and thousands side by side take no longer. */
const LONGEST_FOR_SURVIVORS = 20;

function bySc<T extends ScBatchTask>(task: T, outlook?: Outlook): Batching<ResultOf<T>> {
  const wordsEach = WORKLIST_WORDS + batchKindOf(task).rowWords(task);
  const ticketed = hasZones(task.code, modeOf(task)) ? 2 ** TICKET_BITS : Infinity;
  return {
    task,
    mostFor: ({ batchTrials }) => Math.min(Math.floor((batchTrials * WORKLIST_WORDS) / wordsEach), ticketed),
    run: (session, batch) => session.run(task, batch, outlook),
  };
}

const onGraph = (task: GraphTask): Batching<DirectTally> => ({
  task,
  mostFor: (limits) => mostGraphTrials(task, limits),
  run: async (session, batch) => ({ kind: 'direct', trials: batch.count, ...(await session.runOnGraph(task, batch)) }),
});

const revealing = (task: RevealTask): Batching<Tally> => ({
  task,
  mostFor: (limits) => mostReveals(task, limits),
  run: (session, batch) => session.runReveals(task, batch),
});

export function runnersOf(batches: Batches, divisionOf: (task: DirectTask) => Division) {
  /** The range must not be empty. */
  async function tallyOf<T extends Tally>(batching: Batching<T>, asked: Asked): Promise<T> {
    let sum: T | undefined;
    for await (const tally of batches.resultsOf(batching, asked)) sum = sum ? addTallies(sum, tally) : tally;
    return sum as T;
  }

  /** If the task marks its failures, `goOn` gets them, some at a time. */
  async function tallyBySc(task: ScTask, asked: Asked, goOn: (listed: Listed, ahead?: Outlook) => Promise<void>) {
    const { range, outlook } = asked;
    let sum = emptyTally({ ...task, bits: undefined });
    const failures = new Failures(range.start);
    for await (const result of batches.resultsOf(bySc(task, outlook), asked)) {
      sum = addTallies(sum, result.tally);
      if (!marksFailures(task)) continue;
      failures.add(result);
      if (!failures.isFull && sum.trials < range.count) continue;
      const { listed, share } = failures.take();
      if (share > 0) await goOn(listed, outlook && { ...outlook, trials: share * outlook.trials });
    }
    return sum;
  }

  const direct: Runner<DirectTask> = {
    async prepare(task) {
      const { bySc: ofSc, byGraph } = divisionOf(task);
      if (ofSc) await batches.persist((session) => session.prepare(ofSc));
      if (byGraph && !ofSc?.sifts) await batches.persist((session) => session.prepareGraph(byGraph));
    },
    async run(task, asked) {
      const { count } = asked.range;
      const { bySc: ofSc, byGraph } = divisionOf(task);
      let map = NONE_UNKNOWN;
      let ofFailed: DirectTally | undefined;
      async function goOn(listed: Listed, ahead?: Outlook): Promise<void> {
        const all = { range: between(0, listed.trials.length), signal: asked.signal };
        if (byGraph && ofSc?.sifts) {
          const tally = await tallyOf(onGraph({ ...byGraph, listed }), all);
          ofFailed = ofFailed ? addTallies(ofFailed, tally) : tally;
          return;
        }
        const ofBits = bySc({ ...task, kind: 'bits', listed }, ahead);
        for await (const sums of batches.resultsOf(ofBits, all)) map = addSums(map, sums);
      }
      const counts = ofSc && (await tallyBySc(ofSc, asked, goOn));
      if (byGraph && ofSc?.sifts) return tallyOfParts(task, count, counts, withSifted(byGraph, count, ofFailed));
      const withBits = ofSc?.bits ? { ...counts, unknown: { map } } : counts;
      return tallyOfParts(task, count, withBits, byGraph && (await tallyOf(onGraph(byGraph), asked)));
    },
  };

  const stopping: Runner<RevealTask> = {
    prepare: (task) => tallyOf(revealing(task), { range: between(0, 1) }),
    run: (task, asked) => tallyOf(revealing(task), asked),
  };

  /** The survivors of a code with a polar form come from the SC pass. */
  const survivor: Runner<SurvivorTask> = {
    prepare: (task) =>
      hasPolarForm(task.code) ? batches.persist((session) => session.prepare(task)) : stopping.prepare(task),
    run: (task, asked) => tallyOf(hasPolarForm(task.code) ? bySc(task, asked.outlook) : revealing(task), asked),
    mostSecondsPerRange: ({ code }) => (hasPolarForm(code) ? undefined : LONGEST_FOR_SURVIVORS),
  };

  return { direct, survivor, stopping };
}
