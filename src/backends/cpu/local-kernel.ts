// The CPU kernels on the caller's own thread, for what must answer at once: `report`, and the host of a GPU.
import type { Code } from '../../codes/code.js';
import { erasureOrder } from '../../random/stream.js';
import type { ImportanceTally } from '../../trials/importance/sample.js';
import { asDirect, type ImportanceTask } from '../../trials/kinds/importance.js';
import type { PivotalTask } from '../../trials/kinds/pivotal.js';
import type { RevealedTally, RevealTask } from '../../trials/kinds/reveals.js';
import type { Asking, Outline } from '../../trials/patterns.js';
import type { Range } from '../../trials/task.js';
import { readCounters } from '../counters.js';
import type { GraphCounts, GraphTask } from '../graph.js';
import { revealsOf } from '../reveals.js';
import { directJob, graphJob, pivotalJob } from './jobs.js';
import { kernelBytes } from './kernel-bytes.js';
import { type Kernels, kernelsOf } from './kernels.js';
import { graphProgramOf, programOf } from './program.js';

export class LocalKernel {
  private started?: Kernels;

  /** `decodingOf` makes a computation on the code, whose patterns are decoded for a list that holds `limit` variables. */
  decode<T>(code: Code, limit: number, decodingOf: (outline: Outline) => Asking<T>): T {
    const program = programOf(code, 'schedule');
    return this.kernels.sc.decode(program, decodingOf(program.outline), limit);
  }

  /** The first `count` trials of the task. */
  run(task: ImportanceTask, count: number): ImportanceTally {
    const { sc } = this.kernels;
    const program = programOf(task.code, 'schedule');
    const trials = { start: 0, count };
    const direct = asDirect(task);
    if (!direct) return sc.importance(program, { ...task, ...trials });
    return direct.tallyFrom(readCounters(direct.task, sc.direct(program, directJob(direct.task, trials)), count));
  }

  onGraph(task: GraphTask, range: Range): GraphCounts {
    return this.kernels.graph.count(graphProgramOf(task.code), graphJob(task, range));
  }

  reveal(task: RevealTask, range: Range): RevealedTally {
    return this.kernels.graph.reveal(graphProgramOf(task.code), { ...revealsOf(task), ...range });
  }

  /** The symbols of a trial's minimal failing set. It is empty if every pattern fails, and there is none if none does. */
  minimalSet(task: PivotalTask, trial: number): number[] | undefined {
    const job = pivotalJob(task, { start: trial, count: 1 });
    const order = erasureOrder(task.seed, trial, job.symbols, job.symbols);
    const set = this.kernels.graph.minimalSets(graphProgramOf(task.code), job)(trial);
    return set && Array.from(set.ranks, (rank) => order[rank]);
  }

  private get kernels(): Kernels {
    this.started ??= kernelsOf(new WebAssembly.Module(kernelBytes()));
    return this.started;
  }
}
