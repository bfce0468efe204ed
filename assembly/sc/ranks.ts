// D alone, for 128 trials at a time. It needs only the rank of the equations, and a few sums of them nearly always have
// the same rank.
import { SLOT } from '../../src/backends/step-format';
import { countWithoutPeak } from '../count';
import { field, peak, pivoted, widths } from '../layout';
import { addTo, CELL, countOnes, get, word } from '../vector';
import { lanesAbove, NO_FOLDING, OPEN_LANES } from './sliced';
import { windowEnd, windowStart } from './window';

/** With this many more sums than variables, about one trial in a hundred is repeated in vain. */
const SPARE_ROWS: u32 = 9;

/** With fewer variables, the elimination is too small a part of a trial to be worth shortening. */
const LEAST_FOLDED_WIDTH: u32 = 6;

/** How many sums of the window's equations to take, for trials with up to this G. */
export function foldedRows(widest: u32): u32 {
  const rows = widest + SPARE_ROWS;
  const equations = field(windowEnd, SLOT) - field(windowStart, SLOT);
  return widest >= LEAST_FOLDED_WIDTH && rows <= equations / 2 ? rows : NO_FOLDING;
}

/** Counts the listed trials once their open lanes are found. After a shortcut, it counts only those that decode. */
export function countByRanks(trials: u32, isShortcut: bool): void {
  addTo(peak, 1, lanesAbove(trials, 0, 128) - countOnes(get(OPEN_LANES)));
  for (let first: u32 = 0; first < 128 && !isShortcut; first += 64) {
    for (let rest = load<u64>(OPEN_LANES + first / 8); rest != 0; rest &= rest - 1) {
      const lane = first + <u32>ctz(rest);
      countWithoutPeak(word(trials, lane), openVariables(lane, word(widths, word(trials, lane))));
    }
  }
}

/** A variable without a pivot stays open. */
function openVariables(lane: u32, variables: u32): u32 {
  let open = variables;
  for (let p: u32 = 0; p < variables; p++) open -= (word(pivoted + CELL * p, lane / 32) >>> lane) & 1;
  return open;
}
