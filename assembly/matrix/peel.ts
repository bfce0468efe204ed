// Peeling, for a code with sparse checks: a check with one erased position recovers it. Every codeword that a pattern
// hides lies within what is left, so D stays the same and there is less to eliminate. 128 trials go at once, one a lane.
// On LDPC codes of 100 to 600 positions, this before the matrix is up to 3.5 times as fast as ../sparse alone.
import { blocks, checks, checksEnd, columnList, flags, patterns } from '../layout';
import { transposeBlock } from '../transpose';
import { and, CELL, countOnes, get, or, put, without, word, zero } from '../vector';

/** A lap that helps fewer trials than this costs more than it saves them. */
const LEAST_HELPED: u32 = 6;

/** Peels the 128 patterns from that of trial `first` on, in place. */
export function peel(first: u32): void {
  const row = CELL * blocks;
  const rows = patterns + row * first;
  const list = columnList;
  for (let lane: u32 = 0; lane < 128; lane++) store<u32>(list + 4 * lane, rows + row * lane);
  for (let b: u32 = 0; b < blocks; b++) transposeBlock(list, CELL * b, flags + 128 * CELL * b, CELL);
  while (countOnes(lap()) >= LEAST_HELPED);
  for (let position: u32 = 0; position < 128; position++) store<u32>(list + 4 * position, flags + CELL * position);
  for (let b: u32 = 0; b < blocks; b++) transposeBlock(list, 128 * CELL * b, rows + CELL * b, row);
}

/** Uses each check once, and returns the lanes that gained. A check is its number of positions, and then those. */
function lap(): v128 {
  const erased = flags;
  let helped = zero();
  for (let check = checks; check < checksEnd;) {
    const start = check + 4;
    const end = start + 4 * word(check, 0);
    let some = zero();
    let several = zero();
    for (let at = start; at < end; at += 4) {
      const lanes = get(erased + CELL * load<u32>(at));
      several = or(several, and(some, lanes));
      some = or(some, lanes);
    }
    const one = without(some, several);
    for (let at = start; at < end; at += 4) {
      const cell = erased + CELL * load<u32>(at);
      put(cell, without(get(cell), one));
    }
    helped = or(helped, one);
    check = end;
  }
  return helped;
}
