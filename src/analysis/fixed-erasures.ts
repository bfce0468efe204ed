// Importance sampling for a fixed number of erasures. Patterns are drawn at some ε, and those with more erasures are
// revealed down to that number. docs/lists.md says why the estimate stays unbiased.
import { wholeCover } from '../trials/importance/cover.js';
import { SetTree } from '../trials/importance/tree.js';
import type { Outline } from '../trials/patterns.js';
import { binomialAbove } from './binomial.js';
import { LEAST_BLER } from './gate.js';

/** How patterns are drawn, and for a fixed number of erasures, how many they keep. */
export interface FixedDrawing {
  eps: number;
  erasures?: number;
}

/** The most that one trial can count as, if the chances of the sets add up to `total`. */
export function mostOfTrial(n: number, { eps, erasures = 0 }: FixedDrawing, total: number): number {
  if (erasures === 0 || total === 0) return total;
  return total / binomialAbove(n, eps)[erasures - 1];
}

/** About 4 ms. A tree is grown for each ε that is tried. */
const TREE_FLOPS = 2 ** 21;

/** At this ε, sets that take even one erasure more than there are turn out rarer than any one pattern. */
const LEAST_EPS = 1e-7;

/** Each ε that is tried leaves this many times more of the erasures to the set than the one before. */
const GROWTH = 1.5;

/** The ε at which a trial counts least, so that the fewest are needed. The set that is erased supplies some erasures. */
export function drawingFor(outline: Outline, limit: number, erasures: number): FixedDrawing {
  const n = outline.sent.length;
  function mostAt(eps: number): number {
    const tree = new SetTree(outline, eps, limit);
    tree.grow(Infinity, TREE_FLOPS);
    const { total } = wholeCover(tree);
    // A total that has underflowed says nothing, unless a single pattern would have shown in it.
    const isTelling = eps === erasures / n || Math.max(total, eps ** erasures * (1 - eps) ** n) > LEAST_BLER;
    return isTelling ? mostOfTrial(n, { eps, erasures }, total) : Infinity;
  }
  const tried = [erasures / n, LEAST_EPS];
  for (let ofSet = 1; ofSet < erasures; ofSet = Math.ceil(GROWTH * ofSet)) tried.push((erasures - ofSet) / (n - ofSet));
  const mosts = tried.map(mostAt);
  return { eps: tried[mosts.indexOf(Math.min(...mosts))], erasures };
}
