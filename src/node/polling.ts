// Dawn looks for finished work at every turn of the event loop, which takes a whole core from the CPU's trials.
// Where timers are fine enough, it is made to sleep between two looks.
import { setTimeout } from 'node:timers';

const SLEEP_MILLISECONDS = 1;

/**
 * On Windows the shortest sleep takes 15.6 ms. A batch waits for the device several times, so that would hold a fast GPU
 * to a tenth of its speed, which is far more than the core is worth. Elsewhere it takes 1 to 4 ms on a busy machine.
 */
const MOST_SLEEP_MILLISECONDS = 8;

/** The median of this many sleeps is not moved by one that is late, or that starts just before a tick of the clock. */
const SLEEPS_TO_MEASURE = 5;

type SetTimer = (callback: () => void, milliseconds: number) => unknown;

async function shortestSleep(setTimer: SetTimer): Promise<number> {
  const times: number[] = [];
  while (times.length < SLEEPS_TO_MEASURE) {
    const began = performance.now();
    await new Promise<void>((resolve) => setTimer(resolve, SLEEP_MILLISECONDS));
    times.push(performance.now() - began);
  }
  return times.sort((a, b) => a - b)[Math.floor(SLEEPS_TO_MEASURE / 2)];
}

/** Dawn calls the global `setImmediate`, so this is only for a process that does nothing else. */
export async function pollWithoutSpinning(host: object = globalThis, setTimer: SetTimer = setTimeout): Promise<void> {
  if ((await shortestSleep(setTimer)) > MOST_SLEEP_MILLISECONDS) return;
  Object.assign(host, { setImmediate: (look: () => void) => setTimer(look, SLEEP_MILLISECONDS) });
}
