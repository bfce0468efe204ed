// Transposes bits in blocks of 128 by 128.
import { scratch } from './layout';
import { and, CELL, get, put, word, xor } from './vector';

/** `list` has the addresses of 128 rows, of which the cells at `offset` are taken. The new rows lie `step` apart. */
export function transposeBlock(list: u32, offset: u32, target: u32, step: u32): void {
  for (let group: u32 = 0; group < 16; group++) transposeBits(list + 32 * group, offset, scratch + CELL * group);
  for (let bit: u32 = 0; bit < 8; bit++) {
    const rows = scratch + 16 * CELL * bit;
    const between = scratch + 128 * CELL;
    for (let i: u32 = 0; i < 4; i++) zip(rows + CELL * i, between + 4 * CELL * i, CELL);
    for (let i: u32 = 0; i < 4; i++) zip(between + CELL * i, target + step * (32 * i + bit), 8 * step);
  }
}

/** The bits in which the front half of each group in `b` differs from the back half of the same group in `a`. */
export function crossing(a: v128, b: v128, half: i32, fronts: v128): v128 {
  return and(xor(i32x4.shr_u(a, half), b), fronts);
}

/** Transposes every byte column of eight rows as an 8 × 8 bit matrix. The results lie 16 cells apart. */
// prettier-ignore
function transposeBits(list: u32, offset: u32, out: u32): void {
  let r0 = get(offset + word(list, 0)), r1 = get(offset + word(list, 1));
  let r2 = get(offset + word(list, 2)), r3 = get(offset + word(list, 3));
  let r4 = get(offset + word(list, 4)), r5 = get(offset + word(list, 5));
  let r6 = get(offset + word(list, 6)), r7 = get(offset + word(list, 7));
  let m = i32x4.splat(0x0f0f0f0f), t: v128;
  t = crossing(r0, r4, 4, m); r4 = xor(r4, t); r0 = xor(r0, i32x4.shl(t, 4));
  t = crossing(r1, r5, 4, m); r5 = xor(r5, t); r1 = xor(r1, i32x4.shl(t, 4));
  t = crossing(r2, r6, 4, m); r6 = xor(r6, t); r2 = xor(r2, i32x4.shl(t, 4));
  t = crossing(r3, r7, 4, m); r7 = xor(r7, t); r3 = xor(r3, i32x4.shl(t, 4));
  m = i32x4.splat(0x33333333);
  t = crossing(r0, r2, 2, m); r2 = xor(r2, t); r0 = xor(r0, i32x4.shl(t, 2));
  t = crossing(r1, r3, 2, m); r3 = xor(r3, t); r1 = xor(r1, i32x4.shl(t, 2));
  t = crossing(r4, r6, 2, m); r6 = xor(r6, t); r4 = xor(r4, i32x4.shl(t, 2));
  t = crossing(r5, r7, 2, m); r7 = xor(r7, t); r5 = xor(r5, i32x4.shl(t, 2));
  m = i32x4.splat(0x55555555);
  t = crossing(r0, r1, 1, m); put(out + 16 * CELL, xor(r1, t)); put(out, xor(r0, i32x4.shl(t, 1)));
  t = crossing(r2, r3, 1, m); put(out + 48 * CELL, xor(r3, t)); put(out + 32 * CELL, xor(r2, i32x4.shl(t, 1)));
  t = crossing(r4, r5, 1, m); put(out + 80 * CELL, xor(r5, t)); put(out + 64 * CELL, xor(r4, i32x4.shl(t, 1)));
  t = crossing(r6, r7, 1, m); put(out + 112 * CELL, xor(r7, t)); put(out + 96 * CELL, xor(r6, i32x4.shl(t, 1)));
}

function zipLow(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23);
}

function zipHigh(a: v128, b: v128): v128 {
  return i8x16.shuffle(a, b, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31);
}

/** Interleaves the bytes of four rows that lie four cells apart. Doing so twice transposes 16 × 16 bytes. */
function zip(rows: u32, out: u32, stride: u32): void {
  const evenLow = zipLow(get(rows), get(rows + 8 * CELL));
  const evenHigh = zipHigh(get(rows), get(rows + 8 * CELL));
  const oddLow = zipLow(get(rows + 4 * CELL), get(rows + 12 * CELL));
  const oddHigh = zipHigh(get(rows + 4 * CELL), get(rows + 12 * CELL));
  put(out, zipLow(evenLow, oddLow));
  put(out + stride, zipHigh(evenLow, oddLow));
  put(out + 2 * stride, zipLow(evenHigh, oddHigh));
  put(out + 3 * stride, zipHigh(evenHigh, oddHigh));
}
