// Decodes patterns that the host has written, and says of each whether a list overflows.
import { VERDICT_AMBIGUOUS, VERDICT_OVERFLOWS } from '../../src/trials/trial-format';
import { outcomes } from '../layout';
import { CELL, put, word } from '../vector';

/** The most variables that the list can hold. While direct trials are counted there is no list, and this is NO_LIST. */
export let limit: u32 = 0;
export const NO_LIST: u32 = 0xffffffff;

/** Set if any failure counts as an overflow. */
let takesAnyFailure = false;

export function setLimit(value: u32, anyFailure: bool): void {
  limit = value;
  takesAnyFailure = anyFailure;
}

export function giveVerdict(trial: u32, overflows: bool, isAmbiguous: bool): void {
  const verdict = VERDICT_OVERFLOWS | select<u32>(VERDICT_AMBIGUOUS, 0, isAmbiguous);
  store<u32>(
    outcomes + 4 * trial,
    select<u32>(verdict, 0, (<u32>overflows) | ((<u32>takesAnyFailure) & (<u32>isAmbiguous))),
  );
}

const masks: u32 = <u32>memory.data(2 * CELL, CELL);

/** The same for the 128 listed trials, one a lane. */
export function giveVerdicts(trials: u32, overflowing: v128, ambiguous: v128): void {
  put(masks, overflowing);
  put(masks + CELL, ambiguous);
  for (let lane: u32 = 0; lane < 128; lane++) {
    const overflows = (word(masks, lane / 32) >>> lane) & 1;
    const isAmbiguous = (word(masks + CELL, lane / 32) >>> lane) & 1;
    giveVerdict(word(trials, lane), <bool>overflows, <bool>isAmbiguous);
  }
}
