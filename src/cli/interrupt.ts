const controller = new AbortController();
let firstSignal: number | undefined;

/** Ends the work in hand as Ctrl-C does, but with this exit status. */
export function stopWith(status: number): void {
  process.exitCode ||= status;
  controller.abort();
}

/** The status that a shell gives to a program whose reader has left. */
export const BROKEN_PIPE = 141;

let isReaderGone = false;

/** Whether standard output was a pipe into a program that has read enough, as `head` does. */
export const hasReaderLeft = (): boolean => isReaderGone;

export function stopForReader(): void {
  isReaderGone = true;
  controller.abort();
}

/** From this call on, Ctrl-C, SIGTERM and SIGHUP let the command finish with what it has. A later one ends it at once. */
export function interruption(): AbortSignal {
  for (const name of ['SIGINT', 'SIGTERM', 'SIGHUP']) {
    process.on(name, () => {
      // npx passes on a signal that the terminal has sent here too, so one Ctrl-C can arrive twice.
      firstSignal ??= performance.now();
      if (performance.now() > firstSignal + 500) process.exit(130);
      stopWith(130);
    });
  }
  return controller.signal;
}
