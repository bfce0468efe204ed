// The CPU back end: WebAssembly SIMD on a pool of threads.
import { isWorthPeeling } from '../../codes/checks.js';
import { hasPolarForm } from '../../codes/code.js';
import { support } from '../../gf2/bits.js';
import type { Backend } from '../../trials/backend.js';
import type { DirectTask } from '../../trials/kinds/direct.js';
import type { ImportanceTask } from '../../trials/kinds/importance.js';
import { byTask, type Tally, type Task } from '../../trials/kinds/index.js';
import type { PivotalTask } from '../../trials/kinds/pivotal.js';
import type { RevealTask } from '../../trials/kinds/reveals.js';
import type { SplittingTask } from '../../trials/kinds/splitting.js';
import type { SurvivorTask } from '../../trials/kinds/survivor.js';
import type { Range } from '../../trials/task.js';
import { counterWords, readCounters } from '../counters.js';
import { dividing, type GraphTask, tallyOfParts, type ScTask, withSifted } from '../graph.js';
import { inParts } from '../parts.js';
import { revealsOf } from '../reveals.js';
import { isGraphQuicker, matrixGain } from './costs.js';
import { directJob, graphJob, mostTrialsOf, pivotalJob } from './jobs.js';
import type { Kernels } from './kernels.js';
import { JOBS_PER_THREAD, Pool } from './pool.js';
import { graphProgramOf, type Program, programOf } from './program.js';

export type CpuBackend = Backend & { readonly threads: number };

/** The choices among kernels that give the same counts. Tests make their own. */
export interface Ways {
  prefersMatrix?(task: DirectTask | SurvivorTask): boolean;
  prefersGraph?(task: DirectTask | SurvivorTask): boolean;
}

/** How the threads run one kind of task. */
interface Runner<T extends Task> {
  /** The most trials in a job. That keeps the kernel's 32-bit counters from wrapping, and the other answers small. */
  mostTrials(task: T): number;
  /** Builds the programs that its jobs take. */
  prepare(task: T): unknown;
  run(task: T, part: Range, signal?: AbortSignal): Promise<Tally>;
}

/** The program takes the place of the code. */
const jobOf = <T extends Task>(task: T, part: Range) => ({ ...task, ...part, code: undefined });

function runnersOf(pool: Pick<Pool<Kernels>, 'remote'>, ways: Ways): Record<Task['kind'], Runner<Task>> {
  const { prefersMatrix = (task) => matrixGain(task) > 1, prefersGraph = isGraphQuicker } = ways;
  const takesMatrix = byTask(prefersMatrix);
  const divisionOf = dividing(prefersGraph);
  const schedule = ({ code }: Task) => programOf(code, 'schedule');
  const graph = ({ code }: Task) => graphProgramOf(code);
  const forMap = (task: DirectTask | SurvivorTask) => programOf(task.code, takesMatrix(task) ? 'matrix' : 'schedule');

  /** The matrix gives no peak, so it serves only tasks that ask about no list. */
  function forDepth(task: ScTask): Program {
    if (task.depth === 'flags' || task.depth === 'profile') return programOf(task.code, task.depth);
    return task.depth === 'map' ? forMap(task) : schedule(task);
  }

  const countOnGraph = (task: GraphTask, part: Range, signal?: AbortSignal) =>
    pool.remote('graph', 'count')(graphProgramOf(task.code), graphJob(task, part), signal);

  const direct: Runner<DirectTask> = {
    mostTrials: mostTrialsOf,
    prepare(task) {
      const { bySc, byGraph } = divisionOf(task);
      if (bySc) forDepth(bySc);
      if (byGraph) graph(task);
    },
    async run(task, part, signal) {
      const { bySc, byGraph } = divisionOf(task);
      const [onGraph, result] = await Promise.all([
        byGraph && !bySc?.sifts ? countOnGraph(byGraph, part, signal) : undefined,
        bySc && pool.remote('sc', 'direct')(forDepth(bySc), directJob(bySc, part), signal),
      ]);
      if (!bySc || !result) return tallyOfParts(task, part.count, undefined, onGraph);
      const marksAt = counterWords(task.code.length);
      const counts = readCounters(bySc, result.subarray(0, marksAt), part.count);
      if (!byGraph || !bySc.sifts) return tallyOfParts(task, part.count, counts, onGraph);

      const listed = { start: part.start, trials: Uint32Array.from(support(result.subarray(marksAt))) };
      const failed = { start: 0, count: listed.trials.length };
      const ofFailed = failed.count > 0 ? await countOnGraph({ ...byGraph, listed }, failed, signal) : undefined;
      return tallyOfParts(task, part.count, counts, withSifted(byGraph, part.count, ofFailed));
    },
  };

  const stopping: Runner<RevealTask> = {
    mostTrials: () => 2 ** 20,
    prepare: graph,
    run: (task, part, signal) => pool.remote('graph', 'reveal')(graph(task), { ...revealsOf(task), ...part }, signal),
  };

  const survivesOnGraph = byTask(
    (task: SurvivorTask) => !hasPolarForm(task.code) || (isWorthPeeling(task.code) && prefersGraph(task)),
  );

  const survivor: Runner<SurvivorTask> = {
    mostTrials: () => 2 ** 20,
    prepare: (task) => (survivesOnGraph(task) ? graph(task) : forMap(task)),
    run(task, part, signal) {
      if (survivesOnGraph(task)) return stopping.run(task, part, signal);
      return pool.remote('sc', 'survivor')(forMap(task), jobOf(task, part), signal);
    },
  };

  const splitting: Runner<SplittingTask> = {
    mostTrials: () => 2 ** 10,
    prepare: schedule,
    run: (task, part, signal) => pool.remote('sc', 'splitting')(schedule(task), jobOf(task, part), signal),
  };

  const importance: Runner<ImportanceTask> = {
    mostTrials: () => 2 ** 28,
    prepare: schedule,
    run: (task, part, signal) => pool.remote('sc', 'importance')(schedule(task), jobOf(task, part), signal),
  };

  const pivotal: Runner<PivotalTask> = {
    mostTrials: () => 2 ** 20,
    prepare: graph,
    run: (task, part, signal) => pool.remote('graph', 'pivotal')(graph(task), pivotalJob(task, part), signal),
  };

  return { direct, survivor, stopping, splitting, importance, pivotal };
}

export function cpuBackend(pool: Pool<Kernels>, processor: string, ways: Ways = {}): CpuBackend {
  const threads = pool.size;
  const runners = runnersOf(pool, ways);
  return {
    name: 'cpu',
    device: `${processor}, ${threads} ${threads === 1 ? 'thread' : 'threads'}`,
    threads,
    concurrency: JOBS_PER_THREAD * threads,
    secondsPerRange: 0.06,
    prepare: async (task) => void runners[task.kind].prepare(task),
    run(task, range, signal) {
      const runner = runners[task.kind];
      return inParts(task, range, runner.mostTrials(task), (part) => runner.run(task, part, signal));
    },
    close: () => pool.close(),
  };
}
