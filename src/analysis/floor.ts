// A proven lower bound on the BLER of SC and of lists.
//
// Erasing bit j of u also erases every bit whose binary ones are among those of j. Over any stretch of u, G_i then rises
// by one for each information bit that j forces, and falls by at most one for each frozen bit that it does not. If that
// is more than a list can hold, the list fails whenever bit j is erased.
import { byCode } from '../codes/by-code.js';
import { type Code, informationSet } from '../codes/code.js';
import { densityEvolution } from '../codes/density.js';
import { range } from '../gf2/bits.js';

/** For each information bit, the peak that its erasure is sure to cause. */
const forcedPeaks = byCode((code) => {
  const isFrozen = range(code.length).map((i) => code.frozen.has(i));
  return informationSet(code).map((bit) => {
    let open = 0;
    let peak = 0;
    for (let i = 0; i <= bit; i++) {
      const isForced = (i & ~bit) === 0;
      if (isForced && !isFrozen[i]) open++;
      if (!isForced && isFrozen[i] && open > 0) open--;
      if (open > peak) peak = open;
    }
    return { bit, peak };
  });
});

/** For a list that holds `limit` variables. It is 0 if no single bit is enough to overflow that list. */
export function provenFloor(code: Code, limit: number, eps: number): number {
  const chances = densityEvolution(code, eps);
  return forcedPeaks(code).reduce((floor, { bit, peak }) => (peak > limit ? Math.max(floor, chances[bit]) : floor), 0);
}
