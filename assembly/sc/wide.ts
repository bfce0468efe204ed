// Decodes four trials at once, each with 32 lanes, so that a plane serves 32 variables of each. It suits any G.
import { INFORMATION, SLOT, SLOTS, START } from '../../src/backends/step-format';
import { noteFailure } from '../count';
import {
  ambiguity, blocks, cells, column, columnList, consolidatedAt, created, dimension, field, flags, inactivatedAt, lastCheck,
  length, matrix, patterns, peak, pending, PLANE, STEP, stepsEnd,
} from '../layout'; // prettier-ignore
import { addTo, and, CELL, clear, get, put, rotate, word, zero } from '../vector';
import { insertRow, resetBasis } from './basis';
import { firstPending, informationIn, spreadFlags } from './flags';
import { runPass } from './pass';
import { OnePlane, TwoPlanes } from './planes';
import { giveVerdict, limit, NO_LIST } from './verdicts';
import { isCut, windowEnd, windowStart } from './window';

/** The bytes from the results of one pass to those of the next: its equations, then perhaps its partial sums. */
export let spacing: u32 = 0;
/** Of the latest trial that `solveEquations` handled. */
export let rank: u32 = 0;
let highest: u32 = 0;

/** Runs every pass for the four listed trials. Then `created` holds, in each word, the running count of variables. */
export function runPasses(trials: u32, keepPartialSums: bool): void {
  broadcastPatterns(trials);
  spreadFlags();
  let lane = i32x4.splat(1);
  let count = zero();
  for (let at = CELL * field(windowStart, INFORMATION); at < CELL * field(windowEnd, INFORMATION); at += CELL) {
    const erased = get(created + at);
    put(pending + at, and(lane, erased));
    lane = v128.bitselect(rotate(lane, 1), lane, erased);
    count = i32x4.sub(count, erased);
    put(created + at, count);
  }
  let most: u32 = 0;
  for (let t: u32 = 0; t < 4; t++) most = max(most, variablesBefore(dimension, t));

  const height = CELL * field(windowEnd, SLOT);
  const end = keepPartialSums ? stepsEnd : min(windowEnd, lastCheck);
  spacing = height + (keepPartialSums ? CELL * length : 0);
  let step = windowStart;
  // Rows are read in 64-bit words, so the results come in pairs.
  for (let served: u32 = 0; served < most; served += 64) {
    const results = matrix + spacing * (served / 32);
    step = firstPending(step, end);
    const planes: u32 = step == end ? 0 : min(2, (most - served + 31) / 32);
    clear(results + spacing * planes, results + 2 * spacing);
    if (planes == 0) continue;
    for (let own = column; own < column + PLANE * planes; own += PLANE) clear(own, own + CELL * field(step, SLOT));
    if (planes == 2) runPass<TwoPlanes>(step, end);
    else runPass<OnePlane>(step, end);
    for (let plane: u32 = 0; plane < planes; plane++) {
      memory.copy(results + spacing * plane, column + PLANE * plane, height);
      memory.copy(results + spacing * plane + height, cells + PLANE * plane + 2 * CELL * length, spacing - height);
    }
  }
}

function broadcastPatterns(trials: u32): void {
  const row = CELL * blocks;
  for (let w: u32 = 0; w * 32 < length; w++) {
    const source = patterns + 4 * w;
    let bits = v128.load32_splat(source + row * word(trials, 0));
    bits = v128.load32_lane(source + row * word(trials, 1), bits, 1);
    bits = v128.load32_lane(source + row * word(trials, 2), bits, 2);
    bits = v128.load32_lane(source + row * word(trials, 3), bits, 3);
    const first = flags + 32 * CELL * w;
    for (let at = first + 32 * CELL; at > first; at -= CELL) {
      put(at - CELL, i32x4.shr_s(bits, 31));
      bits = i32x4.shl(bits, 1);
    }
  }
}

/** How many of the first `bits` information bits trial t inactivated. */
export function variablesBefore(bits: u32, t: u32): u32 {
  if (bits <= field(windowStart, INFORMATION)) return 0;
  return word(created + CELL * (min(bits, field(windowEnd, INFORMATION)) - 1), t);
}

/** Puts the equations of trial t into the basis, in order. With a `profile`, it lists the bit of each pivot. */
export function solveEquations(t: u32, profile: bool): void {
  const all = variablesBefore(dimension, t);
  resetBasis(all);
  let solved: u32 = 0;
  highest = 0;
  for (let step = windowStart; step < min(windowEnd, lastCheck) && solved < all; step += STEP) {
    const count = field(step, SLOTS);
    if (count == 0) continue;
    const variables = variablesBefore(field(step, INFORMATION), t);
    highest = max(highest, variables - solved);
    const first = matrix + CELL * field(step, SLOT) + 4 * t;
    for (let row = first; row < first + CELL * count && solved < variables; row += CELL) {
      if (!insertRow(row, spacing)) continue;
      if (profile) store<u32>(columnList + 4 * solved, field(step, START));
      solved++;
    }
  }
  rank = solved;
}

/** Lists at `repeats` the trials that are open at a cut, and returns how many they are. The others are counted. */
export function decodeWide(trials: u32, profile: bool, repeats: u32): u32 {
  runPasses(trials, false);
  let left: u32 = 0;
  for (let t: u32 = 0; t < 4; t++) {
    solveEquations(t, profile);
    const open = variablesBefore(dimension, t) - rank;
    if (open > 0 && isCut()) {
      store<u32>(repeats + 4 * left, word(trials, t));
      left++;
      continue;
    }
    if (limit != NO_LIST) giveVerdict(word(trials, t), max(highest, open) > limit, open > 0);
    else if (open > 0) addTo(ambiguity, open, 1);
    else addTo(peak, highest, 1);
    if (limit == NO_LIST) noteFailure(word(trials, t), open > 0);
    if (profile) countProfile(t);
  }
  return left;
}

function countProfile(t: u32): void {
  for (let pivot: u32 = 0; pivot < rank; pivot++) addTo(consolidatedAt, word(columnList, pivot), 1);
  for (let step = windowStart; step < windowEnd; step += STEP) {
    const before = field(step, INFORMATION);
    const fresh = variablesBefore(before + informationIn(step), t) - variablesBefore(before, t);
    if (fresh > 0) addTo(inactivatedAt, field(step, START), fresh);
  }
}
