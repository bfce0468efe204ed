// No trial may count twice. Where stretches overlap, this picks the disjoint lines with the most trials.
import { between, byStart, trialsIn } from '../trials/ranges.js';
import { endOf } from '../trials/task.js';
import type { StretchPart, Stretch } from './stretch.js';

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

/** The stretch, split at each of its boundaries that `isBoundary` accepts. */
export function partsOf(stretch: Stretch, isBoundary: (trial: number) => boolean): StretchPart[] {
  const last = stretch.boundaries.length - 1;
  const boundaries = stretch.boundaries.filter((trial, i) => i === 0 || i === last || isBoundary(trial));
  return boundaries.slice(1).map((end, i) => ({ start: boundaries[i], count: end - boundaries[i], stretch }));
}

/** The trials at which several of the stretches have a boundary. */
export function sharedBoundaries(stretches: readonly Stretch[]): Set<number> {
  const boundaries = Float64Array.from(stretches.flatMap((stretch) => stretch.boundaries)).sort();
  return new Set(boundaries.filter((trial, i) => trial === boundaries[i - 1]));
}

/**
 * Disjoint parts in rising order, with as many trials as can be. On a tie, stretches that are listed earlier are used.
 */
export function fullestParts(stretches: readonly Stretch[]): StretchPart[] {
  const ranks = new Map(stretches.map((stretch, rank) => [stretch, rank]));
  return clustersOf(stretches).flatMap((cluster) => {
    const choose = (isBoundary: (trial: number) => boolean) =>
      mostTrials(
        cluster.flatMap((stretch) => partsOf(stretch, isBoundary)),
        (part) => part.count * (ranks.get(part.stretch) ?? 0),
      );
    // One stretch can take over from another without a gap only at a boundary that they share. That is usually enough.
    const shared = cluster.length > 1 ? sharedBoundaries(cluster) : new Set();
    const coarse = choose((trial) => shared.has(trial));
    const end = cluster.reduce((most, { whole }) => Math.max(most, endOf(whole)), 0);
    const isWhole = trialsIn(coarse) === end - cluster[0].whole.start;
    return rejoined(isWhole ? coarse : choose(() => true));
  });
}

/** Weighted interval scheduling: the best choice among the first i parts to end either takes the last, or does not. */
function mostTrials(parts: StretchPart[], costOf: (part: StretchPart) => number): StretchPart[] {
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

  const chosen: StretchPart[] = [];
  let left = parts.length;
  while (left > 0) {
    const last = parts[left - 1];
    if (isTaken[left - 1]) chosen.push(last);
    left = isTaken[left - 1] ? endedBy(parts, last.start) : left - 1;
  }
  return chosen.reverse();
}

/** How many of the parts, which are in order of their ends, lie wholly before this trial. */
function endedBy(parts: readonly StretchPart[], trial: number): number {
  let low = 0;
  let high = parts.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (endOf(parts[middle]) <= trial) low = middle + 1;
    else high = middle;
  }
  return low;
}

function rejoined(parts: readonly StretchPart[]): StretchPart[] {
  const all: StretchPart[] = [];
  for (const part of parts) {
    const last = all.at(-1);
    if (last?.stretch === part.stretch && endOf(last) === part.start)
      all[all.length - 1] = { ...last, ...between(last.start, endOf(part)) };
    else all.push(part);
  }
  return all;
}
