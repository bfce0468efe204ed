// The last-survivor trial of docs/curves.md, by elimination. It finds a basis of the hidden codewords, and then drops one
// for each revealed position that any of them has.
import { WEIGHT_SHIFT } from '../../src/trials/trial-format';
import { basis, columnCells, columnList, columnMask, indexOf, pivotRows, placeOf, rowCount } from '../layout';
import { positionAt } from '../shuffle';
import { addTo, and, CELL, clear, countOnes, get, put, word, xor, zero } from '../vector';
import { eliminateStrips, erasedColumns, rowBytes } from './strips';

function hasBit(bits: u32, index: u32): bool {
  return <bool>((word(bits, index / 32) >>> (index % 32)) & 1);
}

function add(target: u32, source: u32, bytes: u32): void {
  for (let at: u32 = 0; at < bytes; at += CELL) put(target + at, xor(get(target + at), get(source + at)));
}

/**
 * The codeword whose one column without a pivot is `free`. It has a bit for each erased column, and then for each row.
 */
export function solve(codeword: u32, free: u32): void {
  const bytes = rowBytes;
  const ofRows = codeword + bytes;
  clear(codeword, ofRows + CELL * columnCells);
  addTo(codeword, free / 32, 1 << (free % 32));
  for (let column = <i32>free - 1; column >= 0; column--) {
    const row = word(pivotRows, column);
    if (row == 0) continue;
    let sum = zero();
    const own = CELL * (column / 128);
    for (let at = own; at < bytes; at += CELL) sum = xor(sum, and(get(row + at), get(codeword + at)));
    // A whole cell is written, since reading one just after a part of it was written is slow.
    const bit = and(get(SINGLE_BITS + CELL * (column % 128)), i32x4.splat(0 - (countOnes(sum) & 1)));
    put(codeword + own, xor(get(codeword + own), bit));
  }
  for (let at: u32 = 0; at < bytes; at += 8) {
    for (let ones = load<u64>(codeword + at); ones != 0; ones &= ones - 1)
      add(ofRows, word(columnList, 8 * at + <u32>ctz(ones)), CELL * columnCells);
  }
}

/** For each of the 128 bits, a cell with only that one. */
const SINGLE_BITS: u32 = <u32>memory.data(128 * CELL, CELL);
for (let bit: u32 = 0; bit < 128; bit++) store<u32>(SINGLE_BITS + CELL * bit + 4 * (bit / 32), 1 << (bit % 32));

/** The outcome of the trial that has erased the first `erasures` positions of `order`, which `pattern` holds. */
export function surviveByMatrix(pattern: u32, order: u32, erasures: u32): u32 {
  eliminateStrips(pattern, rowCount, true);
  const bytes = rowBytes + CELL * columnCells;
  let end = basis;
  for (let column: u32 = 0; column < erasedColumns; column++) {
    if (word(pivotRows, column) != 0) continue;
    solve(end, column);
    end += bytes;
  }

  let erased = erasures;
  while (end - basis > bytes) {
    erased--;
    const position = positionAt(order, erased);
    const bit = hasBit(columnMask, position) ? word(placeOf, position) : 8 * rowBytes + word(indexOf, position);
    let dropped = basis;
    while (dropped < end && !hasBit(dropped, bit)) dropped += bytes;
    if (dropped == end) continue;
    for (let other = dropped + bytes; other < end; other += bytes) if (hasBit(other, bit)) add(other, dropped, bytes);
    end -= bytes;
    memory.copy(dropped, end, bytes);
  }
  let weight: u32 = 0;
  for (let at: u32 = 0; at < bytes; at += CELL) weight += countOnes(get(basis + at));
  return (weight << WEIGHT_SHIFT) | erased;
}
