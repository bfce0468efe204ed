import { now } from '../../trials/backend.js';

/** A clock, in seconds, that can be stopped. */
export class Clock {
  private skipped = 0;
  private stoppedAt?: number;

  read(): number {
    return (this.stoppedAt ?? now()) - this.skipped;
  }

  /** No trials may run meanwhile, or they would seem to take no time. */
  async stoppedFor<T>(work: () => Promise<T>): Promise<T> {
    const stoppedAt = now();
    this.stoppedAt = stoppedAt;
    try {
      return await work();
    } finally {
      this.skipped += now() - stoppedAt;
      this.stoppedAt = undefined;
    }
  }
}
