// Elimination in 128 lanes at once, a column at a time. A column's first non-zero slot, once the earlier columns are
// taken out of it, is a consolidation.
import { consolidations, matrix, spans } from '../layout';
import { and, CELL, get, or, put, without, word, xor, zero } from '../vector';

/** Columns are handled four slots at a time, and padded with zeros to suit. */
export const QUAD: u32 = 4 * CELL;

/**
 * Takes the earlier columns out of `column`, and keeps it as column p. Its slots before the byte `top` count as zero.
 * Returns the lanes in which it has a pivot.
 */
export function addColumn(column: u32, p: u32, top: u32, height: u32): v128 {
  for (let q: u32 = 0; q < p; q++) takeOut(column, q, top, height);
  return keep(column, p, top, height);
}

/** Adds column q to the new one, in the lanes where that is 1 at q's pivot, and returns those. It is zero above `top`. */
export function takeOut(target: u32, q: u32, top: u32, height: u32): v128 {
  const earlier = matrix + 2 * height * q;
  const pivots = earlier + height;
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
  if (!v128.any_true(lanes)) return lanes;
  inline.always(addInLanes(target, earlier, from, height, lanes));
  return lanes;
}

/** Adds the bytes [from, to) of one column to another. */
export function addInLanes(target: u32, source: u32, from: u32, to: u32, lanes: v128): void {
  for (let s = from; s < to; s += QUAD) {
    const t = target + s;
    const e = source + s;
    v128.store(t, xor(v128.load(t), and(lanes, v128.load(e))));
    v128.store(t, xor(v128.load(t, 16), and(lanes, v128.load(e, 16))), 16);
    v128.store(t, xor(v128.load(t, 32), and(lanes, v128.load(e, 32))), 32);
    v128.store(t, xor(v128.load(t, 48), and(lanes, v128.load(e, 48))), 48);
  }
}

/** Stores the new column as column p, followed by its pivots as a column with one 1 in each lane. */
export function keep(source: u32, p: u32, top: u32, height: u32): v128 {
  const kept = matrix + 2 * height * p;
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
  return seen;
}

function keepSlot(source: u32, kept: u32, height: u32, consolidated: u32, seen: v128): v128 {
  const value = get(source);
  const pivot = without(value, seen);
  put(kept, value);
  put(kept + height, pivot);
  put(consolidated, or(get(consolidated), pivot));
  return or(seen, value);
}
