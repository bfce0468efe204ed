// The CPU kernel's entry points. src/backends/cpu/kernel.ts is their one caller.
import { COUNTERS } from '../src/backends/counter-format';
import { DEPTH_DECODE, DEPTH_PROFILE, DEPTH_STREAM } from '../src/trials/trial-format';
import { drawBatch, measurePatterns } from './draw';
import { batch, dimension, inactivations, length, scratch, slicedLimit, sorted, starts, widths } from './layout';
import { decodeSliced } from './sliced';
import { storeDigits } from './stream';
import { surviveFour } from './survivor';
import { addTo, word } from './vector';
import { giveVerdict, NO_LIST, setLimit } from './verdicts';
import { decodeWide } from './wide';

export { batch, configure, inactivations, masks, moves, outcomes, patterns, sent, sizes, steps, sums } from './layout';

/** Counts a range of trials. */
export function runDirect(seed: f64, start: f64, count: u32, head: u32, tail: u32, depth: i32): void {
  setLimit(NO_LIST);
  memory.fill(inactivations, 0, COUNTERS * 4 * (length + 1));
  for (let done: u32 = 0; done < count; done += batch) {
    directBatch(<u64>seed, <u64>start + done, min(batch, count - done), head, tail, depth);
  }
}

function directBatch(seed: u64, first: u64, count: u32, head: u32, tail: u32, depth: i32): void {
  storeDigits(scratch, head, tail);
  drawBatch(seed, first, count, scratch, depth);
  if (depth == DEPTH_STREAM) return;
  const busy = listBusy(count);
  if (depth >= DEPTH_DECODE) decodeBusy(busy, depth == DEPTH_PROFILE);
}

/** Leaves in `outcomes` the verdicts on at most one batch of `patterns`, for a list that holds `limit` variables. */
export function runPatterns(count: u32, limit: u32): void {
  setLimit(limit);
  measurePatterns(count);
  for (let t: u32 = 0; t < count; t++) {
    // The peak is at most G, so only a trial with G above the limit needs decoding.
    const mayOverflow = word(widths, t) > limit;
    giveVerdict(t, mayOverflow, false);
    if (!mayOverflow) store<u32>(widths + 4 * t, 0);
  }
  if (limit > 0) decodeBusy(listBusy(count), false);
}

function decodeBusy(busy: u32, profile: bool): void {
  // The widest trials come first. A group is filled up with the blank pattern, whose G is 0.
  for (let i = busy; i < busy + 128; i++) store<u32>(sorted + 4 * i, batch);
  for (let i: u32 = 0; i < busy;) {
    const widest = word(widths, word(sorted, i));
    if (widest > slicedLimit) {
      decodeWide(sorted + 4 * i, profile);
      i += 4;
    } else {
      decodeSliced(sorted + 4 * i, widest, profile);
      i += 128;
    }
  }
}

/** Counts G, and lists the trials with G > 0 in falling order of it. Returns how many they are. */
function listBusy(count: u32): u32 {
  // Trials with G = 0 are set aside first, without a branch: they would queue up on one counter.
  const unsorted = sorted + 4 * (batch + 128);
  let busy: u32 = 0;
  for (let t: u32 = 0; t < count; t++) {
    store<u32>(unsorted + 4 * busy, t);
    busy += <u32>(word(widths, t) != 0);
  }
  addTo(inactivations, 0, count - busy);
  memory.fill(starts, 0, 4 * (dimension + 1));
  for (let i: u32 = 0; i < busy; i++) addTo(starts, word(widths, word(unsorted, i)), 1);
  for (let width = dimension, wider: u32 = 0; width > 0; width--) {
    const found = word(starts, width);
    addTo(inactivations, width, found);
    store<u32>(starts + 4 * width, wider);
    wider += found;
  }
  for (let i: u32 = 0; i < busy; i++) {
    const t = word(unsorted, i);
    const width = word(widths, t);
    store<u32>(sorted + 4 * word(starts, width), t);
    addTo(starts, width, 1);
  }
  return busy;
}

/** Leaves the results of at most one batch of survivor trials in `outcomes`. */
export function runSurvivors(seed: f64, start: f64, count: u32): void {
  for (let t: u32 = 0; t < count; t += 4) surviveFour(<u64>seed, <u64>start + t, t);
}
