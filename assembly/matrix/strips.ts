// Elimination for one trial, on a matrix of any size. The erased columns of P are transposed, so that the rows which
// are struck out can be left aside. Then the method of the four Russians clears a strip of several columns at a time.
import { WIDEST_STRIP } from '../../src/backends/cpu/size-format';
import {
  blocks, columnCells, columnList, columnMask, columns, indexOf, matrix, pivotRows, placeOf, rowMask, sumTable,
  zeroColumn,
} from '../layout'; // prettier-ignore
import { transposeBlock } from '../transpose';
import { CELL, clear, get, put, word, xor } from '../vector';

/** Of the latest trial: how many columns of P it erased, and the bytes in each of its rows. */
export let erasedColumns: u32 = 0;
export let rowBytes: u32 = 0;

/** Whether a strip's value is a sum of its pivot rows so far, as a byte each, and the list of the values that are. */
const isSum: u32 = <u32>memory.data(1 << WIDEST_STRIP, CELL);
const sumValues: u32 = <u32>memory.data(4 << WIDEST_STRIP);

function listColumns(pattern: u32): void {
  const bytes = CELL * columnCells;
  let count: u32 = 0;
  for (let at: u32 = 0; at < CELL * blocks; at += 8) {
    for (let erased = load<u64>(pattern + at) & load<u64>(columnMask + at); erased != 0; erased &= erased - 1) {
      const position = 8 * at + <u32>ctz(erased);
      store<u32>(placeOf + 4 * position, count);
      store<u32>(columnList + 4 * count, columns + bytes * word(indexOf, position));
      count++;
    }
  }
  erasedColumns = count;
  rowBytes = CELL * ((count + 127) / 128);
  for (; count % 128 != 0; count++) store<u32>(columnList + 4 * count, zeroColumn);
}

/**
 * Transposes the listed columns, and moves the first `most` rows that are not struck out together. Returns where they
 * end.
 */
function gatherRows(pattern: u32, most: u32): u32 {
  const first = matrix;
  const bytes = rowBytes;
  const indices = indexOf;
  const full = first + bytes * most;
  let end = first;
  let transposed: u32 = 0;
  for (let at: u32 = 0; at < CELL * blocks; at += 8) {
    for (let known = ~load<u64>(pattern + at) & load<u64>(rowMask + at); known != 0; known &= known - 1) {
      if (end == full) return end;
      const index = word(indices, 8 * at + <u32>ctz(known));
      if (index >= transposed) transposed = transposeRows(index / 128);
      copyRow(end, first + bytes * index, bytes);
      end += bytes;
    }
  }
  return end;
}

/** Writes one block of 128 rows, and returns the number of the row after it. */
function transposeRows(block: u32): u32 {
  for (let across: u32 = 0; across < rowBytes; across += CELL)
    transposeBlock(columnList + 32 * across, CELL * block, matrix + 128 * rowBytes * block + across, rowBytes);
  return 128 * (block + 1);
}

/**
 * Returns D, or more than D if it may use only `mostRows` rows. With `keepsPivots`, `pivotRows` then has for each column
 * the row that starts with it, or 0.
 */
export function eliminateStrips(pattern: u32, mostRows: u32, keepsPivots: bool): u32 {
  listColumns(pattern);
  if (erasedColumns == 0) return 0;
  if (keepsPivots) memory.fill(pivotRows, 0, 4 * erasedColumns);
  const end = gatherRows(pattern, mostRows);
  // The pivot rows gather at the front.
  let front = matrix;
  for (let column: u32 = 0; column < erasedColumns && front < end;) {
    // A table of about a quarter as many sums as there are rows costs least for each column cleared.
    const fitting = min<u32>(WIDEST_STRIP, max(3, 30 - clz((end - front) / rowBytes)));
    const width = min(erasedColumns - column, fitting);
    front = clearStrip(column, width, front, end, keepsPivots);
    column += width;
  }
  return erasedColumns - (front - matrix) / rowBytes;
}

