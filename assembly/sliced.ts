// Decodes 128 trials of about the same G at once, one a lane. Pass p gives column p of every trial's equations.
// A column's first non-zero slot, once the earlier columns are taken out of it, is a consolidation.
import { SLOT } from '../src/backends/step-format';
import {
  column, consolidations, created, dimension, field, lastCheck, matrix, pending, slots, spans, steps,
} from './layout'; // prettier-ignore
import { firstPending, runPass, spreadFlags } from './pass';
import { countSliced } from './sliced-count';
import { slicePatterns } from './transpose';
import { and, CELL, clear, get, or, put, without, word, xor, zero } from './vector';

/** Columns are handled four slots at a time, and padded with zeros to suit. */
const QUAD: u32 = 4 * CELL;

export function decodeSliced(trials: u32, widest: u32, profile: bool): void {
  slicePatterns(trials);
  spreadFlags();
  memory.copy(pending, created, CELL * dimension);
  const height = (CELL * slots + QUAD - 1) & ~(QUAD - 1);
  clear(consolidations, consolidations + height);
  let step = firstPending(steps, lastCheck);
  for (let p: u32 = 0; step < lastCheck; p++) {
    const top = (CELL * field(step, SLOT)) & ~(QUAD - 1);
    clear(column + top, column + top + QUAD);
    runPass(step, lastCheck);
    for (let q: u32 = 0; q < p; q++) takeOut(q, top, height);
    keep(p, top, height);
    step = firstPending(step, lastCheck);
  }
  countSliced(trials, widest, profile);
}

/** Adds column q to the new one, in the lanes where the new one is 1 at q's pivot. It is zero above `top`. */
function takeOut(q: u32, top: u32, height: u32): void {
  const earlier = matrix + 2 * height * q;
  const pivots = earlier + height;
  const target = column;
  const from = max(top, word(spans, 2 * q));
  const to = word(spans, 2 * q + 1);
  let lanes = zero();
  for (let s = from; s < to; s += QUAD) {
    const t = target + s;
    const p = pivots + s;
    const front = or(and(v128.load(t), v128.load(p)), and(v128.load(t, 16), v128.load(p, 16)));
    const back = or(and(v128.load(t, 32), v128.load(p, 32)), and(v128.load(t, 48), v128.load(p, 48)));
    lanes = or(lanes, or(front, back));
  }
  if (!v128.any_true(lanes)) return;
  for (let s = from; s < height; s += QUAD) {
    const t = target + s;
    const e = earlier + s;
    v128.store(t, xor(v128.load(t), and(lanes, v128.load(e))));
    v128.store(t, xor(v128.load(t, 16), and(lanes, v128.load(e, 16))), 16);
    v128.store(t, xor(v128.load(t, 32), and(lanes, v128.load(e, 32))), 32);
    v128.store(t, xor(v128.load(t, 48), and(lanes, v128.load(e, 48))), 48);
  }
}

/** Stores the new column as column p, followed by its pivots as a column with one 1 in each lane. */
function keep(p: u32, top: u32, height: u32): void {
  const kept = matrix + 2 * height * p;
  const source = column;
  const all = consolidations;
  let seen = zero();
  let end = top;
  for (let s = top; s < height; s += QUAD) {
    const before = seen;
    seen = keepSlot(source + s, kept + s, height, all + s, seen);
    seen = keepSlot(source + s + CELL, kept + s + CELL, height, all + s + CELL, seen);
    seen = keepSlot(source + s + 2 * CELL, kept + s + 2 * CELL, height, all + s + 2 * CELL, seen);
    seen = keepSlot(source + s + 3 * CELL, kept + s + 3 * CELL, height, all + s + 3 * CELL, seen);
    end = select<u32>(s + QUAD, end, v128.any_true(xor(seen, before)));
  }
  store<u32>(spans + 8 * p, top);
  store<u32>(spans + 8 * p, end, 4);
}

function keepSlot(source: u32, kept: u32, height: u32, consolidated: u32, seen: v128): v128 {
  const value = get(source);
  const pivot = without(value, seen);
  put(kept, value);
  put(kept + height, pivot);
  put(consolidated, or(get(consolidated), pivot));
  return or(seen, value);
}
