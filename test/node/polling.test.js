import { afterEach, expect, test, vi } from 'vitest';
import { pollWithoutSpinning } from '../../src/node/polling.js';

afterEach(() => vi.useRealTimers());

/** How many milliseconds pass between two of Dawn's looks, where no sleep is shorter than `tick`. */
async function pollingPeriod(tick) {
  vi.useFakeTimers({ toFake: ['setTimeout', 'performance'] });
  const host = { setImmediate: (look) => look() };
  void pollWithoutSpinning(host, (callback, milliseconds) => setTimeout(callback, Math.max(tick, milliseconds)));
  await vi.runAllTimersAsync();
  const began = performance.now();
  const looked = new Promise((resolve) => host.setImmediate(() => resolve(performance.now())));
  await vi.runAllTimersAsync();
  return (await looked) - began;
}

test('Dawn sleeps between its looks where timers are fine', async () => expect(await pollingPeriod(1)).toBe(1));

test('and does not where they are as coarse as on Windows', async () => expect(await pollingPeriod(16)).toBe(0));
