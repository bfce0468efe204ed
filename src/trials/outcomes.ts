// The outcomes of survivor trials, a word each, and how they become a tally.
import type { SurvivorCell } from './kinds/cells.js';
import type { SurvivorTally } from './kinds/survivor.js';
import { WEIGHT_SHIFT } from './trial-format.js';

/** Outcomes rise as the cells of a tally do: by weight, and then by erasures. */
export const outcomeWord = (weight: number, erased: number): number => (weight << WEIGHT_SHIFT) | erased;

const weightOf = (outcome: number): number => outcome >>> WEIGHT_SHIFT;
const erasedOf = (outcome: number): number => outcome & ((1 << WEIGHT_SHIFT) - 1);

/** A fast GPU waits on the counting, and a Map is slow. So counts gather first in a table with this many address bits. */
const TABLE_BITS = 12;

/** 2^32 over the golden ratio, whose multiples spread neighbouring outcomes over the table. */
const SPREAD = 0x9e3779b1;

/** The tally of consecutive trials from `start`. */
export function survivorTally(outcomes: Uint32Array, start: number): SurvivorTally {
  const trials = outcomes.length;
  if (trials === 0) return { kind: 'survivor', trials, cells: [] };
  const sorted = [...countsOf(outcomes)].sort(([a], [b]) => a - b);
  const cells = sorted.map(([outcome, count]): SurvivorCell => [weightOf(outcome), erasedOf(outcome), count]);
  const [[lightest]] = cells;
  let first = 0;
  while (weightOf(outcomes[first]) !== lightest) first++;
  return { kind: 'survivor', trials, cells, witness: start + first };
}

function countsOf(outcomes: Uint32Array): Map<number, number> {
  const counts = new Map<number, number>();
  const held = new Uint32Array(2 ** TABLE_BITS);
  const heldCounts = new Uint32Array(2 ** TABLE_BITS);
  function flush(place: number): void {
    if (heldCounts[place] > 0) counts.set(held[place], (counts.get(held[place]) ?? 0) + heldCounts[place]);
    heldCounts[place] = 0;
  }
  for (let t = 0; t < outcomes.length; t++) {
    const outcome = outcomes[t];
    const place = Math.imul(outcome, SPREAD) >>> (32 - TABLE_BITS);
    if (held[place] !== outcome) {
      flush(place);
      held[place] = outcome;
    }
    heldCounts[place]++;
  }
  for (let place = 0; place < held.length; place++) flush(place);
  return counts;
}
