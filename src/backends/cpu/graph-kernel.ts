// The host of the CPU's kernel for a code's own checks. It has a method for each kind of job, which runs on the calling thread.
import { iterationsOf } from '../../decoder/decoders.js';
import { type PivotalTally, pivotalTally } from '../../trials/kinds/pivotal.js';
import { type RevealedTally, REVEALS } from '../../trials/kinds/reveals.js';
import type { MinimalSet } from '../../trials/pivotal.js';
import type { Range } from '../../trials/task.js';
import { NEVER_FAILS, OUTCOME_WORDS } from '../../trials/trial-format.js';
import { trimmed } from '../counters.js';
import { checkedCounts, type GraphCounts } from '../graph.js';
import { type Reveals, tallyOfReveals } from '../reveals.js';
import { Instance } from './instance.js';
import type { GraphJob, PivotalJob } from './jobs.js';
import type { GraphProgram } from './program.js';

export class GraphKernel {
  constructor(private readonly instance: Instance) {}

  count(graph: GraphProgram, job: GraphJob): GraphCounts {
    const { source, count, peeling, findsAmbiguity, bits = [] } = job;
    const instance = this.holding(graph);
    const size = graph.tables.columnStarts.length;
    const limits = bits.map(iterationsOf).filter(Number.isFinite);
    instance.setSource(source);
    instance.wasm.countBitsOnGraph(limits.length, bits.includes('bp'), bits.includes('map'));
    // Each iteration recovers a column, so no trial takes more than `size`.
    instance.write({ iterationLimits: Uint32Array.from(limits, (iterations) => Math.min(iterations, size)) });
    const stuck = instance.wasm.runOnGraph(count, peeling === 'iterations', findsAmbiguity);

    const iterations = trimmed(instance.view('iterationCounts', size));
    const ambiguity = trimmed(instance.view('ambiguityCounts', size));
    const unknown = bits.map((_, i) => instance.view('unknownCounts', size * (i + 1)).subarray(size * i));
    return checkedCounts({ ...job, n: graph.sentCount }, { stuck, iterations, ambiguity }, unknown, count);
  }

  reveal(graph: GraphProgram, job: Reveals & Range): RevealedTally {
    const { kind, seed, start, count, erasures, small } = job;
    const instance = this.holding(graph);
    const outcomes = new Uint32Array(OUTCOME_WORDS * count);
    const batch = instance.wasm.revealBatch.value;
    for (let first = 0; first < count; first += batch) {
      const size = Math.min(batch, count - first);
      instance.wasm.runReveals(seed, start + first, size, erasures, small, !REVEALS[kind].isByPeeling);
      outcomes.set(instance.view('revealed', OUTCOME_WORDS * size), OUTCOME_WORDS * first);
    }
    return tallyOfReveals(job, outcomes, start);
  }

  pivotal(graph: GraphProgram, job: PivotalJob): PivotalTally {
    const setOf = this.minimalSets(graph, job);
    return pivotalTally(job, job.symbols, job, (trial) => setOf(trial) ?? { ranks: [], since: [] });
  }

  /** Gives the set of any trial, which holds only until the next. It gives nothing if no pattern fails. */
  minimalSets(graph: GraphProgram, job: PivotalJob): (trial: number) => MinimalSet | undefined {
    const instance = this.holding(graph);
    instance.wasm.startPivotal(job.symbols, job.width, job.guess);
    return (trial) => {
      const size = instance.wasm.findPivotal(job.seed, trial);
      if (size === NEVER_FAILS) return undefined;
      return { ranks: instance.view('pivotalRanks', size), since: instance.view('pivotalSince', size) };
    };
  }

  private holding(graph: GraphProgram): Instance {
    const { instance } = this;
    if (instance.loaded === graph) return instance;
    const { checkStarts, checkColumns, columnStarts, targetStarts, targetPlaces, watched } = graph.tables;
    const columns = columnStarts.length - 1;
    const checks = checkStarts.length - 1;
    instance.loaded = graph;
    instance.wasm.configureTargets(targetStarts.length - 1, targetPlaces.length, watched.length);
    instance.wasm.configureGraph(columns, graph.sentCount, checks, checkColumns.length);
    instance.write(graph.tables);
    instance.wasm.finishGraph();
    return instance;
  }
}
