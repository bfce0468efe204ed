// Gaussian elimination for one trial, a row at a time. Row v of the basis is the one whose newest variable is v.
import { basis, scratch } from '../layout';
import { CELL, get, put, xor } from '../vector';

/** The 64-bit words in a row, and the bytes from one row to the next. */
let words: u32 = 0;
let stride: u32 = 0;

export function resetBasis(variables: u32): void {
  words = (variables + 63) / 64;
  stride = CELL * ((words + 1) / 2);
  for (let v: u32 = 0; v < variables; v++) store<u64>(pivotWord(v), 0);
}

function pivotWord(variable: u32): u32 {
  return basis + stride * variable + 8 * (variable / 64);
}

function gather(address: u32, spacing: u32): u64 {
  return (<u64>load<u32>(address)) | ((<u64>load<u32>(address + spacing)) << 32);
}

/** Adds the row whose 32-bit words lie `spacing` apart. Returns whether it was independent of those before. */
export function insertRow(address: u32, spacing: u32): bool {
  const rows = basis;
  if (words == 1) {
    for (let row = gather(address, spacing); row != 0;) {
      const slot = rows + CELL * (63 - <u32>clz(row));
      const earlier = load<u64>(slot);
      if (earlier == 0) {
        store<u64>(slot, row);
        return true;
      }
      row ^= earlier;
    }
    return false;
  }
  const row = scratch;
  for (let w: u32 = 0; w < words; w++) store<u64>(row + 8 * w, gather(address + 2 * spacing * w, spacing));
  for (let end = words * 8; end > 0; end -= 8) {
    // The leading word stays in a register, so that the next pivot need not wait for the rest of the row.
    for (let leading = load<u64>(row + end - 8); leading != 0;) {
      const earlier = rows + stride * (8 * end - 1 - <u32>clz(leading));
      const earlierLeading = load<u64>(earlier + end - 8);
      if (earlierLeading == 0) {
        for (let at: u32 = 0; at < end - 8; at += CELL) put(earlier + at, get(row + at));
        store<u64>(earlier + end - 8, leading);
        return true;
      }
      leading ^= earlierLeading;
      for (let at: u32 = 0; at < end - 8; at += CELL) put(row + at, xor(get(row + at), get(earlier + at)));
    }
  }
  return false;
}

export function isOpen(variable: u32): bool {
  return load<u64>(pivotWord(variable)) == 0;
}

/** Writes the solution in which `open` is the only open variable that is 1, as 32-bit words a cell apart. */
export function writeSolution(address: u32, variables: u32, open: u32): void {
  const solution = scratch;
  memory.fill(solution, 0, 8 * words);
  store<u64>(solution + 8 * (open / 64), (<u64>1) << (open % 64));
  // A row has no variable that is newer than its own, so the older ones are all 0.
  for (let v = open + 1; v < variables; v++) {
    if (isOpen(v)) continue;
    let sum: u64 = 0;
    for (let at = 8 * (open / 64); at <= 8 * (v / 64); at += 8)
      sum ^= load<u64>(basis + stride * v + at) & load<u64>(solution + at);
    const at = solution + 8 * (v / 64);
    store<u64>(at, load<u64>(at) | ((popcnt(sum) & 1) << (v % 64)));
  }
  for (let w: u32 = 0; w < 2 * words; w++) store<u32>(address + CELL * w, load<u32>(solution + 4 * w));
}
