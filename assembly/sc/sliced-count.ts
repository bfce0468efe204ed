// Follows G_i in 128 lanes at once. A number is a row of cells, one for each of its binary digits, lowest first.
import { INFORMATION, SLOT, SLOTS, START } from '../../src/backends/step-format';
import { noteFailure } from '../count';
import {
  ambiguity,
  consolidatedAt,
  consolidations,
  created,
  field,
  inactivatedAt,
  peak,
  scratch,
  STEP,
} from '../layout';
import { addTo, and, CELL, clear, countOnes, get, ones, or, put, without, word, xor, zero } from '../vector';
import { informationIn } from './flags';
import { OPEN_LANES } from './sliced';
import { giveVerdicts, limit, NO_LIST } from './verdicts';
import { windowEnd, windowStart } from './window';

/** After a shortcut the open lanes are not counted. They get a verdict, which their repeat replaces. */
export function countSliced(trials: u32, widest: u32, profile: bool, isShortcut: bool): void {
  const skipped = isShortcut ? get(OPEN_LANES) : zero();
  // Digits go in threes, which stay in registers while a run of cells is added.
  const size = 3 * CELL * ((34 - clz(widest)) / 3);
  const open = scratch;
  const highest = open + size;
  clear(open, highest + size);
  let hasRisen = false;
  for (let step = windowStart; step < windowEnd; step += STEP) {
    const slotCount = field(step, SLOTS);
    const consolidated = consolidations + CELL * field(step, SLOT);
    if (slotCount > 0) {
      if (hasRisen) raise(highest, open, size);
      hasRisen = false;
      accumulate(open, size, consolidated, slotCount, ones());
      if (profile) addTo(consolidatedAt, field(step, START), countOnes(without(get(consolidated), skipped)));
    }
    const informationCount = informationIn(step);
    const inactivated = created + CELL * field(step, INFORMATION);
    if (informationCount > 0) {
      hasRisen = true;
      accumulate(open, size, inactivated, informationCount, zero());
      if (profile) addTo(inactivatedAt, field(step, START), countOnes(without(get(inactivated), skipped)));
    }
  }
  const decoded = equal(open, size, 0);
  if (limit != NO_LIST) {
    raise(highest, open, size);
    giveVerdicts(trials, limit < widest ? above(highest, size, limit) : zero(), without(ones(), decoded));
    return;
  }
  for (let value: u32 = 1; value <= widest; value++) {
    addTo(ambiguity, value, countOnes(without(equal(open, size, value), skipped)));
    addTo(peak, value, countOnes(and(decoded, equal(highest, size, value))));
  }
  const failing = without(without(ones(), decoded), skipped);
  noteLanes(trials, i64x2.extract_lane(failing, 0));
  noteLanes(trials + 4 * 64, i64x2.extract_lane(failing, 1));
}

function noteLanes(trials: u32, failing: u64): void {
  for (; failing != 0; failing &= failing - 1) noteFailure(word(trials, <u32>ctz(failing)), true);
}

/** Adds 1 to a number for each of these cells, or takes 1 away if `negate` is all ones. */
function accumulate(number: u32, size: u32, source: u32, count: u32, negate: v128): void {
  const carries = number + 2 * size;
  for (let digit = number; digit < number + size; digit += 3 * CELL, source = carries) {
    let d0 = xor(get(digit), negate);
    let d1 = xor(get(digit + CELL), negate);
    let d2 = xor(get(digit + 2 * CELL), negate);
    let j: u32 = 0;
    do {
      const carry0 = get(source + j);
      const carry1 = and(d0, carry0);
      const carry2 = and(d1, carry1);
      put(carries + j, and(d2, carry2));
      d0 = xor(d0, carry0);
      d1 = xor(d1, carry1);
      d2 = xor(d2, carry2);
      j += CELL;
    } while (j < CELL * count);
    put(digit, xor(d0, negate));
    put(digit + CELL, xor(d1, negate));
    put(digit + 2 * CELL, xor(d2, negate));
  }
}

/** highest = max(highest, open) */
function raise(highest: u32, open: u32, size: u32): void {
  let greater = zero();
  for (let d: u32 = 0; d < size; d += CELL) {
    greater = v128.bitselect(get(open + d), greater, xor(get(open + d), get(highest + d)));
  }
  for (let d: u32 = 0; d < size; d += CELL) put(highest + d, v128.bitselect(get(open + d), get(highest + d), greater));
}

/** The value must have no more digits than the number. */
function above(number: u32, size: u32, value: u32): v128 {
  let greater = zero();
  for (let d: u32 = 0; d < size; d += CELL, value >>>= 1) {
    greater = value & 1 ? and(greater, get(number + d)) : or(greater, get(number + d));
  }
  return greater;
}

function equal(number: u32, size: u32, value: u32): v128 {
  let differs = zero();
  for (let d: u32 = 0; d < size; d += CELL, value >>>= 1) {
    differs = or(differs, xor(get(number + d), i32x4.splat(0 - (value & 1))));
  }
  return without(ones(), differs);
}
