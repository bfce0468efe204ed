// The CPU kernel's entry points. src/backends/cpu/instance.ts declares them for its callers.
import { COUNTERS } from '../src/backends/counter-format';
import { DEPTH_DECODE, DEPTH_MAP, DEPTH_STREAM } from '../src/trials/trial-format';
import { forgetFailures, markFailures } from './count';
import { drawBatch, measurePatterns } from './draw';
import { batch, blocks, failures, hasMatrix, inactivations, length, outcomes, patterns, widths } from './layout';
import { countBitsByMatrix } from './matrix/bits';
import { decodeByMatrix } from './matrix/direct';
import { surviveByMatrix } from './matrix/survivor';
import { forgetRepeats } from './repeats';
import { countBitsBySc } from './sc/bits';
import { decodeBySc } from './sc/decode';
import { placeSums } from './sc/pass';
import { surviveFour } from './sc/survivor';
import { giveVerdict, NO_LIST, setLimit } from './sc/verdicts';
import { findZones } from './sc/window';
import { orderOf, shuffleFour, survivorErasures } from './shuffle';
import { sortByWidth } from './sort';
import { marks } from './source';
import { addTo, CELL, countOnes, get, word } from './vector';

export { batch, configure, failures, inactivations, outcomes, patterns, sizes } from './layout';
export { masks, moves, sent, steps, sums } from './layout';
export { checks, columnMask, columns, indexOf, rowMask, rowMoves, shortColumns } from './layout';
export { ambiguityCounts, checkColumns, checkStarts, columnChecks, columnStarts } from './sparse/layout';
export { configureGraph, finishGraph, iterationCounts, revealBatch, revealed } from './sparse/layout';
export { countBitsOnGraph, iterationLimits, unknownCounts } from './sparse/bits';
export { runReveals } from './sparse/reveal';
export { runOnGraph } from './sparse/run';
export { findPivotal, startPivotal } from './sparse/pivotal';
export {
  configureTargets,
  countedMask,
  pivotalRanks,
  pivotalSince,
  targetPlaces,
  targetStarts,
  watched,
} from './sparse/layout';
export { listedTrials, marks, setRows, setStream, sourceWords } from './source';
export { forgetCuts } from './sc/window';

/** To be called once the host has written a code's tables. */
export function finishLoading(sumCount: u32): void {
  placeSums(sumCount);
  findZones();
}

/** Counts the first trials of the source. */
export function runDirect(count: u32, depth: i32, countsBits: bool, marksFailures: bool): void {
  if (marksFailures) memory.fill(marks, 0, 4 * ((count + 31) / 32));
  setLimit(NO_LIST, false);
  forgetRepeats();
  memory.fill(inactivations, 0, COUNTERS * 4 * (length + 1));
  for (let done: u32 = 0; done < count; done += batch) {
    directBatch(done, min(batch, count - done), depth);
    if (marksFailures) markFailures(done);
    if (!countsBits) continue;
    if (hasMatrix) countBitsByMatrix();
    else countBitsBySc();
  }
}

function directBatch(first: u32, count: u32, depth: i32): void {
  forgetFailures();
  drawBatch(first, count, depth);
  if (depth == DEPTH_STREAM) return;
  if (hasMatrix) {
    decodeByMatrix(count);
    return;
  }
  const busy = sortByWidth(count, inactivations, depth >= DEPTH_MAP);
  if (depth >= DEPTH_MAP) decodeBySc(busy, depth);
}

/** Leaves in `failures` those of a range of trials that fail with a list that holds `limit` variables. */
export function runFailures(count: u32, limit: u32): void {
  setLimit(limit, true);
  memory.fill(failures, 0, 4 * (length + 1));
  for (let done: u32 = 0; done < count; done += batch) {
    const size = min(batch, count - done);
    drawBatch(done, size, DEPTH_DECODE);
    memory.fill(outcomes, 0, 4 * size);
    decodeBySc(sortByWidth(size, 0, true), DEPTH_DECODE);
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
  if (limit > 0) decodeBySc(sortByWidth(count, 0, true), DEPTH_DECODE);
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
