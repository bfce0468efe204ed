import { type Backend, now, type Outlook } from '../../trials/backend.js';
import { byTask, type Tally, type Task } from '../../trials/kinds/index.js';
import { Pace } from '../../trials/pace.js';
import type { Range } from '../../trials/task.js';

/** Every batch asks whether its kernels are checked, which takes a little. More than this share of a slice is work. */
const MOST_SET_UP_SHARE = 0.1;

/** A slice that takes less than this share of the usual time is small, and its time is mostly latency. */
const LEAST_SHARE_OF_USUAL = 0.25;

/** A slice that a back end has finished. */
export interface FinishedSlice {
  tally: Tally;
  /** Slices overlap, and each second is counted for only one of them. */
  seconds: number;
  /** Whether that time shows the back end's speed: the slice was not small, and no kernel was compiled meanwhile. */
  showsSpeed: boolean;
}

/** A back end, with its pace and its rate on each task. */
export class Engine {
  /** How long it has had slices in hand. */
  busySeconds = 0;
  private inHand = 0;
  private lastFinish = 0;
  readonly paceFor = byTask((task: Task) => new Pace(task, this.backend));
  private readonly doneOf = byTask(() => ({ trials: 0, seconds: 0 }));

  constructor(readonly backend: Backend) {}

  get hasRoom(): boolean {
    return this.inHand < this.backend.concurrency;
  }

  /** About how long it would take for these trials. Nothing if it has not finished any of the task yet. */
  secondsFor(task: Task, trials: number): number | undefined {
    const done = this.doneOf(task);
    return done.trials > 0 ? (trials * done.seconds) / done.trials : undefined;
  }

  async run(task: Task, range: Range, signal?: AbortSignal, outlook?: Outlook): Promise<FinishedSlice> {
    const began = now();
    const setUpBefore = this.setUpSeconds;
    this.inHand++;
    const tally = await this.backend.run(task, range, signal, outlook).finally(() => {
      this.inHand--;
    });
    const ended = now();
    const latency = ended - began;
    const seconds = ended - Math.max(began, this.lastFinish);
    const done = this.doneOf(task);
    done.trials += range.count;
    done.seconds += seconds;
    this.paceFor(task).observe(range.count, latency);
    this.busySeconds += seconds;
    this.lastFinish = ended;
    const isSmall = latency < LEAST_SHARE_OF_USUAL * this.backend.secondsPerRange;
    const isDisturbed = this.setUpSeconds - setUpBefore > MOST_SET_UP_SHARE * latency;
    return { tally, seconds, showsSpeed: !isSmall && !isDisturbed };
  }

  private get setUpSeconds(): number {
    return this.backend.setUpSeconds?.() ?? 0;
  }
}
