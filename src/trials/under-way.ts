import { type Backend, clockOf, type Outlook } from './backend.js';
import type { Tally, Task } from './kinds/index.js';
import { Pace } from './pace.js';
import { endOf, type Range } from './task.js';

/** Ranges may finish ahead of one that is late, until they are this many times the back end's concurrency. */
const MOST_AHEAD = 32;

/** Where the ranges come from. */
interface Supply {
  /** The next trials to run from `start`, and at most this many. */
  rangeFrom(start: number, most: number): Range;
  outlook(): Outlook;
}

/** Keeps a back end busy, and hands back its ranges in order. It starts no more once `signal` aborts. */
export class RangesUnderWay {
  private readonly sent: { range: Range; tally: Promise<Tally> }[] = [];
  private readonly pace: Pace;
  private unfinished = 0;
  private next = 0;
  /** While the runner is busy with something else, no more ranges are started. */
  private isAwaited = false;

  constructor(
    private readonly task: Task,
    private readonly backend: Backend,
    private readonly supply: Supply,
    private readonly signal: AbortSignal,
  ) {
    this.pace = new Pace(task, backend);
  }

  /** The range that begins at `start`, which must be the first trial that is still to be run. */
  take(start: number): { range: Range; tally: Promise<Tally> } {
    this.next = Math.max(this.next, start);
    this.fill();
    const [first] = this.sent.splice(0, 1);
    this.isAwaited = true;
    return {
      range: first.range,
      tally: first.tally.finally(() => {
        this.isAwaited = false;
      }),
    };
  }

  private hasRoom(): boolean {
    const { concurrency } = this.backend;
    return this.unfinished < concurrency && this.sent.length < MOST_AHEAD * concurrency;
  }

  private fill(): void {
    while (this.sent.length === 0 || this.hasRoom()) {
      const range = this.supply.rangeFrom(this.next, this.pace.count);
      if (range.count <= 0) return;
      const began = clockOf(this.backend);
      const tally = this.backend.run(this.task, range, this.signal, this.supply.outlook());
      this.sent.push({ range, tally });
      this.next = endOf(range);
      this.unfinished++;
      const finish = () => {
        this.unfinished--;
        this.pace.observe(range.count, clockOf(this.backend) - began);
        if (this.isAwaited && !this.signal.aborted && this.hasRoom()) this.fill();
      };
      // A failure is handled when its range's turn comes, and not at all if the run has ended by then.
      tally.then(finish, () => undefined);
    }
  }
}
