// One population of the splitting method in docs/lists.md: erasure patterns that all make a list overflow.
// Stored results depend on every detail here, as they do on the random stream.
import { blockWords, fromSupport } from '../gf2/bits.js';
import { type Asking, type Positions } from './patterns.js';
import { VERDICT_AMBIGUOUS, VERDICT_OVERFLOWS } from './trial-format.js';

/** For each member, the fewest erasures with which a verdict still holds. */
export type Thresholds = Record<'overflows' | 'isAmbiguous', Int32Array>;

export class Population {
  /** How many positions each member has erased. */
  erased: number;
  /** For each member, the first member that it descends from. */
  readonly ancestors: Uint32Array;
  private readonly n: number;
  private readonly width: number;
  /** For each member: its sent positions, with the erased ones first; the same as a pattern; and the verdict on that. */
  private readonly orders: Uint16Array;
  private readonly patterns: Uint32Array;
  private readonly verdicts: Uint32Array;
  /** The patterns that are being asked about. */
  private readonly asked: Uint32Array;

  /** Every pattern with `erased` erasures must overflow and be ambiguous. `random` gives numbers from 0 up to 1. */
  constructor(
    { length, sent, punctured }: Positions,
    readonly size: number,
    erased: number,
    private readonly random: () => number,
  ) {
    this.n = sent.length;
    this.width = blockWords(length);
    this.orders = new Uint16Array(size * this.n);
    this.patterns = new Uint32Array(size * this.width);
    this.asked = new Uint32Array(size * this.width);
    this.verdicts = new Uint32Array(size).fill(VERDICT_OVERFLOWS | VERDICT_AMBIGUOUS);
    this.ancestors = new Uint32Array(size).map((_, member) => member);
    const everything = fromSupport(length, [...sent, ...punctured]);
    const order = Uint16Array.from(sent);
    for (let member = 0; member < size; member++) {
      this.orders.set(order, member * this.n);
      this.patterns.set(everything, member * this.width);
      this.pickErased(member, this.n, this.n - erased);
      this.flip(this.patterns, member, member, erased, this.n);
    }
    this.erased = erased;
  }

  /**
   * Puts each member's erasures in a random order of revealing, and finds by bisection how many of them each verdict
   * needs. That works since more erasures never shorten a list. It looks no lower than `lowest`.
   */
  *thresholds(lowest: number): Asking<Thresholds> {
    const { size, erased } = this;
    // Each threshold lies above its `below`, and at most at itself.
    const overflows = new Int32Array(size).fill(erased);
    const isAmbiguous = Int32Array.from(this.verdicts, (verdict) =>
      verdict & VERDICT_AMBIGUOUS ? erased : erased + 1,
    );
    const belowOverflow = new Int32Array(size).fill(lowest - 1);
    const belowAmbiguity = isAmbiguous.map((threshold) => (threshold > erased ? erased : lowest - 1));
    const levels = new Int32Array(size).fill(lowest);
    let open = Array.from(overflows.keys());
    for (const member of open) this.pickErased(member, erased, erased - lowest);

    while (open.length > 0) {
      open.forEach((member, row) => this.ask(row, member, levels[member], erased));
      const verdicts = yield { words: this.asked, count: open.length };
      open = open.filter((member, row) => {
        const level = levels[member];
        if (verdicts[row] & VERDICT_OVERFLOWS) overflows[member] = Math.min(level, overflows[member]);
        else belowOverflow[member] = level;
        if (verdicts[row] & VERDICT_AMBIGUOUS) isAmbiguous[member] = level;
        else belowAmbiguity[member] = Math.max(level, belowAmbiguity[member]);

        const isOverflowOpen = overflows[member] - belowOverflow[member] > 1;
        levels[member] = isOverflowOpen
          ? (overflows[member] + belowOverflow[member]) >> 1
          : (isAmbiguous[member] + belowAmbiguity[member]) >> 1;
        return isOverflowOpen || isAmbiguous[member] - belowAmbiguity[member] > 1;
      });
    }
    return { overflows, isAmbiguous };
  }

  /** Reveals positions until `level` are left. Members that no longer overflow give way to copies of those that do. */
  descend(level: number, { overflows, isAmbiguous }: Thresholds): void {
    const members = Array.from(overflows.keys());
    const kept = members.filter((member) => overflows[member] <= level);
    for (const member of kept) {
      this.flip(this.patterns, member, member, level, this.erased);
      this.verdicts[member] = VERDICT_OVERFLOWS | (isAmbiguous[member] <= level ? VERDICT_AMBIGUOUS : 0);
    }
    // Taking turns from a random start gives each the same number of copies on average, with the least spread.
    let turn = this.below(kept.length);
    for (const member of members.filter((each) => overflows[each] > level)) {
      this.copy(kept[turn], member);
      turn = (turn + 1) % kept.length;
    }
    this.erased = level;
  }

  /** Each member trades this many erased positions for known ones, unless its list would then not overflow. */
  *stir(swaps: number): Asking<void> {
    const { size, erased, n, width, orders } = this;
    const count = Math.min(swaps, erased, n - erased);
    if (count === 0) return;
    for (let member = 0; member < size; member++) {
      this.pickErased(member, erased, count);
      for (let i = erased; i < erased + count; i++) this.exchange(member, i, i + this.below(n - i));
      this.ask(member, member, erased - count, erased + count);
    }
    const verdicts = yield { words: this.asked, count: size };
    for (let member = 0; member < size; member++) {
      if (!(verdicts[member] & VERDICT_OVERFLOWS)) continue;
      this.verdicts[member] = verdicts[member];
      for (let w = member * width; w < (member + 1) * width; w++) this.patterns[w] = this.asked[w];
      for (let at = member * n + erased; at < member * n + erased + count; at++) {
        const position = orders[at];
        orders[at] = orders[at - count];
        orders[at - count] = position;
      }
    }
  }

  private below(bound: number): number {
    return Math.floor(this.random() * bound);
  }

  private exchange(member: number, i: number, j: number): void {
    const { orders } = this;
    const start = member * this.n;
    const position = orders[start + i];
    orders[start + i] = orders[start + j];
    orders[start + j] = position;
  }

  /** Moves `count` of the first `end` positions of a member's order, picked at random, to just before `end`. */
  private pickErased(member: number, end: number, count: number): void {
    for (let i = end - 1; i >= end - count; i--) this.exchange(member, i, this.below(i + 1));
  }

  /** In one row of `target`, flips the positions that a member has at these places of its order. */
  private flip(target: Uint32Array, row: number, member: number, from: number, to: number): void {
    const { orders, n } = this;
    const start = row * this.width;
    for (let at = member * n + from; at < member * n + to; at++) target[start + (orders[at] >>> 5)] ^= 1 << orders[at];
  }

  /** Asks about a member's pattern with those positions flipped. */
  private ask(row: number, member: number, from: number, to: number): void {
    const { asked, patterns, width } = this;
    for (let w = 0; w < width; w++) asked[row * width + w] = patterns[member * width + w];
    this.flip(asked, row, member, from, to);
  }

  private copy(from: number, to: number): void {
    const { n, width } = this;
    this.orders.copyWithin(to * n, from * n, (from + 1) * n);
    this.patterns.copyWithin(to * width, from * width, (from + 1) * width);
    this.verdicts[to] = this.verdicts[from];
    this.ancestors[to] = this.ancestors[from];
  }
}
