// Decodes 128 trials of about the same G at once, one a lane. Each variable gives a column of every trial's equations.
import { INFORMATION, SLOT } from '../../src/backends/step-format';
import {
  blocks, column, columnList, consolidations, created, field, flags, lastCheck, patterns, pending, pivoted, PLANE, widths,
} from '../layout'; // prettier-ignore
import { transposeBlock } from '../transpose';
import { CELL, clear, get, put, word, xor } from '../vector';
import { addColumn, QUAD } from './columns';
import { firstPending, spreadFlags } from './flags';
import { runPass } from './pass';
import { OnePlane, TwoPlanes } from './planes';
import { windowEnd, windowStart } from './window';

/** In place of a number of rows: the equations are taken as they are. */
export const NO_FOLDING: u32 = 0;

/** The lanes of the latest group that have a variable without a pivot. */
export const OPEN_LANES: u32 = <u32>memory.data(CELL, CELL);

/** Makes the root's flags from the patterns of the 128 listed trials: cell j holds position j of them all. */
function slicePatterns(trials: u32): void {
  const row = CELL * blocks;
  for (let lane: u32 = 0; lane < 128; lane++) store<u32>(columnList + 4 * lane, patterns + row * word(trials, lane));
  for (let b: u32 = 0; b < blocks; b++) transposeBlock(columnList, CELL * b, flags + 128 * CELL * b, CELL);
}

export function inQuads(count: u32): u32 {
  return (CELL * count + QUAD - 1) & ~(QUAD - 1);
}

/** Finds where the listed trials make their variables. Returns the bytes in a column of their equations. */
export function startSliced(trials: u32): u32 {
  slicePatterns(trials);
  spreadFlags();
  const firstPlace = CELL * field(windowStart, INFORMATION);
  memory.copy(pending + firstPlace, created + firstPlace, CELL * field(windowEnd, INFORMATION) - firstPlace);
  const slotsEnd = CELL * field(windowEnd, SLOT);
  const height = inQuads(field(windowEnd, SLOT));
  clear(column + slotsEnd, column + height);
  clear(column + PLANE + slotsEnd, column + PLANE + height);
  clear(consolidations, consolidations + height);
  return height;
}

/** A pass for each lane's next variable in each plane. Returns the byte of the columns above which they are zero. */
export function passOver(step: u32, end: u32, planes: u32): u32 {
  const top = (CELL * field(step, SLOT)) & ~(QUAD - 1);
  clear(column + top, column + top + QUAD);
  clear(column + PLANE + top, column + PLANE + top + QUAD);
  if (planes == 2) runPass<TwoPlanes>(step, end);
  else runPass<OnePlane>(step, end);
  return top;
}

/**
 * Leaves the consolidations of the listed trials, whose G is at most `widest`, and for each variable the lanes that
 * solve for it. Unless `rows` is NO_FOLDING, it adds up the equations into that many first.
 */
export function eliminateSliced(trials: u32, widest: u32, rows: u32): void {
  const height = startSliced(trials);
  const folded = rows == NO_FOLDING ? height : inQuads(rows);
  const end = min(windowEnd, lastCheck);
  clear(pivoted, pivoted + CELL * widest);
  let step = firstPending(windowStart, end);
  for (let p: u32 = 0; step < end; p += 2) {
    const planes: u32 = min(2, widest - p);
    const top = passOver(step, end, planes);
    for (let plane: u32 = 0; plane < planes; plane++) {
      const own = column + PLANE * plane;
      if (folded < height) fold(own, top, height, folded);
      put(pivoted + CELL * (p + plane), addColumn(own, p + plane, folded < height ? 0 : top, folded));
    }
    step = firstPending(step, end);
  }
}

/** Adds each slot from the byte `folded` on to the one at its place modulo that. */
function fold(column: u32, top: u32, height: u32, folded: u32): void {
  clear(column, column + min(top, folded));
  const first = max(top, folded);
  let target = column + (first % folded);
  for (let at = column + first; at < column + height; at += QUAD) {
    v128.store(target, xor(v128.load(target), get(at)));
    v128.store(target, xor(v128.load(target, 16), v128.load(at, 16)), 16);
    v128.store(target, xor(v128.load(target, 32), v128.load(at, 32)), 32);
    v128.store(target, xor(v128.load(target, 48), v128.load(at, 48)), 48);
    target = target + QUAD == column + folded ? column : target + QUAD;
  }
}

/** How many of the first `most` lanes have a G above this. Lanes are in falling order of G. */
export function lanesAbove(trials: u32, width: u32, most: u32): u32 {
  let lanes = most;
  while (lanes > 0 && word(widths, word(trials, lanes - 1)) <= width) lanes--;
  return lanes;
}

export function findOpenLanes(trials: u32, widest: u32): void {
  clear(OPEN_LANES, OPEN_LANES + CELL);
  let lanes: u32 = 128;
  for (let p: u32 = 0; p < widest; p++) {
    lanes = lanesAbove(trials, p, lanes);
    for (let first: u32 = 0; first < lanes; first += 64) {
      const present: u64 = lanes - first >= 64 ? -1 : ((<u64>1) << (lanes - first)) - 1;
      const unsolved = present & ~load<u64>(pivoted + CELL * p + first / 8);
      store<u64>(OPEN_LANES + first / 8, load<u64>(OPEN_LANES + first / 8) | unsolved);
    }
  }
}

/** Writes the trials of the open lanes to `list`, which may overlap the front of theirs. Returns how many they are. */
export function listOpenLanes(trials: u32, list: u32): u32 {
  let count: u32 = 0;
  for (let first: u32 = 0; first < 128; first += 64) {
    for (let rest = load<u64>(OPEN_LANES + first / 8); rest != 0; rest &= rest - 1) {
      store<u32>(list + 4 * count, word(trials, first + <u32>ctz(rest)));
      count++;
    }
  }
  return count;
}
