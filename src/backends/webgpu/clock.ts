import { now } from '../../trials/backend.js';

/** Adds up the seconds in which some work is under way. Seconds in which several overlap count once. */
class Stopwatch {
  private underWay = 0;
  private since = 0;
  private total = 0;

  get seconds(): number {
    return this.total + (this.underWay > 0 ? now() - this.since : 0);
  }

  async during<T>(work: () => Promise<T>): Promise<T> {
    if (this.underWay === 0) this.since = now();
    this.underWay++;
    try {
      return await work();
    } finally {
      this.underWay--;
      if (this.underWay === 0) this.total += now() - this.since;
    }
  }
}

/** Keeps the time that goes into compiling, checking and timing kernels apart from that of the trials. */
export class Clock {
  private readonly stopped = new Stopwatch();
  private readonly setUp = new Stopwatch();

  read(): number {
    return now() - this.stopped.seconds;
  }

  /** The seconds of all work on kernels, whether or not trials ran beside it. */
  get setUpSeconds(): number {
    return this.setUp.seconds;
  }

  /** For work on kernels while trials go on. */
  besideTrials<T>(work: () => Promise<T>): Promise<T> {
    return this.setUp.during(work);
  }

  /** For work on kernels while no trial runs. One that did would seem to take no time. */
  stoppedFor<T>(work: () => Promise<T>): Promise<T> {
    return this.stopped.during(() => this.setUp.during(work));
  }
}