/** Moves the strip's pivot rows to the front, and clears the strip in the others. Returns where those start. */
function clearStrip(column: u32, width: u32, front: u32, end: u32, keepsPivots: bool): u32 {
  // Earlier cells are 0 in every row that is left.
  const skipped = CELL * (column / 128);
  const step = rowBytes;
  const bytes = step - skipped;
  const table = sumTable;
  const mask: u32 = (1 << width) - 1;
  const byte = (column % 128) / 8;
  const shift = column % 8;
  clear(isSum, isSum + (1 << width));
  store<u8>(isSum, 1);
  clear(table, table + bytes);

  let row = front + skipped;
  let sums: u32 = 1;
  for (; row < end && sums <= mask; row += step) {
    const value = (load<u32>(row + byte) >>> shift) & mask;
    if (load<u8>(isSum + value)) {
      addRows(row, row, table + bytes * value, bytes);
      continue;
    }
    doubleTable(row, value, sums, bytes);
    copyRow(row, front + skipped, bytes);
    if (keepsPivots) keepPivot(front, skipped, column, sums);
    front += step;
    sums *= 2;
  }
  if (column + width == erasedColumns) return front;

  // Now the table has every value. Rows of one or two cells are the commonest, and are spared a loop.
  for (; row < end && bytes == CELL; row += step) {
    const sum = table + CELL * ((load<u32>(row + byte) >>> shift) & mask);
    put(row, xor(get(row), get(sum)));
  }
  for (; row < end && bytes == 2 * CELL; row += step) {
    const sum = table + 2 * CELL * ((load<u32>(row + byte) >>> shift) & mask);
    put(row, xor(get(row), get(sum)));
    v128.store(row, xor(v128.load(row, CELL), v128.load(sum, CELL)), CELL);
  }
  for (; row < end; row += step) addLongRow(row, table + bytes * ((load<u32>(row + byte) >>> shift) & mask), bytes);
  return front;
}

function copyRow(target: u32, source: u32, bytes: u32): void {
  let at: u32 = 0;
  do {
    put(target + at, get(source + at));
    at += CELL;
  } while (at < bytes);
}

function addRows(target: u32, a: u32, b: u32, bytes: u32): void {
  let at: u32 = 0;
  do {
    put(target + at, xor(get(a + at), get(b + at)));
    at += CELL;
  } while (at < bytes);
}

/** For a row of three cells or more, which it takes two at a time. */
function addLongRow(row: u32, sum: u32, bytes: u32): void {
  let at = bytes & CELL;
  if (at != 0) put(row, xor(get(row), get(sum)));
  do {
    const target = row + at;
    put(target, xor(get(target), get(sum + at)));
    v128.store(target, xor(v128.load(target, CELL), v128.load(sum + at, CELL)), CELL);
    at += 2 * CELL;
  } while (at < bytes);
}

/** Adds a new pivot row to each of the sums so far. The sum with value v is row v of the table. */
function doubleTable(row: u32, value: u32, sums: u32, bytes: u32): void {
  const table = sumTable;
  const fresh = sumValues + 4 * sums;
  const first = get(row);
  for (let i: u32 = 0; i < sums; i++) {
    const earlier = word(sumValues, i);
    const both = earlier ^ value;
    store<u32>(fresh + 4 * i, both);
    store<u8>(isSum + both, 1);
    put(table + bytes * both, xor(first, get(table + bytes * earlier)));
  }
  for (let at = CELL; at < bytes; at += CELL) {
    const cell = get(row + at);
    for (let i: u32 = 0; i < sums; i++) {
      const earlier = word(sumValues, i);
      put(table + at + bytes * (earlier ^ value), xor(cell, get(table + at + bytes * earlier)));
    }
  }
}

/** Of the new sums, the one that starts latest starts at a column that no other pivot has. It is kept as `row`. */
function keepPivot(row: u32, skipped: u32, column: u32, sums: u32): void {
  let latest = word(sumValues, sums);
  for (let i = sums + 1; i < 2 * sums; i++) {
    const value = word(sumValues, i);
    latest = select<u32>(value, latest, ctz(value) > ctz(latest));
  }
  const bytes = rowBytes - skipped;
  copyRow(row + skipped, sumTable + bytes * latest, bytes);
  store<u32>(pivotRows + 4 * (column + ctz(latest)), row);
}
