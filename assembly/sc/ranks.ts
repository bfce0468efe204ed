// D alone, for 128 trials at a time. It needs only the rank of the equations, and a few sums of them nearly always have
// the same rank. Where they have less than G, the trial is done again with all of them.
import { countWithoutPeak } from '../count';
import { peak, pivoted, scratch, slots, widths } from '../layout';
import { endRepeats, repeatsAreRare } from '../repeats';
import { addTo, CELL, clear, word } from '../vector';
import { eliminateSliced } from './sliced';

/** With this many more sums than variables, about one trial in a hundred is done again in vain. */
const SPARE_ROWS: u32 = 9;

/** With fewer variables, the elimination is too small a part of a trial to be worth shortening. */
const LEAST_FOLDED_WIDTH: u32 = 6;

/** Once more than one trial in this many has had to be done again, they fail too often for folding to pay. */
const ONE_IN: u32 = 6;

/** Counts the `count` listed trials, which are in falling order of G and are followed by blank ones. */
export function countByRanks(trials: u32, count: u32): void {
  const mayFold = repeatsAreRare(ONE_IN);
  let folded: u32 = 0;
  let repeats: u32 = 0;
  for (let i: u32 = 0; i < count; i += 128) {
    const widest = word(widths, word(trials, i));
    const rows = widest + SPARE_ROWS;
    const folds = mayFold && widest >= LEAST_FOLDED_WIDTH && rows <= slots / 2;
    // Trials that are to be done again take the place of those that are done.
    repeats += countGroup(trials + 4 * i, folds ? rows : slots, trials + 4 * repeats);
    if (folds) folded += 128;
  }
  endRepeats(trials, repeats, folded);
  for (let i: u32 = 0; i < repeats; i += 128) countGroup(trials + 4 * i, slots, 0);
}

/** Returns how many trials it has left uncounted, and has listed at `repeats`. With all the rows, there are none. */
function countGroup(trials: u32, rows: u32, repeats: u32): u32 {
  const widest = word(widths, word(trials, 0));
  eliminateSliced(trials, widest, rows);

  // A variable without a pivot stays open. The lanes that have a variable p come first.
  const open = scratch;
  const someOpen = scratch + 4 * 128;
  clear(open, someOpen + CELL);
  let lanes = lanesAbove(trials, 0, 128);
  let decoded = lanes;
  for (let p: u32 = 0; p < widest; p++) {
    lanes = lanesAbove(trials, p, lanes);
    for (let first: u32 = 0; first < lanes; first += 64) {
      const present: u64 = lanes - first >= 64 ? -1 : ((<u64>1) << (lanes - first)) - 1;
      const unsolved = present & ~load<u64>(pivoted + CELL * p + first / 8);
      store<u64>(someOpen + first / 8, load<u64>(someOpen + first / 8) | unsolved);
      for (let rest = unsolved; rest != 0; rest &= rest - 1) addTo(open, first + <u32>ctz(rest), 1);
    }
  }

  let left: u32 = 0;
  for (let first: u32 = 0; first < 128; first += 64) {
    for (let rest = load<u64>(someOpen + first / 8); rest != 0; rest &= rest - 1) {
      const lane = first + <u32>ctz(rest);
      if (rows < slots) {
        store<u32>(repeats + 4 * left, word(trials, lane));
        left++;
      } else {
        countWithoutPeak(word(trials, lane), word(open, lane));
      }
      decoded--;
    }
  }
  addTo(peak, 1, decoded);
  return left;
}

/** How many of the first `most` lanes have a G above this. */
function lanesAbove(trials: u32, width: u32, most: u32): u32 {
  let lanes = most;
  while (lanes > 0 && word(widths, word(trials, lanes - 1)) <= width) lanes--;
  return lanes;
}
