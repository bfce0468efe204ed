// The same trials have the same counts anywhere. Files that disagree on them are refused, since one is damaged.
import { InputError, printable } from '../errors.js';
import { kindOf } from '../trials/kinds/index.js';
import { between, spanText } from '../trials/ranges.js';
import { endOf, type Range } from '../trials/task.js';
import { clustersOf, sharedBoundaries } from './overlaps.js';
import type { Stretch } from './stretch.js';

/** `what` names the task that the stretches belong to. */
export function requireAgreement(stretches: readonly Stretch[], what: string): void {
  for (const cluster of clustersOf(stretches).filter(({ length }) => length > 1)) {
    const conflict = unequalSums(cluster) ?? partAboveWhole(cluster);
    if (!conflict) continue;
    const { range, first, second } = conflict;
    const files = `in ${printable(first.origin)} and in ${printable(second.origin)}`;
    throw new InputError(`${what}: ${spanText(range)} ${files} have different counts, so one is damaged`);
  }
}

interface Conflict {
  range: Range;
  first: Stretch;
  second: Stretch;
}

/** Remembers the checksum of the trials between any two boundaries that lines connect, as a union-find forest. */
class Checksums {
  private readonly links = new Map<number, { to: number; checksum: number }>();

  /** Takes note of the checksum from `start` to `end`. Returns false if other lines have given another. */
  agree(start: number, end: number, checksum: number): boolean {
    const from = this.rootOf(start);
    const to = this.rootOf(end);
    const betweenRoots = (from.checksum + checksum - to.checksum) | 0;
    if (from.to === to.to) return betweenRoots === 0;
    this.links.set(to.to, { to: from.to, checksum: betweenRoots });
    return true;
  }

  /** The boundary that stands for all that are connected to this one, and the checksum from there to here. */
  private rootOf(trial: number): { to: number; checksum: number } {
    const root = { to: trial, checksum: 0 };
    for (let link = this.links.get(trial); link; link = this.links.get(link.to)) {
      root.to = link.to;
      root.checksum = (root.checksum + link.checksum) | 0;
    }
    if (root.to !== trial) this.links.set(trial, root);
    return root;
  }
}

/** Finds two ways from one boundary to another whose lines add up differently. */
function unequalSums(cluster: readonly Stretch[]): Conflict | undefined {
  const shared = sharedBoundaries(cluster);
  const known = new Checksums();
  for (const second of cluster) {
    const { boundaries, checksums } = second;
    let from = 0;
    for (let to = 1; to < boundaries.length; to++) {
      if (!shared.has(boundaries[to])) continue;
      if (!known.agree(boundaries[from], boundaries[to], checksums[to] - checksums[from])) {
        const first = cluster.find((other) => other !== second && other.boundaries.includes(boundaries[to])) ?? second;
        return { range: between(boundaries[from], boundaries[to]), first, second };
      }
      from = to;
    }
  }
  return undefined;
}

/** Finds a stretch that lies within another, and yet has a higher count of something. */
function partAboveWhole(cluster: readonly Stretch[]): Conflict | undefined {
  let [outer] = cluster;
  for (const stretch of cluster.slice(1)) {
    const reachesFurther = endOf(stretch.whole) > endOf(outer.whole);
    const [inner, around] = reachesFurther ? [outer, stretch] : [stretch, outer];
    if (around.whole.start <= inner.whole.start && exceeds(inner, around))
      return { range: inner.whole, first: inner, second: around };
    outer = around;
  }
  return undefined;
}

function exceeds(inner: Stretch, outer: Stretch): boolean {
  const { forEachCount } = kindOf(outer.whole.tally);
  const most = new Map<number, number>();
  forEachCount(outer.whole.tally, (key, count) => most.set(key, count));
  let isAbove = false;
  forEachCount(inner.whole.tally, (key, count) => {
    isAbove ||= count > (most.get(key) ?? 0);
  });
  return isAbove;
}
