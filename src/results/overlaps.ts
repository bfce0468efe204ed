// No trial may count twice. Where stretches overlap, this picks the disjoint lines with the most trials.
import { between, byStart, trialsIn } from '../trials/ranges.js';
import { endOf } from '../trials/task.js';
import type { Part, Stretch } from './stretch.js';

/** Groups of stretches, in rising order, that overlap no stretch of another group. */
export function clustersOf(stretches: readonly Stretch[]): Stretch[][] {
  const clusters: Stretch[][] = [];
  let end = 0;
  for (const stretch of stretches.toSorted((a, b) => byStart(a.whole, b.whole))) {
    if (stretch.whole.start >= end) clusters.push([]);
    clusters[clusters.length - 1].push(stretch);
    end = Math.max(end, endOf(stretch.whole));
  }
  return clusters;
}

/** The stretch, cut at each of its cuts that `isCut` accepts. */
export function partsOf(stretch: Stretch, isCut: (trial: number) => boolean): Part[] {
  const last = stretch.cuts.length - 1;
  const cuts = stretch.cuts.filter((trial, i) => i === 0 || i === last || isCut(trial));
  return cuts.slice(1).map((end, i) => ({ start: cuts[i], count: end - cuts[i], stretch }));
}

/** The trials at which several of the stretches have a cut. */
export function sharedCuts(stretches: readonly Stretch[]): Set<number> {
  const cuts = Float64Array.from(stretches.flatMap((stretch) => stretch.cuts)).sort();
  return new Set(cuts.filter((trial, i) => trial === cuts[i - 1]));
}

/**
 * Disjoint parts in rising order, with as many trials as can be. On a tie, stretches that are listed earlier are used.
 */
export function fullestParts(stretches: readonly Stretch[]): Part[] {
  const ranks = new Map(stretches.map((stretch, rank) => [stretch, rank]));
  return clustersOf(stretches).flatMap((cluster) => {
    const choose = (isCut: (trial: number) => boolean) =>
      mostTrials(
        cluster.flatMap((stretch) => partsOf(stretch, isCut)),
        (part) => part.count * (ranks.get(part.stretch) ?? 0),
      );
    // One stretch can take over from another without a gap only at a cut that they share. That is usually enough.
    const shared = cluster.length > 1 ? sharedCuts(cluster) : new Set();
    const coarse = choose((trial) => shared.has(trial));
    const end = cluster.reduce((most, { whole }) => Math.max(most, endOf(whole)), 0);
    const isWhole = trialsIn(coarse) === end - cluster[0].whole.start;
    return rejoined(isWhole ? coarse : choose(() => true));
  });
}

/** Weighted interval scheduling: the best choice among the first i parts to end either takes the last, or does not. */
function mostTrials(parts: Part[], costOf: (part: Part) => number): Part[] {
  parts.sort((a, b) => endOf(a) - endOf(b));
  const trials = new Float64Array(parts.length + 1);
  const costs = new Float64Array(parts.length + 1);
  const isTaken = new Uint8Array(parts.length);
  parts.forEach((part, i) => {
    const before = endedBy(parts, part.start);
    const withIt = { trials: trials[before] + part.count, cost: costs[before] + costOf(part) };
    const isBetter = withIt.trials > trials[i] || (withIt.trials === trials[i] && withIt.cost < costs[i]);
    isTaken[i] = Number(isBetter);
    trials[i + 1] = isBetter ? withIt.trials : trials[i];
    costs[i + 1] = isBetter ? withIt.cost : costs[i];
  });

  const chosen: Part[] = [];
  let left = parts.length;
  while (left > 0) {
    const last = parts[left - 1];
    if (isTaken[left - 1]) chosen.push(last);
    left = isTaken[left - 1] ? endedBy(parts, last.start) : left - 1;
  }
  return chosen.reverse();
}

/** How many of the parts, which are in order of their ends, lie wholly before this trial. */
function endedBy(parts: readonly Part[], trial: number): number {
  let low = 0;
  let high = parts.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (endOf(parts[middle]) <= trial) low = middle + 1;
    else high = middle;
  }
  return low;
}

function rejoined(parts: readonly Part[]): Part[] {
  const all: Part[] = [];
  for (const part of parts) {
    const last = all.at(-1);
    if (last?.stretch === part.stretch && endOf(last) === part.start)
      all[all.length - 1] = { ...last, ...between(last.start, endOf(part)) };
    else all.push(part);
  }
  return all;
}
