// The host of the CPU's kernel for a polar form. It has a method for each kind of job, which runs on the calling thread.
import { blockWords } from '../../gf2/bits.js';
import { digitsOf } from '../../random/stream.js';
import { Cover } from '../../trials/importance/cover.js';
import { coverOf, type ImportanceTally, sampled } from '../../trials/importance/sample.js';
import type { ImportanceTask } from '../../trials/kinds/importance.js';
import { type SplittingTally, splittingTally, type SplittingTask } from '../../trials/kinds/splitting.js';
import type { SurvivorTally, SurvivorTask } from '../../trials/kinds/survivor.js';
import { survivorTally } from '../../trials/outcomes.js';
import { type Asking, askingWith, type Patterns } from '../../trials/patterns.js';
import { descents } from '../../trials/splitting.js';
import { endOf, type FailuresJob, type Range } from '../../trials/task.js';
import { DEPTH_DECODE, DEPTH_FLAGS, DEPTH_MAP, DEPTH_PROFILE, DEPTH_STREAM } from '../../trials/trial-format.js';
import { counterWords } from '../counters.js';
import { Instance } from './instance.js';
import type { DirectJob } from './jobs.js';
import type { Program } from './program.js';
import { SUM_COUNT } from './size-format.js';

const DEPTH_NUMBERS = {
  none: DEPTH_STREAM,
  flags: DEPTH_FLAGS,
  map: DEPTH_MAP,
  decode: DEPTH_DECODE,
  profile: DEPTH_PROFILE,
};

/** The program takes the place of the code. */
type JobOf<T> = Omit<T, 'code'> & Range;

export class ScKernel {
  /** The sets of the latest importance task, which take long to build. */
  private latest?: { program: Program; key: string; cover: Cover };

  constructor(private readonly instance: Instance) {}

  /** The counters. If the trials are sifted, a bit for each follows, which says that D > 0. */
  direct(program: Program, { source, count, depth, bits, sifts = false }: DirectJob): Uint32Array {
    const instance = this.holding(program);
    instance.setSource(source);
    instance.wasm.runDirect(count, DEPTH_NUMBERS[depth], bits !== undefined, sifts);
    const counters = instance.view('inactivations', counterWords(program.outline.length));
    const marks = instance.view('marks', sifts ? Math.ceil(count / 32) : 0);
    const result = new Uint32Array(counters.length + marks.length);
    result.set(counters);
    result.set(marks, counters.length);
    return result;
  }

  /** By number of erasures, how many direct trials fail with a list that holds `limit` variables. */
  failures(program: Program, { seed, start, count, eps, limit }: FailuresJob): Uint32Array {
    const { sent, punctured } = program.outline;
    const instance = this.holding(program);
    instance.setStream({ seed, start, ...digitsOf(eps) });
    instance.wasm.runFailures(count, limit);
    return instance.view('failures', punctured.length + sent.length + 1).slice(punctured.length);
  }

  survivor(program: Program, { seed, start, count }: JobOf<SurvivorTask>): SurvivorTally {
    const { wasm } = this.holding(program);
    const outcomes = this.outcomes(count, (first, size) => wasm.runSurvivors(seed, start + first, size));
    return survivorTally(outcomes, start);
  }

  splitting(program: Program, job: JobOf<SplittingTask>): SplittingTally {
    const populations = [];
    for (let trial = job.start; trial < endOf(job); trial++)
      populations.push({ trial, descents: this.decode(program, descents(program.outline, job, trial), job.limit) });
    return splittingTally(populations);
  }

  importance(program: Program, job: JobOf<ImportanceTask>): ImportanceTally {
    const key = [job.eps, job.limit, job.splits, job.total].join();
    if (this.latest?.program !== program || this.latest.key !== key)
      this.latest = { program, key, cover: coverOf(program.outline, job) };
    return this.decode(program, sampled(this.latest.cover, job, job), job.limit).tally;
  }

  /** Gives a computation the verdicts that it asks for, of a list that holds `limit` variables. */
  decode<T>(program: Program, decoding: Asking<T>, limit: number): T {
    const instance = this.holding(program);
    const width = blockWords(program.outline.length);
    const verdictsOn = ({ words, count }: Patterns) =>
      this.outcomes(count, (first, size) => {
        instance.write({ patterns: words.subarray(first * width, (first + size) * width) });
        instance.wasm.runPatterns(size, limit);
      });
    return askingWith(decoding, verdictsOn);
  }

  private holding(program: Program): Instance {
    const { instance } = this;
    if (instance.loaded === program) return instance;
    instance.loaded = program;
    instance.write({ sizes: program.sizes });
    instance.wasm.configure();
    instance.write(program.tables);
    instance.wasm.finishLoading(program.sizes[SUM_COUNT]);
    return instance;
  }

  /** The outcome of each of `count` trials, which `runBatch` does as many of at a time as the kernel takes. */
  private outcomes(count: number, runBatch: (first: number, size: number) => void): Uint32Array {
    const outcomes = new Uint32Array(count);
    const batch = this.instance.wasm.batch.value;
    for (let first = 0; first < count; first += batch) {
      const size = Math.min(batch, count - first);
      runBatch(first, size);
      outcomes.set(this.instance.view('outcomes', size), first);
    }
    return outcomes;
  }
}
