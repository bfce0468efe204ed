// The CPU kernel's entry points. src/backends/cpu/kernel.ts is their one caller.
import { COUNTERS } from '../src/backends/counter-format';
import { DEPTH_DECODE, DEPTH_MAP, DEPTH_PROFILE, DEPTH_STREAM } from '../src/trials/trial-format';
import { drawBatch, measurePatterns } from './draw';
import {
  batch, blocks, failures, hasMatrix, inactivations, length, outcomes, patterns, slicedLimit, slots, sorted,
  widths,
} from './layout'; // prettier-ignore
import { decodeByMatrix } from './matrix/direct';
import { surviveByMatrix } from './matrix/survivor';
import { forgetRepeats } from './repeats';
import { countByRanks } from './sc/ranks';
import { eliminateSliced } from './sc/sliced';
import { countSliced } from './sc/sliced-count';
import { surviveFour } from './sc/survivor';
import { giveVerdict, NO_LIST, setLimit } from './sc/verdicts';
import { decodeWide } from './sc/wide';
import { orderOf, shuffleFour, survivorErasures } from './shuffle';
import { sortByWidth } from './sort';
import { storeDigits } from './stream';
import { addTo, CELL, countOnes, get, word } from './vector';

export { batch, configure, failures, inactivations, outcomes, patterns, sizes } from './layout';
export { placeSums } from './sc/pass';
export { masks, moves, sent, steps, sums } from './layout';
export { checks, columnMask, columns, indexOf, rowMask, rowMoves, shortColumns } from './layout';

/** ε as `drawBlock` reads it, with its working space. */
const digits: u32 = <u32>memory.data(11 * CELL, CELL);

/** Sets the ε of direct trials, by its digits. */
export function setChannel(head: u32, tail: u32): void {
  storeDigits(digits, head, tail);
}

/** Counts a range of trials. */
export function runDirect(seed: f64, start: f64, count: u32, depth: i32): void {
  setLimit(NO_LIST, false);
  forgetRepeats();
  memory.fill(inactivations, 0, COUNTERS * 4 * (length + 1));
  for (let done: u32 = 0; done < count; done += batch) {
    directBatch(<u64>seed, <u64>start + done, min(batch, count - done), depth);
  }
}

function directBatch(seed: u64, first: u64, count: u32, depth: i32): void {
  drawBatch(seed, first, count, digits, depth);
  if (depth == DEPTH_STREAM) return;
  if (hasMatrix) {
    decodeByMatrix(count);
    return;
  }
  const busy = sortByWidth(count, inactivations);
  if (depth >= DEPTH_MAP) decodeBySc(busy, depth);
}

function decodeBySc(busy: u32, depth: i32): void {
  let i: u32 = 0;
  for (; i < busy && word(widths, word(sorted, i)) > slicedLimit; i += 4)
    decodeWide(sorted + 4 * i, depth == DEPTH_PROFILE);
  if (depth == DEPTH_MAP) {
    if (i < busy) countByRanks(sorted + 4 * i, busy - i);
    return;
  }
  for (; i < busy; i += 128) {
    const widest = word(widths, word(sorted, i));
    eliminateSliced(sorted + 4 * i, widest, slots);
    countSliced(sorted + 4 * i, widest, depth == DEPTH_PROFILE);
  }
}

/** Leaves in `failures` those of a range of trials that fail with a list that holds `limit` variables. */
export function runFailures(seed: f64, start: f64, count: u32, limit: u32): void {
  setLimit(limit, true);
  memory.fill(failures, 0, 4 * (length + 1));
  for (let done: u32 = 0; done < count; done += batch) {
    const size = min(batch, count - done);
    drawBatch(<u64>seed, <u64>start + done, size, digits, DEPTH_DECODE);
    memory.fill(outcomes, 0, 4 * size);
    decodeBySc(sortByWidth(size, 0), DEPTH_DECODE);
    for (let t: u32 = 0; t < size; t++) {
      let erased: u32 = 0;
      for (let b: u32 = 0; b < blocks; b++) erased += countOnes(get(patterns + CELL * (blocks * t + b)));
      addTo(failures, erased, <u32>(word(outcomes, t) != 0));
    }
  }
}

/** Leaves in `outcomes` the verdicts on at most one batch of `patterns`, for a list that holds `limit` variables. */
export function runPatterns(count: u32, limit: u32): void {
  setLimit(limit, false);
  measurePatterns(count);
  for (let t: u32 = 0; t < count; t++) {
    // The peak is at most G, so only a trial with G above the limit needs decoding.
    const mayOverflow = word(widths, t) > limit;
    giveVerdict(t, mayOverflow, false);
    if (!mayOverflow) store<u32>(widths + 4 * t, 0);
  }
  if (limit > 0) decodeBySc(sortByWidth(count, 0), DEPTH_DECODE);
}

/** Leaves the results of at most one batch of survivor trials in `outcomes`. */
export function runSurvivors(seed: f64, start: f64, count: u32): void {
  for (let first: u32 = 0; first < count; first += 4) {
    shuffleFour(<u64>seed, <u64>start + first);
    if (!hasMatrix) surviveFour(first);
    for (let t: u32 = 0; hasMatrix && t < 4; t++) {
      const outcome = surviveByMatrix(patterns + CELL * blocks * t, orderOf(t), survivorErasures());
      store<u32>(outcomes + 4 * (first + t), outcome);
    }
  }
}
