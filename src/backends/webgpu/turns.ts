const ignore = (): void => undefined;

/** Lets batches run side by side, and now and then gives one job the device to itself. */
export class Turns {
  /** These settle when all work so far has ended, and when the latest job that runs alone has. */
  private allDone: Promise<void> = Promise.resolve();
  private aloneDone: Promise<void> = Promise.resolve();

  beside<T>(work: () => Promise<T>): Promise<T> {
    const done = this.aloneDone.then(work);
    this.allDone = Promise.allSettled([this.allDone, done]).then(ignore);
    return done;
  }

  alone<T>(work: () => Promise<T>): Promise<T> {
    const done = this.allDone.then(work);
    this.allDone = done.then(ignore, ignore);
    this.aloneDone = this.allDone;
    return done;
  }
}
