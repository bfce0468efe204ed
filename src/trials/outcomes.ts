// The outcomes of survivor trials, a word each, and how they become a tally.
import type { SurvivorCell, SurvivorTally } from './tally.js';
import { WEIGHT_SHIFT } from './trial-format.js';

/** Outcomes rise as the cells of a tally do: by weight, and then by erasures. */
export const outcomeOf = (weight: number, erased: number): number => (weight << WEIGHT_SHIFT) | erased;

const weightOf = (outcome: number): number => outcome >>> WEIGHT_SHIFT;
const erasedOf = (outcome: number): number => outcome & ((1 << WEIGHT_SHIFT) - 1);

/** The tally of consecutive trials from `start`. A fast GPU waits on this, so it avoids a Map, which is ten times slower. */
export function survivorTally(outcomes: Uint32Array, start: number): SurvivorTally {
  const trials = outcomes.length;
  if (trials === 0) return { kind: 'survivor', trials, cells: [] };

  let [lightest, heaviest, leastErased, mostErased] = [Infinity, 0, Infinity, 0];
  let witness = start;
  for (let t = 0; t < trials; t++) {
    const weight = weightOf(outcomes[t]);
    const erased = erasedOf(outcomes[t]);
    if (weight < lightest) {
      lightest = weight;
      witness = start + t;
    }
    if (weight > heaviest) heaviest = weight;
    if (erased < leastErased) leastErased = erased;
    if (erased > mostErased) mostErased = erased;
  }

  // A table with a place for every outcome in that span is quickest, unless most of it would stay empty.
  const width = mostErased - leastErased + 1;
  const places = (heaviest - lightest + 1) * width;
  const cells =
    places > 8 * trials ? countBySorting(outcomes) : countInTable(outcomes, lightest, leastErased, width, places);
  return { kind: 'survivor', trials, cells, witness };
}

function countInTable(outcomes: Uint32Array, lightest: number, leastErased: number, width: number, places: number) {
  const counts = new Uint32Array(places);
  for (let t = 0; t < outcomes.length; t++) {
    counts[(weightOf(outcomes[t]) - lightest) * width + erasedOf(outcomes[t]) - leastErased]++;
  }
  const cells: SurvivorCell[] = [];
  for (let place = 0; place < places; place++) {
    if (counts[place] === 0) continue;
    cells.push([lightest + Math.floor(place / width), leastErased + (place % width), counts[place]]);
  }
  return cells;
}

function countBySorting(outcomes: Uint32Array): SurvivorCell[] {
  const cells: SurvivorCell[] = [];
  let previous = -1;
  for (const outcome of outcomes.toSorted()) {
    if (outcome !== previous) cells.push([weightOf(outcome), erasedOf(outcome), 0]);
    cells[cells.length - 1][2]++;
    previous = outcome;
  }
  return cells;
}
