// Peels 128 trials at once, one in each lane. Every lane walks the same checks.
import { and, CELL, get, or, put, without, word, zero } from '../vector';
import { checkCells, checkCount, checkStarts, columnCount, flags, liveChecks, watchedCount, watched } from './layout';

let liveEnd: u32 = 0;

/** For a new batch, in which every check may be of use. */
export function reviveChecks(): void {
  liveEnd = liveChecks;
  for (let check: u32 = 0; check < checkCount; check++, liveEnd += 8) {
    store<u32>(liveEnd, checkCells + 4 * word(checkStarts, check));
    store<u32>(liveEnd, checkCells + 4 * word(checkStarts, check + 1), 4);
  }
}

/**
 * Uses each check once, and returns the lanes that gained. What it recovers is cleared in the flags at `target`. If those
 * are `flags` themselves, later checks gain from it at once.
 */
export function lap(target: u32): v128 {
  const toTarget = target - flags;
  const listEnd = liveEnd;
  let kept = liveChecks;
  let helped = zero();
  for (let check = liveChecks; check < listEnd; check += 8) {
    const start = load<u32>(check);
    const end = load<u32>(check, 4);
    let some = zero();
    let several = zero();
    for (let at = start; at < end; at += 4) {
      const lanes = get(load<u32>(at));
      several = or(several, and(some, lanes));
      some = or(some, lanes);
    }
    // A check that has several erasures in no lane is of no more use after this.
    store<u32>(kept, start);
    store<u32>(kept, end, 4);
    kept += 8 * <u32>v128.any_true(several);

    const single = without(some, several);
    if (!v128.any_true(single)) continue;
    helped = or(helped, single);
    for (let at = start; at < end; at += 4) {
      const cell = load<u32>(at) + toTarget;
      put(cell, without(get(cell), single));
    }
  }
  liveEnd = kept;
  return helped;
}

/** The lanes that still have an erasure, or with targets, one in a watched column. */
export function openLanes(): v128 {
  const end = flags + CELL * columnCount;
  let open = zero();
  for (let i: u32 = 0; i < watchedCount; i++) open = or(open, get(flags + CELL * word(watched, i)));
  if (watchedCount > 0) return open;
  for (let at = flags; at < end; at += CELL) open = or(open, get(at));
  return open;
}
