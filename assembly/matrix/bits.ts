// Counts the positions that stay unknown in the failed trials of a batch: those at which some hidden codeword is 1.
import { MOST_SHORT_ROWS } from '../../src/backends/cpu/size-format';
import { failedCount } from '../count';
import {
  basis,
  batch,
  blocks,
  columnCells,
  failed,
  matrix,
  pivotRows,
  rowCount,
  rowMask,
  unknown,
  unknownFlags,
} from '../layout';
import { addTo, and, CELL, clear, countOnes, get, or, put, without, word, xor, zero } from '../vector';
import { COLUMN, gather, HIGH, isZero, LOW, lowestBit, pad, patternOf, struckRows } from './paired';
import { eliminateStrips, erasedColumns, rowBytes } from './strips';
import { solve } from './survivor';

export function countBitsByMatrix(): void {
  if (rowCount > <u32>MOST_SHORT_ROWS) {
    for (let i: u32 = 0; i < failedCount; i++) countByStrips(patternOf(word(failed, i)));
    return;
  }
  store<u32>(failed + 4 * failedCount, batch);
  for (let i: u32 = 0; i < failedCount; i += 2) {
    if (rowCount > 64) inline.always(countPair(failed + 4 * i, true));
    else inline.always(countPair(failed + 4 * i, false));
  }
}

/** Goes through a basis of the hidden codewords, until they have covered all that they can. */
function countByStrips(pattern: u32): void {
  let open = eliminateStrips(pattern, rowCount, true);
  let erased = erasedColumns;
  for (let at: u32 = 0; at < CELL * blocks; at += CELL) erased += countOnes(and(get(pattern + at), get(rowMask + at)));
  const bytes = rowBytes + CELL * columnCells;
  clear(unknownFlags, unknownFlags + bytes);
  let covered: u32 = 0;
  // Each of the `open` columns that are still to come is in a codeword of its own, and in no other.
  for (let column = erasedColumns - 1; open > 0 && covered + open < erased; column--) {
    if (word(pivotRows, column) != 0) continue;
    solve(basis, column);
    open--;
    covered = 0;
    for (let at: u32 = 0; at < bytes; at += CELL) {
      put(unknownFlags + at, or(get(unknownFlags + at), get(basis + at)));
      covered += countOnes(get(unknownFlags + at));
    }
  }
  addTo(unknown, covered + open, 1);
}

/**
 * A column is a sum of the positions of I. One that has an unerased position takes that one's row, which from then on stands
 * for the column itself. One that has none is a hidden codeword: itself, and the erased positions that its rows stand for.
 * Each half of a vector has one of the two listed trials.
 */
function countPair(trials: u32, isTall: bool): void {
  const first = patternOf(word(trials, 0));
  const second = patternOf(word(trials, 1));
  const firstSize = gather(first, zero(), matrix) - matrix;
  const secondSize = gather(second, zero(), matrix + 8) - matrix - 8;
  const size = max(firstSize, secondSize);
  const end = matrix + size;
  pad(matrix + firstSize, end);
  pad(matrix + 8 + secondSize, end + 8);

  let erasedLow = v128.shuffle<u64>(struckRows(first), struckRows(second), 0, 2);
  let erasedHigh = v128.shuffle<u64>(struckRows(first), struckRows(second), 1, 3);
  let coveredLow = zero();
  let coveredHigh = zero();
  let hidden = i64x2.neg(i64x2((size - firstSize) / COLUMN, (size - secondSize) / COLUMN));
  for (let at = matrix; at < end; at += COLUMN) {
    const low = get(at + LOW);
    const high = isTall ? get(at + HIGH) : zero();
    const pivotLow = lowestBit(without(low, erasedLow));
    const pivotHigh = and(lowestBit(without(high, erasedHigh)), isZero(pivotLow));
    const isHidden = isZero(or(pivotLow, pivotHigh));
    hidden = i64x2.sub(hidden, isHidden);
    coveredLow = or(coveredLow, and(low, isHidden));
    coveredHigh = or(coveredHigh, and(high, isHidden));
    erasedLow = or(erasedLow, pivotLow);
    erasedHigh = or(erasedHigh, pivotHigh);

    const restLow = xor(low, pivotLow);
    const restHigh = xor(high, pivotHigh);
    for (let later = at + COLUMN; later < end; later += COLUMN) {
      const laterLow = v128.load(later, LOW);
      const laterHigh = isTall ? v128.load(later, HIGH) : zero();
      const atPivot = isTall ? or(and(laterLow, pivotLow), and(laterHigh, pivotHigh)) : and(laterLow, pivotLow);
      put(later + LOW, xor(laterLow, without(restLow, isZero(atPivot))));
      if (isTall) put(later + HIGH, xor(laterHigh, without(restHigh, isZero(atPivot))));
    }
  }

  const ofFirst = countOnes(v128.shuffle<u64>(coveredLow, coveredHigh, 0, 2));
  const ofSecond = countOnes(v128.shuffle<u64>(coveredLow, coveredHigh, 1, 3));
  addTo(unknown, ofFirst + <u32>i64x2.extract_lane(hidden, 0), 1);
  addTo(unknown, ofSecond + <u32>i64x2.extract_lane(hidden, 1), <u32>(word(trials, 1) != batch));
}
