// The erasure flags of every node in 128 lanes, and where each lane makes its variables.
import {
  CHILDREN, FLAGS, FREE, INFORMATION, LEFT, OP, PARITY, REPETITION, SIZE, START,
} from '../../src/backends/step-format'; // prettier-ignore
import { created, field, firsts, flags, pending, STEP, steps } from '../layout';
import { and, CELL, get, ones, or, put, without } from '../vector';
import { windowEnd, windowStart } from './window';

/** How many information bits a step decodes. */
export function informationIn(step: u32): u32 {
  const op = field(step, OP);
  if (op == FREE) return field(step, SIZE);
  if (op == PARITY) return field(step, SIZE) - 1;
  return op == REPETITION ? 1 : 0;
}

/** From the root's erasure flags, works out those of every node that reaches into the window, and where each lane inactivates. */
export function spreadFlags(): void {
  const firstBit = field(windowStart, START);
  for (let step = steps; step < windowEnd; step += STEP) {
    if (field(step, START) + field(step, SIZE) <= firstBit) continue;
    const op = field(step, OP);
    const size = CELL * field(step, SIZE);
    const erased = flags + CELL * field(step, FLAGS);
    const first = firsts + CELL * field(step, START);
    const fresh = created + CELL * field(step, INFORMATION);
    if (op == LEFT) {
      const half = size / 2;
      const children = flags + CELL * field(step, CHILDREN);
      for (let j: u32 = 0; j < half; j += CELL) {
        const a = get(erased + j);
        const b = get(erased + half + j);
        put(children + j, or(a, b));
        put(children + half + j, and(a, b));
      }
    } else if (op == REPETITION) {
      let all = ones();
      for (let j: u32 = 0; j < size; j += CELL) {
        put(first + j, without(all, get(erased + j)));
        all = and(all, get(erased + j));
      }
      put(fresh, all);
    } else if (op == PARITY) {
      let any = get(erased);
      put(first, any);
      for (let j = CELL; j < size; j += CELL) {
        put(first + j, without(get(erased + j), any));
        put(fresh + j - CELL, and(get(erased + j), any));
        any = or(any, get(erased + j));
      }
    } else if (op == FREE) {
      for (let j: u32 = 0; j < size; j += CELL) put(fresh + j, get(erased + j));
    }
  }
}

/** The first step from `step` on at which some lane has a variable pending, or else `end`. */
export function firstPending(step: u32, end: u32): u32 {
  for (; step < end; step += STEP) {
    const from = pending + CELL * field(step, INFORMATION);
    for (let at = from, to = from + CELL * informationIn(step); at < to; at += CELL) {
      if (v128.any_true(get(at))) return step;
    }
  }
  return end;
}
