import type { Bits } from './bits.js';

const LOWER_HALVES = [0x55555555, 0x33333333, 0x0f0f0f0f, 0x00ff00ff, 0x0000ffff];

/**
 * Multiplies by the transpose of K^⊗m, in place: v_i becomes the sum of the v_j whose digits are among those of i.
 * As c = u·K^⊗m, this turns a parity check on c into one on u. It is its own inverse, so it also turns it back.
 */
export function transformCheck(bits: Bits, length: number): Bits {
  for (let level = 0; level < LOWER_HALVES.length && 1 << level < length; level++) {
    for (let w = 0; w < bits.length; w++) bits[w] ^= (bits[w] & LOWER_HALVES[level]) << (1 << level);
  }
  for (let half = 1; half < bits.length; half *= 2) {
    for (let w = 0; w < bits.length; w++) if (w & half) bits[w] ^= bits[w - half];
  }
  return bits;
}

/** u·K^⊗m in natural order, in place, for anything that can be added. */
export function polarTransform<T>(values: T[], plus: (a: T, b: T) => T): T[] {
  for (let half = 1; half < values.length; half *= 2) {
    for (let j = 0; j < values.length; j++) if (!(j & half)) values[j] = plus(values[j], values[j + half]);
  }
  return values;
}
