// The erasures of survivor trials.
import { PURPOSE_SHUFFLE } from '../src/random/purposes';
import { blocks, dimension, masks, orders, patterns, sent, sentCount, states } from './layout';
import { seedTwo, setCounters, shuffle } from './stream';
import { addTo, CELL, get, put, word } from './vector';

export function survivorErasures(): u32 {
  return sentCount - dimension + 2;
}

/** The order of erasure of the t-th of four trials. */
export function orderOf(t: u32): u32 {
  return orders + 2 * sentCount * t;
}

/** The position of c that is erased i-th. */
export function positionAt(order: u32, i: u32): u32 {
  return word(sent, load<u16>(order + 2 * i));
}

/** Draws the orders of the trials `first` to `first` + 3, and writes their erasures as the first four patterns. */
export function shuffleFour(seed: u64, first: u64): void {
  const erasures = survivorErasures();
  setCounters(states, first, 0, PURPOSE_SHUFFLE);
  seedTwo(states, seed);
  for (let t: u32 = 0; t < 4; t++) {
    const order = orderOf(t);
    const pattern = patterns + CELL * blocks * t;
    const punctured = masks + CELL * blocks;
    shuffle<u16>(order, states + 4 * t, sentCount, erasures);
    for (let b: u32 = 0; b < blocks; b++) put(pattern + CELL * b, get(punctured + CELL * b));
    for (let i: u32 = 0; i < erasures; i++) {
      const position = positionAt(order, i);
      addTo(pattern, position / 32, 1 << (position % 32));
    }
  }
}
