// The order and the sizes of the searches that a curve can call on.
import type { WeightTable } from './weight-table.js';

export interface Rung {
  kind: 'thinned' | 'exact';
  /** About how many steps it may take. */
  steps: number;
  /** The weight up to which it would search if it had steps enough, given what the lower rungs have found. */
  aim: (below: WeightTable) => number;
}

/** No rung begins an exact search that is predicted to take more steps than this. */
export const MOST_EXACT_STEPS = 2 ** 27;

/** However light the code's words are, a search looks this far above them. */
const LEAST_MARGIN = 4;

/** An exact search goes as far as the thinned ones before it predict that its steps will take it. */
const exact = (steps: number): Rung => ({ kind: 'exact', steps, aim: (below) => below.searchedUpTo });

/**
 * A thinned search up to `reach` times the lightest weight. Heavier words add little to the curve, but the trials'
 * allowance for unseen words can start only above the weights that were searched.
 */
function wide(steps: number, reach: number): Rung {
  function aim(below: WeightTable): number {
    const lightest = below.lightest?.weight ?? below.exactUpTo + 1;
    return Math.max(Math.ceil(reach * lightest), lightest + LEAST_MARGIN);
  }
  return { kind: 'thinned', steps, aim };
}

/** For a code without a CRC. The steps of an exact search are quicker, so it gets twice as many. */
export const PLAIN_RUNGS: readonly Rung[] = [
  wide(2 ** 17, 1.25),
  wide(2 ** 19, 1.5),
  wide(2 ** 21, 1.75),
  wide(2 ** 23, 2),
  wide(2 ** 25, 2.25),
  wide(2 ** 26, 2.5),
].flatMap((rung) => [rung, exact(2 * rung.steps)]);

/** Under a CRC the exact search that follows a thinned one gets up to this many times its steps. */
const NEXT_EXACT = 8;

/**
 * Polar codes have most of their light words at weights that are a fifth to a third apart. A search that looks `NEAR`
 * stops short of the next such weight, and one that looks `FAR` takes it in.
 */
const NEAR = 1.15;
const FAR = 1.3;

/**
 * A thinned search up to `reach` times the frontier, which is the first weight that the next exact search cannot reach.
 * Until that is known, the search is a wide one.
 */
function narrow(steps: number, reach: number): Rung {
  function aim(below: WeightTable): number {
    let frontier = below.exactUpTo + 1;
    const affordable = Math.min(MOST_EXACT_STEPS, NEXT_EXACT * steps);
    while (frontier <= below.searchedUpTo && below.stepsUpTo(frontier) <= affordable) frontier++;
    if (frontier > below.searchedUpTo) return wide(steps, FAR).aim(below);
    return Math.floor(reach * frontier);
  }
  return { kind: 'thinned', steps, aim };
}

/**
 * For a code that ends in a CRC. Few of its paths lead to a word, so a small or wide thinned search learns little but
 * the cost of an exact one. Exact searches therefore come early, and thinning keeps to the next weights.
 */
export const CRC_RUNGS: readonly Rung[] = [
  wide(2 ** 17, 1.25),
  exact(2 ** 20),
  wide(2 ** 19, 1.5),
  exact(2 ** 22),
  narrow(2 ** 21, FAR),
  exact(2 ** 24),
  narrow(2 ** 23, NEAR),
  exact(2 ** 26),
  narrow(2 ** 25, NEAR),
  narrow(2 ** 25, FAR),
  exact(MOST_EXACT_STEPS),
  // A point that just misses its precision should not have to pay for the largest search.
  narrow(2 ** 25, NEAR),
  narrow(2 ** 27, NEAR),
];
