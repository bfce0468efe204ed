// Decodes the sorted trials of a batch by the SC pass, in two rounds. The first takes shortcuts, which can only show that
// a trial decodes: it cuts the window short, and for MAP it adds up equations. The second repeats the other trials.
import { DEPTH_MAP, DEPTH_PROFILE } from '../../src/trials/trial-format';
import { batch, mostSliced, sorted, widths } from '../layout';
import { noteRepeats, repeatsAreRare } from '../repeats';
import { word } from '../vector';
import { countByRanks, foldedRows } from './ranks';
import { eliminateSliced, findOpenLanes, listOpenLanes, NO_FOLDING } from './sliced';
import { countSliced } from './sliced-count';
import { decodeWide } from './wide';
import { isCut, noteRepeated, noteTried, openWindow } from './window';

/** Once more than one trial in this many has had to be repeated, they fail too often for folding to pay. */
const ONE_IN: u32 = 6;

/** The trials are the first `count` of `sorted`, which blank ones follow. */
export function decodeBySc(count: u32, depth: i32): void {
  noteTried(sorted, count);
  const repeats = decodeRound(count, depth, true);
  noteRepeated(sorted, repeats);
  for (let i = repeats; i < repeats + 128; i++) store<u32>(sorted + 4 * i, batch);
  decodeRound(repeats, depth, false);
}

/** Returns how many trials are to be repeated. They take the place of those that are done, and keep their order. */
function decodeRound(count: u32, depth: i32, takesShortcuts: bool): u32 {
  let repeats: u32 = 0;
  let i: u32 = 0;
  for (; i < count && word(widths, word(sorted, i)) > mostSliced; i += 4) {
    openWindow(sorted + 4 * i, 4, takesShortcuts);
    repeats += decodeWide(sorted + 4 * i, depth == DEPTH_PROFILE, sorted + 4 * repeats);
  }
  const mayFold = takesShortcuts && depth == DEPTH_MAP && repeatsAreRare(ONE_IN);
  for (; i < count; i += 128) {
    openWindow(sorted + 4 * i, 128, takesShortcuts);
    repeats += decodeSliced(sorted + 4 * i, depth, mayFold, sorted + 4 * repeats);
  }
  return repeats;
}

function decodeSliced(trials: u32, depth: i32, mayFold: bool, repeats: u32): u32 {
  const widest = word(widths, word(trials, 0));
  const rows = mayFold ? foldedRows(widest) : NO_FOLDING;
  eliminateSliced(trials, widest, rows);
  const isShortcut = isCut() || rows != NO_FOLDING;
  if (isShortcut || depth == DEPTH_MAP) findOpenLanes(trials, widest);
  if (depth == DEPTH_MAP) countByRanks(trials, isShortcut);
  else countSliced(trials, widest, depth == DEPTH_PROFILE, isShortcut);
  const left = isShortcut ? listOpenLanes(trials, repeats) : 0;
  if (rows != NO_FOLDING) noteRepeats(left, 128);
  return left;
}
