// Times a decoder on one class of a sorted batch. The counts that it makes meanwhile are not used.
import { now } from '../../trials/backend.js';
import type { Batch } from './device/batch.js';
import type { DeviceDecoder, Enlisted } from './work.js';

/** A submit and its readback take up to 3 ms by themselves, so a shorter time would be mostly that. */
const LEAST_SECONDS = 0.02;

/**
 * An untried decoder may be 20 times slower than the one that the batch was sized for.
 * So it starts on this share of the trials, and gets this many times more at each step.
 */
const FIRST_SHARE = 1 / 64;
const GROWTH = 4;

/** A class that is still too quick to time when it is decoded this often costs a batch next to nothing. */
const MOST_REPEATS = 16;

/** The seconds for each trial. Nothing else may run on the device meanwhile. */
export async function timeDecoder(batch: Batch, decoder: DeviceDecoder, enlisted: Enlisted, least = LEAST_SECONDS) {
  async function secondsFor(count: number, repeats: number): Promise<number> {
    // A worklist that is in order of span has its usual trials in the middle.
    const first = enlisted.first + Math.floor((enlisted.count - count) / 2);
    const work = await decoder({ ...enlisted, first, count }, batch.memory.limits);
    const began = now();
    await batch.count(new Array<typeof work>(repeats).fill(work));
    return now() - began;
  }

  for (let share = FIRST_SHARE; ; share *= GROWTH) {
    const count = Math.ceil(enlisted.count * Math.min(1, share));
    const repeats = Math.max(1, share);
    const seconds = await secondsFor(count, repeats);
    if (seconds < least && repeats < MOST_REPEATS) continue;
    // The first time may include making buffers. Other work on the machine, too, can only add to a time.
    return Math.min(seconds, await secondsFor(count, repeats)) / (count * repeats);
  }
}
