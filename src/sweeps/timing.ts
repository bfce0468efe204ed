// How often a sweep reports, how long it has left, and when it must end.

const REPORTING = { firstMs: 100, leastMs: 200, timesItsCost: 10 };

/** Calls `report` a few times a second at most, and seldom enough that it takes a tenth of the time at most. */
export function throttled<Args extends unknown[]>(report: (...args: Args) => void): (...args: Args) => void {
  let due = performance.now() + REPORTING.firstMs;
  return (...args) => {
    const before = performance.now();
    if (before < due) return;
    report(...args);
    due = before + Math.max(REPORTING.leastMs, REPORTING.timesItsCost * (performance.now() - before));
  };
}

/** The time to the nearest limit, given how many trials and seconds each leaves. */
export function timeLeft(trials: number, seconds: number, rate: number): number | undefined {
  const left = Math.max(0, Math.min(seconds, trials > 2 ** 52 ? Infinity : trials / rate));
  return Number.isFinite(left) ? left : undefined;
}

/** The longest that a timer can wait, which is over three weeks. */
const MOST_MILLISECONDS = 2 ** 31 - 1;

/** Does the work with a signal that aborts after this many seconds, or when the caller's does. */
export async function withDeadline<T>(
  seconds: number,
  signal: AbortSignal | undefined,
  work: (signal: AbortSignal) => Promise<T>,
): Promise<T> {
  const ended = new AbortController();
  const end = () => ended.abort();
  if (seconds <= 0 || signal?.aborted) end();
  signal?.addEventListener('abort', end);
  const timer = 1000 * seconds < MOST_MILLISECONDS ? setTimeout(end, Math.max(0, 1000 * seconds)) : undefined;
  try {
    return await work(ended.signal);
  } finally {
    clearTimeout(timer);
    signal?.removeEventListener('abort', end);
  }
}
