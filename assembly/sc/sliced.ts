// Decodes 128 trials of about the same G at once, one a lane. Each variable gives a column of every trial's equations.
import { SLOT } from '../../src/backends/step-format';
import {
  blocks, column, columnList, consolidations, created, dimension, field, flags, lastCheck, patterns, pending,
  pivoted, PLANE, slots, steps,
} from '../layout'; // prettier-ignore
import { transposeBlock } from '../transpose';
import { CELL, clear, get, put, word, xor } from '../vector';
import { addColumn, QUAD } from './columns';
import { firstPending, spreadFlags } from './flags';
import { runPass } from './pass';
import { OnePlane, TwoPlanes } from './planes';

/** Makes the root's flags from the patterns of the 128 listed trials: cell j holds position j of them all. */
function slicePatterns(trials: u32): void {
  const row = CELL * blocks;
  for (let lane: u32 = 0; lane < 128; lane++) store<u32>(columnList + 4 * lane, patterns + row * word(trials, lane));
  for (let b: u32 = 0; b < blocks; b++) transposeBlock(columnList, CELL * b, flags + 128 * CELL * b, CELL);
}

function inQuads(count: u32): u32 {
  return (CELL * count + QUAD - 1) & ~(QUAD - 1);
}

/**
 * Leaves the consolidations of the listed trials, whose G is at most `widest`, and for each variable the lanes that
 * solve for it. With `rows` below the number of slots, it adds up the equations into that many first.
 */
export function eliminateSliced(trials: u32, widest: u32, rows: u32): void {
  slicePatterns(trials);
  spreadFlags();
  memory.copy(pending, created, CELL * dimension);
  const height = inQuads(slots);
  const folded = inQuads(rows);
  clear(consolidations, consolidations + height);
  clear(pivoted, pivoted + CELL * widest);
  let step = firstPending(steps, lastCheck);
  for (let p: u32 = 0; step < lastCheck; p += 2) {
    const top = (CELL * field(step, SLOT)) & ~(QUAD - 1);
    const planes: u32 = min(2, widest - p);
    clear(column + top, column + top + QUAD);
    clear(column + PLANE + top, column + PLANE + top + QUAD);
    if (planes == 2) runPass<TwoPlanes>(step, lastCheck);
    else runPass<OnePlane>(step, lastCheck);
    for (let plane: u32 = 0; plane < planes; plane++) {
      const own = column + PLANE * plane;
      if (folded < height) fold(own, top, height, folded);
      put(pivoted + CELL * (p + plane), addColumn(own, p + plane, folded < height ? 0 : top, folded));
    }
    step = firstPending(step, lastCheck);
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
