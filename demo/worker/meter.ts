// Measures a back end as it works, for the page to show.
import { type Backend, now } from '../../src/trials/backend.js';

/** A rate follows about the last so many seconds of work, so that the small first ranges do not drag it down. */
const MEMORY_SECONDS = 2;

export class Meter {
  /** By kind of task. Their rates differ tenfold, so only those of one kind can be compared. */
  private readonly work = new Map<string, { trials: number; seconds: number }>();
  private lastFinish = 0;
  private preparing = 0;

  constructor(private readonly onChange: () => void) {}

  get isCompiling(): boolean {
    return this.preparing > 0;
  }

  rate(kind: string): number {
    const work = this.work.get(kind);
    return work ? work.trials / work.seconds : 0;
  }

  /** The same back end, with its work measured. */
  around<Watched extends Backend>(backend: Watched): Watched {
    const prepare: Backend['prepare'] = async (...args) => {
      this.countPreparing(1);
      await backend.prepare(...args).finally(() => this.countPreparing(-1));
    };
    const run: Backend['run'] = async (task, range, ...rest) => {
      const began = now();
      const tally = await backend.run(task, range, ...rest);
      this.add(task.kind, range.count, began);
      return tally;
    };
    return Object.assign(Object.create(backend) as Watched, { prepare, run });
  }

  private countPreparing(change: number): void {
    this.preparing += change;
    this.onChange();
  }

  private add(kind: string, trials: number, began: number): void {
    // Ranges overlap, and each second is counted for only one of them.
    const seconds = now() - Math.max(began, this.lastFinish);
    this.lastFinish = now();
    const before = this.work.get(kind) ?? { trials: 0, seconds: 0 };
    const kept = Math.exp(-seconds / MEMORY_SECONDS);
    this.work.set(kind, { trials: kept * before.trials + trials, seconds: kept * before.seconds + seconds });
  }
}
