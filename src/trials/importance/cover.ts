// The sets that samples are drawn from: some nodes of a tree, none of which lies below another.
// Stored results depend on every detail here.
import { has } from '../../gf2/bits.js';
import { ROOT, type SetTree } from './tree.js';

export class Cover {
  /** The sum of the chances of its sets. */
  readonly total: number;
  private readonly isMember: Uint8Array;
  private readonly runningTotals: Float64Array;

  constructor(
    readonly tree: SetTree,
    private readonly members: readonly number[],
  ) {
    this.isMember = new Uint8Array(tree.bits.length);
    this.runningTotals = new Float64Array(members.length);
    let total = 0;
    members.forEach((node, i) => {
      total += tree.chances[node];
      this.runningTotals[i] = total;
      this.isMember[node] = 1;
    });
    this.total = total;
  }

  /** Picks a set by its chance, given a number from 0 up to 1. */
  pick(uniform: number): number {
    const target = uniform * this.total;
    let low = 0;
    let high = this.members.length - 1;
    while (low < high) {
      const middle = (low + high) >>> 1;
      if (this.runningTotals[middle] > target) high = middle;
      else low = middle + 1;
    }
    return this.members[low];
  }

  /** How many of its sets are erased, given the erasure flags of u. */
  erasedSets(flags: Uint32Array, node = ROOT): number {
    if (this.isMember[node]) return 1;
    const { first, end } = this.tree.children.get(node) ?? { first: 0, end: 0 };
    let count = 0;
    for (let child = first; child < end; child++)
      if (has(flags, this.tree.bits[child])) count += this.erasedSets(flags, child);
    return count;
  }
}

/** Of the covers that no overflow escapes, the one with the least total. A split can raise the total, and is then undone. */
export function wholeCover(tree: SetTree): Cover {
  const least = Float64Array.from(tree.chances);
  // Children are split after their parents, so going backwards meets them first.
  for (const [node, { first, end }] of [...tree.children].reverse()) {
    let sum = 0;
    for (let child = first; child < end; child++) sum += least[child];
    least[node] = Math.min(least[node], sum);
  }
  const members: number[] = [];
  function collect(node: number): void {
    const children = least[node] < tree.chances[node] ? tree.children.get(node) : undefined;
    if (!children) members.push(node);
    else for (let child = children.first; child < children.end; child++) collect(child);
  }
  collect(ROOT);
  return new Cover(tree, members);
}

/** The rarest leaves, up to this total. Overflows that erase none of them escape it. */
export function rarestLeaves(tree: SetTree, mostTotal: number): Cover {
  const leaves = [...tree.chances.keys()].filter((node) => !tree.children.has(node));
  leaves.sort((a, b) => tree.chances[a] - tree.chances[b] || a - b);
  let total = 0;
  const isWithinTotal = (node: number) => {
    total += tree.chances[node];
    return total <= mostTotal;
  };
  return new Cover(tree, leaves.filter(isWithinTotal));
}
