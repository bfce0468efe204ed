// Counts the sent positions that stay unknown in the failed trials of a batch: those at which some hidden codeword is 1.
// The trials are decoded again, this time to the end of the tree, where each variable's partial sums are its codeword.
import { failedCount } from '../count';
import {
  batch, blocks, cells, codewords, column, columnList, dimension, failed, length, masks, matrix, mostCodewords, patterns,
  PLANE, slots, solutions, sorted, stepsEnd, unknown, unknownFlags, widths,
} from '../layout'; // prettier-ignore
import { transposeBlock } from '../transpose';
import { addTo, and, CELL, clear, countOnes, get, or, put, without, word } from '../vector';
import { isOpen, writeSolution } from './basis';
import { addInLanes, keep, takeOut } from './columns';
import { firstPending } from './flags';
import { inQuads, passOver, startSliced } from './sliced';
import { runPasses, solveEquations, spacing, variablesBefore } from './wide';
import { openWholeWindow, openWindow, windowStart } from './window';

export function countBitsBySc(): void {
  let narrow: u32 = 0;
  let wide: u32 = 0;
  for (let i: u32 = 0; i < failedCount; i++) {
    const trial = word(failed, i);
    const isWide = word(widths, trial) > mostCodewords;
    store<u32>(isWide ? sorted + 4 * wide : failed + 4 * narrow, trial);
    if (isWide) wide++;
    else narrow++;
  }
  for (let i: u32 = 0; i < 128; i++) {
    store<u32>(failed + 4 * (narrow + i), batch);
    store<u32>(sorted + 4 * (wide + i), batch);
  }
  for (let i: u32 = 0; i < narrow; i += 128) countSliced(failed + 4 * i, min<u32>(128, narrow - i));
  for (let i: u32 = 0; i < wide; i += 4) countWide(sorted + 4 * i, min<u32>(4, wide - i));
}

/** Whatever is done to a variable's column is done to its codeword. Where the column ends as 0, that is a hidden one. */
function countSliced(trials: u32, count: u32): void {
  let widest: u32 = 0;
  for (let i: u32 = 0; i < count; i++) widest = max(widest, word(widths, word(trials, i)));
  openWindow(trials, count, false);
  const height = startSliced(trials);
  clear(unknownFlags, unknownFlags + CELL * 128 * blocks);
  let step = firstPending(windowStart, stepsEnd);
  for (let p: u32 = 0; step < stepsEnd; p += 2) {
    const planes: u32 = min(2, widest - p);
    const top = passOver(step, stepsEnd, planes);
    for (let plane: u32 = 0; plane < planes; plane++) addVariable(p + plane, PLANE * plane, top, height);
    step = firstPending(step, stepsEnd);
  }
  countLanes(count);
}

/** For variable p, which the latest pass has left in the plane this many bytes on. */
function addVariable(p: u32, plane: u32, top: u32, height: u32): void {
  const bytes = inQuads(length);
  const codeword = codewords + bytes * p;
  memory.copy(codeword, cells + plane + 2 * CELL * length, CELL * length);
  for (let q: u32 = 0; q < p; q++) {
    const lanes = takeOut(column + plane, q, top, height);
    if (v128.any_true(lanes)) addInLanes(codeword, codewords + bytes * q, 0, bytes, lanes);
  }
  const pivoted = keep(column + plane, p, top, height);
  const flags = unknownFlags;
  for (let at: u32 = 0; at < CELL * length; at += CELL)
    put(flags + at, or(get(flags + at), without(get(codeword + at), pivoted)));
}

function countLanes(count: u32): void {
  const row = CELL * blocks;
  const byLane = unknownFlags + 128 * row;
  for (let j: u32 = 0; j < 128; j++) store<u32>(columnList + 4 * j, unknownFlags + CELL * j);
  for (let b: u32 = 0; b < blocks; b++) transposeBlock(columnList, 128 * CELL * b, byLane + CELL * b, row);
  for (let lane: u32 = 0; lane < count; lane++) {
    let positions: u32 = 0;
    for (let at: u32 = 0; at < row; at += CELL)
      positions += countOnes(and(get(byLane + row * lane + at), get(masks + at)));
    addTo(unknown, positions, 1);
  }
}

function countWide(trials: u32, count: u32): void {
  openWholeWindow();
  runPasses(trials, true);
  for (let t: u32 = 0; t < count; t++) {
    solveEquations(t, false);
    const variables = variablesBefore(dimension, t);
    const erased = listForms(word(trials, t), matrix + CELL * slots + 4 * t);
    let left = erased;
    for (let v: u32 = 0; v < variables && left > 0; v++) {
      if (!isOpen(v)) continue;
      writeSolution(solutions, variables, v);
      left = keepZeros(left, v / 32, (variables + 31) / 32);
    }
    addTo(unknown, erased - left, 1);
  }
}

/** Lists the addresses of the partial sums at the trial's erased positions, if they are sent. Returns how many they are. */
function listForms(trial: u32, forms: u32): u32 {
  const pattern = patterns + CELL * blocks * trial;
  let count: u32 = 0;
  for (let at: u32 = 0; at < CELL * blocks; at += 8) {
    for (let rest = load<u64>(pattern + at) & load<u64>(masks + at); rest != 0; rest &= rest - 1) {
      store<u32>(columnList + 4 * count, forms + CELL * (8 * at + <u32>ctz(rest)));
      count++;
    }
  }
  return count;
}

/** Keeps those of the listed forms that the solution makes 0. It has ones only in the passes [first, end). */
function keepZeros(count: u32, first: u32, end: u32): u32 {
  const step = spacing;
  let kept: u32 = 0;
  for (let i: u32 = 0; i < count; i++) {
    const form = word(columnList, i);
    let sum: u32 = 0;
    for (let p = first; p < end; p++) sum ^= load<u32>(form + step * p) & load<u32>(solutions + CELL * p);
    store<u32>(columnList + 4 * kept, form);
    kept += ~popcnt(sum) & 1;
  }
  return kept;
}
