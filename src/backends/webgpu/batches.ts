// Cuts ranges into batches that a device can take, and goes on after a lost device or a lack of memory.
import { byCode } from '../../codes/by-code.js';
import { messageOf } from '../../errors.js';
import { now, type Outlook } from '../../trials/backend.js';
import type { RevealTask } from '../../trials/kinds/reveals.js';
import { endOf, type Range } from '../../trials/task.js';
import type { GraphTask } from '../graph.js';
import type { ScBatchTask } from './batch-kinds.js';
import { Clock } from './clock.js';
import { OutOfMemory } from './device/gpu.js';
import { halved, type Limits } from './device/limits.js';
import { Session } from './session.js';
import { subjectOf } from './work.js';

const LOSSES_IN_A_ROW = 3;

/** A device may have been reset because a batch took too much memory or time. Later ones are this many times smaller. */
const SHRINK_AFTER_LOSS = 4;

/** No system resets a device sooner than this. A first loss that comes sooner had some other cause. */
const LEAST_RESET_SECONDS = 1;

/** A call can fail this long before the loss of its device is announced. */
const LOSS_MILLISECONDS = 50;

/** The trials that a back end has been asked for. */
export interface Asked {
  range: Range;
  signal?: AbortSignal;
  outlook?: Outlook;
}

/** How the batches of one task are run. */
export interface Batching<Result> {
  task: ScBatchTask | GraphTask | RevealTask;
  /** How many trials fit in one. */
  mostFor(limits: Limits): number;
  run(session: Session, batch: Range): Promise<Result>;
}

export class Batches {
  private current: Promise<Session>;
  private isClosed = false;
  private hasBeenLost = false;
  private lastFinish = 0;
  /** For each code, the largest batch that is thought not to reset the device. */
  private readonly safe = byCode(() => ({ trials: Infinity }));

  /** `reopen` gives a session on a new device. */
  constructor(
    first: Session,
    private readonly reopen: () => Promise<Session>,
    private readonly clock: Clock,
  ) {
    this.current = Promise.resolve(first);
  }

  /** The results of the batches that make up a range, in order. */
  async *resultsOf<Result>({ task, mostFor, run }: Batching<Result>, { range, signal }: Asked) {
    const { clock } = this;
    const safe = this.safe(task.code);
    for (let start = range.start, count = 0; start < endOf(range); start += count) {
      signal?.throwIfAborted();
      const began = now();
      const runBatch = async (session: Session) => {
        const started = clock.read();
        count = Math.min(endOf(range) - start, Math.max(1, mostFor(session.memory.limits)), safe.trials);
        const result = await run(session, { start, count });
        // Batches overlap, and each second is counted for only one of them.
        const seconds = clock.read() - Math.max(started, this.lastFinish);
        this.lastFinish = clock.read();
        await session.fitMemory(task.code, subjectOf(task), { trials: count, seconds });
        return result;
      };
      const shrink = () => {
        const isSuspect = this.hasBeenLost || now() - began > LEAST_RESET_SECONDS;
        if (isSuspect) safe.trials = Math.ceil(count / SHRINK_AFTER_LOSS);
        this.hasBeenLost = true;
      };
      yield await this.persist(runBatch, shrink);
    }
  }

  /** Does the work, and does it again for as long as a failure can be mended. `onLoss` is told before a new device. */
  async persist<T>(work: (session: Session) => Promise<T>, onLoss?: () => void): Promise<T> {
    for (let losses = 0; ;) {
      const attempt = this.current;
      const session = await attempt;
      const { memory } = session;
      try {
        return await work(session);
      } catch (error) {
        if (this.isClosed) throw error;
        // Another batch ran out of memory, and took this one's buffers with it.
        if (session.memory !== memory) continue;
        if (error instanceof OutOfMemory) {
          const smaller = halved(memory.limits);
          if (!smaller) throw error;
          session.limitTo(smaller);
          continue;
        }
        await Promise.race([session.gpu.device.lost, new Promise((resolve) => setTimeout(resolve, LOSS_MILLISECONDS))]);
        if (!session.gpu.isLost || this.isClosed) throw error;
        losses++;
        if (losses > LOSSES_IN_A_ROW)
          throw new Error(`the device was lost ${losses} times in a row: ${messageOf(error)}`, { cause: error });
        if (this.current !== attempt) continue;
        onLoss?.();
        this.current = this.reopen();
      }
    }
  }

  async close(): Promise<void> {
    this.isClosed = true;
    (await this.current.catch(() => undefined))?.gpu.device.destroy();
  }
}
