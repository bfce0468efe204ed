import type { Range } from '../../../trials/task.js';
import { counterWords } from '../../counters.js';
import { batchKindOf, type Counted, needsOnlySort, type ScBatchTask } from '../batch-kinds.js';
import {
  CLASSES,
  HEADER_WORDS,
  type Params,
  SPAN_COUNTS,
  WORKLIST_LENGTHS,
  WORKLIST_WORDS,
  ZONE_COUNTS,
} from '../layout.js';
import { Rows } from '../rows.js';
import { masksOf } from '../tables.js';
import { subjectOf, type Workload } from '../work.js';
import type { BatchBuffers } from './encode.js';
import { type Memory, UNIFORM } from './memory.js';
import { type Submission, submitWork } from './submit.js';

/** A range of trials on a device. Each call must end before the next. */
export class Batch {
  readonly memory: Memory;
  /** The word of the worklist at which the sort's tickets start, and later the repeats. */
  readonly ticketsAt: number;
  private readonly params: Params;
  private readonly outcomesAt: number;
  private readonly outcomeWords: number;
  private readonly rows: Rows;
  private hasRows = false;

  constructor(
    private readonly buffers: BatchBuffers,
    readonly task: ScBatchTask,
    readonly range: Range,
  ) {
    this.memory = buffers.memory;
    this.outcomesAt = HEADER_WORDS + counterWords(task.code.length);
    const kind = batchKindOf(task);
    this.outcomeWords = kind.outcomeWords(task, range.count);
    this.rows = new Rows(kind.source(task, range), range.count, needsOnlySort(task) ? 0 : WORKLIST_WORDS * range.count);
    this.ticketsAt = CLASSES * range.count;
    const sizes = { batchTrials: range.count, outcomesAt: this.outcomesAt, ticketsAt: this.ticketsAt };
    this.params = { ...this.rows.params, ...kind.params(task), ...sizes };
  }

  /** Clears the counters, or only their header if the work `goesOn` from the last, does the work, and reads them. */
  async count(given: readonly Workload[], wantsOutcomes = false, goesOn = false): Promise<Counted> {
    const words = this.outcomesAt + (wantsOutcomes ? this.outcomeWords : 0);
    const isFirst = !this.hasRows;
    this.hasRows = true;
    const work = isFirst ? [...(await this.rows.drawing(this.memory.gpu)), ...given] : given;
    const own = this.allocate();
    const first = (encoder: GPUCommandEncoder) => {
      if (isFirst) this.rows.send(this.memory.gpu, own.worklist.value);
      encoder.clearBuffer(own.counters.value, 0, 4 * (goesOn ? HEADER_WORDS : words));
    };
    const { task, params } = this;
    const subject = subjectOf(task);
    const read = await submitWork(this.buffers, { work, code: task.code, subject, params, own, first, words });
    return {
      worklistLengths: [...read.subarray(WORKLIST_LENGTHS, ZONE_COUNTS)],
      zoneCounts: [...read.subarray(ZONE_COUNTS, SPAN_COUNTS)],
      counters: read.subarray(HEADER_WORDS, this.outcomesAt),
      outcomes: read.subarray(this.outcomesAt),
    };
  }

  /** The trials at these places in the worklist, counted from the first of the batch. */
  readWorklist(first: number, count: number): Promise<Uint32Array> {
    return this.buffers.readback.after({ from: this.buffers.worklist(0), first, words: count });
  }

  private allocate(): Submission['own'] {
    const { buffers, memory, task } = this;
    return {
      masks: memory.uploaded('masks', UNIFORM, masksOf(task.code)),
      counters: buffers.counters(this.outcomesAt + this.outcomeWords),
      worklist: buffers.worklist(this.rows.end),
    };
  }
}
