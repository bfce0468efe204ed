// Draws a batch of erasure patterns, and finds each one's G from its flags alone.
import { MOVE_FROM, MOVE_MASK, MOVE_ROTATION, MOVE_TO, MOVE_WORDS } from '../src/backends/step-format';
import { PURPOSE_ERASURES } from '../src/random/purposes';
import { DEPTH_MAP, DEPTH_STREAM } from '../src/trials/trial-format';
import { blocks, drawn, length, masks, moves, movesEnd, patterns, placed, sentCount, states, widths } from './layout';
import { drawBlock, seedLanes } from './stream';
import { and, CELL, clear, get, or, put, rotate, word, xor, zero } from './vector';

const BLOCK: u32 = 4 * CELL;

/** The patterns themselves are kept only at a depth that decodes. */
export function drawBatch(seed: u64, first: u64, count: u32, digits: u32, depth: i32): void {
  const sentBlocks = (sentCount + 127) / 128;
  // Seeding is one long chain of dependent steps, so it is done for many blocks in a row, which then overlap.
  const stride: u32 = 4 * (64 / sentBlocks);
  for (let from: u32 = 0; from < count; from += stride) {
    const to = min(count, from + stride);
    let state = states;
    for (let t = from; t < to; t += 4) {
      for (let b: u32 = 0; b < sentBlocks; b++, state += BLOCK) seedLanes(state, seed, first + t, b, PURPOSE_ERASURES);
    }
    state = states;
    for (let t = from; t < to; t += 4) {
      for (let b: u32 = 0; b < sentBlocks; b++, state += BLOCK) drawBlock(drawn + BLOCK * b, state, digits);
      if (depth == DEPTH_STREAM) continue;
      place();
      if (depth >= DEPTH_MAP) storePatterns(patterns + CELL * blocks * t);
      put(widths + 4 * t, countInactivations());
    }
  }
}

/** Finds G for patterns that are there already. */
export function measurePatterns(count: u32): void {
  const row = CELL * blocks;
  for (let t: u32 = 0; t < count; t += 4) {
    for (let b: u32 = 0; b < blocks; b++) transposeWords(patterns + row * t + CELL * b, row, placed + BLOCK * b, CELL);
    put(widths + 4 * t, countInactivations());
  }
}

/** From the user's positions to those of c. */
function place(): void {
  const words = blocks * 4;
  const from = moves == movesEnd ? drawn : placed;
  if (from == placed) clear(placed, placed + CELL * words);
  for (let move = moves; move < movesEnd; move += 4 * MOVE_WORDS) {
    const target = placed + CELL * word(move, MOVE_TO);
    const turned = rotate(get(drawn + CELL * word(move, MOVE_FROM)), word(move, MOVE_ROTATION));
    put(target, or(get(target), and(turned, v128.load32_splat(move, 4 * MOVE_MASK))));
  }
  for (let w: u32 = 0; w < words; w++) {
    const kept = and(get(from + CELL * w), v128.load32_splat(masks + 4 * w));
    put(placed + CELL * w, or(kept, v128.load32_splat(masks + 4 * (words + w))));
  }
}

/** From one trial a lane to one trial a row. */
function storePatterns(rows: u32): void {
  const row = CELL * blocks;
  for (let b: u32 = 0; b < blocks; b++) transposeWords(placed + BLOCK * b, CELL, rows + CELL * b, row);
}

/** Transposes four cells as a 4 × 4 matrix of words. Each side's cells lie its step apart. */
function transposeWords(from: u32, fromStep: u32, to: u32, toStep: u32): void {
  const low01 = v128.shuffle<u32>(get(from), get(from + fromStep), 0, 4, 1, 5);
  const high01 = v128.shuffle<u32>(get(from), get(from + fromStep), 2, 6, 3, 7);
  const low23 = v128.shuffle<u32>(get(from + 2 * fromStep), get(from + 3 * fromStep), 0, 4, 1, 5);
  const high23 = v128.shuffle<u32>(get(from + 2 * fromStep), get(from + 3 * fromStep), 2, 6, 3, 7);
  put(to, v128.shuffle<u64>(low01, low23, 0, 2));
  put(to + toStep, v128.shuffle<u64>(low01, low23, 1, 3));
  put(to + 2 * toStep, v128.shuffle<u64>(high01, high23, 0, 2));
  put(to + 3 * toStep, v128.shuffle<u64>(high01, high23, 1, 3));
}

/** One level within a word: each pair (a, b) becomes (a | b, a & b), which moves a lone erasure to the front. */
function polarize(flags: v128, half: i32, fronts: v128): v128 {
  const moved = and(v128.andnot(i32x4.shr_u(flags, half), flags), fronts);
  return xor(flags, or(moved, i32x4.shl(moved, half)));
}

/** Polarizes the placed flags, and counts the erased information bits. Flags beyond a short code are 0 and stay so. */
function countInactivations(): v128 {
  const start = placed;
  const words = max<u32>(1, length / 32);
  const end = start + CELL * words;
  for (let half = (CELL * words) / 2; half >= CELL; half /= 2) {
    for (let node = start; node < end; node += 2 * half) {
      for (let at = node; at < node + half; at += CELL) {
        const a = get(at);
        const b = get(at + half);
        put(at, or(a, b));
        put(at + half, and(a, b));
      }
    }
  }
  const information = masks + 2 * CELL * blocks;
  const fronts16 = i32x4.splat(0x0000ffff);
  const fronts8 = i32x4.splat(0x00ff00ff);
  const fronts4 = i32x4.splat(0x0f0f0f0f);
  const fronts2 = i32x4.splat(0x33333333);
  const fronts1 = i32x4.splat(0x55555555);
  let counts = zero();
  for (let w: u32 = 0; w < words; w++) {
    if (word(information, w) == 0) continue;
    let flags = polarize(polarize(get(start + CELL * w), 16, fronts16), 8, fronts8);
    flags = polarize(polarize(polarize(flags, 4, fronts4), 2, fronts2), 1, fronts1);
    const erased = and(flags, v128.load32_splat(information + 4 * w));
    counts = i16x8.add(counts, i16x8.extadd_pairwise_i8x16_u(i8x16.popcnt(erased)));
  }
  return i32x4.extadd_pairwise_i16x8_u(counts);
}
