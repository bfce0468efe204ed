// Sets of information bits, as a tree. A list that holds `limit` variables overflows only if more than `limit`
// information bits are erased, and then the pattern erases every bit on some path from the root to a leaf.
//
// To see that, put the bits in order, the most reliable first. Erasing bit j also erases each bit whose binary ones are
// among those of j: j forces it. The path takes the first erased bit, then the first erased one that is not forced yet,
// and so on. A node's children are all the bits that can come next. Stored results depend on every detail here.
import type { Outline } from '../patterns.js';
import { JointLaw, LARGEST_SET } from './law.js';
import { OneMoreBit } from './one-more.js';

/** Each takes about 50 bytes, on every thread. */
export const MOST_NODES = 2 ** 21;

/** Besides its multiplications, a split takes about this many flops, and this many for each bit that it looks at. */
const FLOPS = { ofSplit: 4000, ofBit: 10 };

export const ROOT = 0;

export class SetTree {
  /** For each node: its last bit, its parent, the chance that its whole set is erased, and where its children lie. */
  readonly bits = [-1];
  readonly parents = [-1];
  readonly chances = [1];
  readonly children = new Map<number, { first: number; end: number }>();
  readonly law: JointLaw;
  /** E[G], the sum of the chances of the single bits. */
  readonly meanInactivations: number;
  /** The nodes that may still be split, as a heap with the likeliest on top. */
  private readonly heap = [ROOT];
  private readonly oneMore: OneMoreBit;
  /** For each information bit, its place in the order. */
  private readonly ranks: Int32Array;
  private otherFlops = 0;

  constructor(
    readonly outline: Outline,
    readonly eps: number,
    private readonly limit: number,
  ) {
    this.law = new JointLaw(outline, eps);
    this.oneMore = new OneMoreBit(this.law);
    this.law.take([]);
    const { information } = outline;
    const chances = this.oneMore.chancesWith(information);
    this.meanInactivations = chances.reduce((sum, chance) => sum + chance, 0);
    const order = [...information.keys()].sort((a, b) => chances[a] - chances[b] || b - a);
    this.ranks = new Int32Array(outline.length);
    for (const [rank, index] of order.entries()) this.ranks[information[index]] = rank;
  }

  get splits(): number {
    return this.children.size;
  }

  /** The work so far, in flops of about 2 ns. */
  get flops(): number {
    return this.oneMore.flops + this.otherFlops;
  }

  get canGrow(): boolean {
    return this.heap.length > 0 && this.bits.length < MOST_NODES;
  }

  setOf(node: number): number[] {
    const set: number[] = [];
    for (let at = node; at !== ROOT; at = this.parents[at]) set.push(this.bits[at]);
    return set;
  }

  /** Splits the likeliest leaves, until this many are split in all, or this many flops are taken. The root always is. */
  grow(splits: number, flops = Infinity): void {
    while (this.canGrow && this.splits < splits && (this.flops < flops || this.splits === 0)) this.split(this.pop());
  }

  private split(node: number): void {
    const { information } = this.outline;
    const set = this.setOf(node);
    const after = node === ROOT ? -1 : this.ranks[this.bits[node]];
    const next: number[] = [];
    let forced = 0;
    for (const bit of information) {
      if (isForced(bit, set)) forced++;
      else if (this.ranks[bit] > after) next.push(bit);
    }
    this.otherFlops += FLOPS.ofBit * information.length;
    // Enough is erased already, so no further bit is needed for an overflow.
    if (forced > this.limit) return;

    const first = this.bits.length;
    if (forced + next.length > this.limit) {
      this.law.take(set);
      const chances = this.oneMore.chancesWith(next);
      const mayGrow = set.length + 1 < LARGEST_SET && forced + 1 <= this.limit;
      for (const [i, bit] of next.entries()) if (chances[i] > 0) this.add(node, bit, chances[i], mayGrow);
      this.otherFlops += FLOPS.ofSplit + FLOPS.ofBit * next.length;
    }
    this.children.set(node, { first, end: this.bits.length });
  }

  private add(parent: number, bit: number, chance: number, mayGrow: boolean): void {
    const { heap, chances } = this;
    const node = this.bits.length;
    this.bits.push(bit);
    this.parents.push(parent);
    chances.push(chance);
    if (!mayGrow) return;
    let at = heap.length;
    for (; at > 0 && chances[heap[(at - 1) >> 1]] < chance; at = (at - 1) >> 1) heap[at] = heap[(at - 1) >> 1];
    heap[at] = node;
  }

  private pop(): number {
    const { heap, chances } = this;
    const [top] = heap;
    const last = heap.pop() as number;
    let at = 0;
    for (let child = 1; child < heap.length; child = 2 * at + 1) {
      if (child + 1 < heap.length && chances[heap[child + 1]] > chances[heap[child]]) child++;
      if (chances[heap[child]] <= chances[last]) break;
      heap[at] = heap[child];
      at = child;
    }
    if (heap.length > 0) heap[at] = last;
    return top;
  }
}

function isForced(bit: number, set: readonly number[]): boolean {
  for (const member of set) if ((bit & ~member) === 0) return true;
  return false;
}
