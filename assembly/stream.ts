// The random stream of src/random/stream.ts, for four trials at once, one in each 32-bit lane.
import { and, CELL, get, ones, or, put, rotate, without, xor, zero } from './vector';

function mix(b: v128, a: v128, by: i32): v128 {
  return xor(rotate(b, by), a);
}

/** Threefry-4x32-13. Stores the generator states of trials `trial` to `trial` + 3 in four cells. */
// prettier-ignore
export function seedLanes(state: u32, seed: u64, trial: u64, block: u32, purpose: u32): void {
  const k0 = i32x4.splat(<u32>seed);
  const k1 = i32x4.splat(<u32>(seed >>> 32));
  const k4 = i32x4.splat(<u32>seed ^ <u32>(seed >>> 32) ^ 0x1bd11bda);
  const first = i32x4.splat(<u32>trial);
  const low = i32x4.add(first, i32x4(0, 1, 2, 3));
  const high = i32x4.sub(i32x4.splat(<u32>(trial >>> 32)), i32x4.lt_u(low, first));
  let a = i32x4.add(low, k0), b = i32x4.add(high, k1), c = i32x4.splat(block), d = i32x4.splat(purpose);

  a = i32x4.add(a, b); b = mix(b, a, 10); c = i32x4.add(c, d); d = mix(d, c, 26);
  a = i32x4.add(a, d); d = mix(d, a, 11); c = i32x4.add(c, b); b = mix(b, c, 21);
  a = i32x4.add(a, b); b = mix(b, a, 13); c = i32x4.add(c, d); d = mix(d, c, 27);
  a = i32x4.add(a, d); d = mix(d, a, 23); c = i32x4.add(c, b); b = mix(b, c, 5);
  a = i32x4.add(a, k1); d = i32x4.add(d, i32x4.add(k4, i32x4.splat(1)));

  a = i32x4.add(a, b); b = mix(b, a, 6); c = i32x4.add(c, d); d = mix(d, c, 20);
  a = i32x4.add(a, d); d = mix(d, a, 17); c = i32x4.add(c, b); b = mix(b, c, 11);
  a = i32x4.add(a, b); b = mix(b, a, 25); c = i32x4.add(c, d); d = mix(d, c, 10);
  a = i32x4.add(a, d); d = mix(d, a, 18); c = i32x4.add(c, b); b = mix(b, c, 20);
  c = i32x4.add(c, k4); d = i32x4.add(d, i32x4.add(k0, i32x4.splat(2)));

  a = i32x4.add(a, b); b = mix(b, a, 10); c = i32x4.add(c, d); d = mix(d, c, 26);
  a = i32x4.add(a, d); d = mix(d, a, 11); c = i32x4.add(c, b); b = mix(b, c, 21);
  a = i32x4.add(a, b); b = mix(b, a, 13); c = i32x4.add(c, d); d = mix(d, c, 27);
  a = i32x4.add(a, d); d = mix(d, a, 23); c = i32x4.add(c, b); b = mix(b, c, 5);
  b = i32x4.add(b, k4); c = i32x4.add(c, k0); d = i32x4.add(d, i32x4.add(k1, i32x4.splat(3)));

  a = i32x4.add(a, b); b = mix(b, a, 6); c = i32x4.add(c, d); d = mix(d, c, 20);
  put(state, a); put(state + CELL, b); put(state + 2 * CELL, c); put(state + 3 * CELL, d);
}

/**
 * 128 erasure flags for each lane, as four cells at `erased`. `digits` holds ε's first six digits as masks, then its
 * tail, then four cells of working space. The xoshiro128++ step is written out, as its state must stay in registers.
 */
// prettier-ignore
export function drawBlock(erased: u32, state: u32, digits: u32): void {
  let a = get(state), b = get(state + CELL), c = get(state + 2 * CELL), d = get(state + 3 * CELL);
  const opens = digits + 7 * CELL;
  for (let w: u32 = 0; w < 4 * CELL; w += CELL) {
    let flags = zero(), open = ones();
    for (let digit = digits; digit < digits + 6 * CELL; digit += CELL) {
      const settled = and(open, i32x4.add(rotate(i32x4.add(a, d), 7), a));
      const shifted = i32x4.shl(b, 9);
      c = xor(c, a); d = xor(d, b); b = xor(b, c); a = xor(a, d); c = xor(c, shifted); d = rotate(d, 11);
      flags = or(flags, and(settled, get(digit)));
      open = xor(open, settled);
    }
    put(erased + w, flags);
    put(opens + w, open);
  }

  let o0 = get(opens), o1 = get(opens + CELL), o2 = get(opens + 2 * CELL), o3 = get(opens + 3 * CELL);
  do {
    const random = i32x4.add(rotate(i32x4.add(a, d), 7), a);
    const shifted = i32x4.shl(b, 9);
    c = xor(c, a); d = xor(d, b); b = xor(b, c); a = xor(a, d); c = xor(c, shifted); d = rotate(d, 11);
    const spared = i32x4.gt_s(i32x4.shr_u(random, 1), get(digits + 6 * CELL));
    // Each lane settles its first open flag: subtracting 1 from all 128 bits finds it.
    const borrow1 = i32x4.eq(o0, zero());
    const borrow2 = and(borrow1, i32x4.eq(o1, zero()));
    const borrow3 = and(borrow2, i32x4.eq(o2, zero()));
    o0 = settleFirst(erased, o0, ones(), spared);
    o1 = settleFirst(erased + CELL, o1, borrow1, spared);
    o2 = settleFirst(erased + 2 * CELL, o2, borrow2, spared);
    o3 = settleFirst(erased + 3 * CELL, o3, borrow3, spared);
  } while (v128.any_true(or(or(o0, o1), or(o2, o3))));
}

function settleFirst(erased: u32, open: v128, borrow: v128, spared: v128): v128 {
  const rest = and(open, i32x4.add(open, borrow));
  put(erased, or(get(erased), without(xor(open, rest), spared)));
  return rest;
}

/** Writes the `digits` that `drawBlock` reads. The tail is stored less 1, so that 2^31 fits a signed comparison. */
export function storeDigits(digits: u32, head: u32, tail: u32): void {
  for (let i: u32 = 0; i < 6; i++) put(digits + CELL * i, i32x4.splat(0 - ((head >>> (5 - i)) & 1)));
  put(digits + 6 * CELL, i32x4.splat(tail - 1));
}

/** Puts `count` of the positions below n at the front of `order`, in random order. `state` points into one lane. */
// prettier-ignore
export function shuffle(order: u32, state: u32, n: u32, count: u32): void {
  let a = load<u32>(state), b = load<u32>(state, CELL), c = load<u32>(state, 2 * CELL), d = load<u32>(state, 3 * CELL);
  for (let i: u32 = 0; i < n; i++) store<u16>(order + 2 * i, i);
  for (let i: u32 = 0; i < count; ) {
    const bound = n - i;
    const product = <u64>(rotl<u32>(a + d, 7) + a) * bound;
    const shifted = b << 9;
    c ^= a; d ^= b; b ^= c; a ^= d; c ^= shifted; d = rotl<u32>(d, 11);
    if (<u32>product < bound && <u32>product < (0 - bound) % bound) continue;
    const here = order + 2 * i;
    i++;
    const there = here + 2 * <u32>(product >>> 32);
    const chosen = load<u16>(there);
    store<u16>(there, load<u16>(here));
    store<u16>(here, chosen);
  }
}
