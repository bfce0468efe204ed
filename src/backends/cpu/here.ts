// The CPU kernel on the caller's own thread, for a function that must answer at once, as `report` does.
import { byCode } from '../../codes/by-code.js';
import type { Code } from '../../codes/code.js';
import { asRun } from '../../trials/importance/direct.js';
import type { ImportanceTally, ImportanceTask } from '../../trials/kinds/importance.js';
import { readCounters } from '../counters.js';
import type { AnswerTo, Question } from '../searchers.js';
import { kernelBytes } from './backend.js';
import { type Job, Kernel } from './kernel.js';
import { programOf } from './program.js';

export class KernelHere {
  private kernel?: Kernel;
  private readonly programs = byCode((code) => programOf(code, 'schedule'));

  ask<Q extends Question>(code: Code, question: Q): AnswerTo<Q> {
    return this.perform(code, question) as AnswerTo<Q>;
  }

  /** The first `count` trials of the task. */
  run(given: ImportanceTask, count: number): ImportanceTally {
    const { task, tallyFrom } = asRun(given);
    const result = this.perform(task.code, { ...task, start: 0, count });
    const tally = task.kind === 'direct' ? tallyFrom(readCounters(task, result as Uint32Array, count)) : result;
    return tally as ImportanceTally;
  }

  private perform(code: Code, job: Job) {
    this.kernel ??= new Kernel(new WebAssembly.Module(kernelBytes()));
    return this.kernel.run(job, this.programs(code));
  }
}
