// Finishes a path in one go, in a code that ends in a CRC or the like. Bit by bit, a path would meet those frozen bits
// once for each way of getting to them. Here they are parity checks, which syndrome decoding solves.
//
// Take a node of the SC tree that ends u, and write its word as a few rows. The first row's worth of the node's bits
// of u fixes the parity of each column, and the later bits, the suffix, leave the columns free otherwise. A word's weight
// and its syndrome are both sums over the columns.
import { type Code, informationSet } from '../../codes/code.js';
import { type Bits, flip, popcount, range } from '../../gf2/bits.js';
import { Changes } from './changes.js';
import { type Paths, shortenedWeight } from './tree.js';

/** A syndrome is one 32-bit number. */
const MOST_CHECKS = 32;

/** More rows start a suffix earlier, when there are fewer paths, but give each column more ways to change. */
const ROWS = [8, 4, 2];

/** With fewer columns, going on bit by bit is as quick. */
const LEAST_COLUMNS = 8;

/** A path that would take more steps than this goes on to the next suffix. So tables stay small, and a job can stop soon. */
const MOST_STEPS = 2 ** 18;

/** About how long the parts of the work take, in steps. */
const STEPS = { perPath: 16, perPosition: 1 / 8, perLookup: 1 / 4 };
export const STEPS_PER_WORD = 24;

/** Room for the subsets of one column. The first is always the empty one. */
const MOST_SUBSETS = 2 ** Math.max(...ROWS);
const subsets = {
  masks: new Int32Array(MOST_SUBSETS),
  syndromes: new Int32Array(MOST_SUBSETS),
  costs: new Int32Array(MOST_SUBSETS),
};

/** The words under one path, ready to be listed. */
export interface Ending {
  /** The weight up to which they can be listed cheaply. It may be below the path's metric. */
  reach: number;
  /** About how many steps it takes to find those up to a weight, and at most how many to list them too. */
  stepsToFind(weight: number): number;
  mostSteps(weight: number): number;
  /** Puts each word up to this weight into the path's `u` in turn. */
  list(mostWeight: number, onWord: (weight: number) => void): void;
}

export interface SuffixShape {
  /** The node's first bit, and its number of positions. */
  node: number;
  size: number;
  columns: number;
  /** The suffix's frozen bits, and how many of them come after the last information bit. */
  checks: readonly number[];
  finalChecks: number;
}

export class Suffix {
  readonly size: number;
  private readonly start: number;
  /** What each bit of u before the suffix adds to the syndrome, and what each position of the node's word does. */
  private readonly ofBits: Int32Array;
  private readonly ofPositions: Int32Array;
  private readonly mostWeight: number;
  private readonly mostBudget: number;

  constructor(
    code: Code,
    private readonly shape: SuffixShape,
  ) {
    const { node, size, columns, checks } = shape;
    this.size = size;
    this.start = node + columns;
    const ofBits = new Int32Array(code.length);
    checks.forEach((frozen, check) => {
      for (const bit of [frozen, ...(code.frozen.get(frozen) ?? [])]) ofBits[bit] ^= 1 << check;
    });
    this.ofPositions = new Int32Array(size);
    for (let j = 0; j < size; j++)
      this.forBitsOf(j, (bit) => {
        this.ofPositions[j] ^= ofBits[bit];
      });
    this.ofBits = ofBits.fill(0, this.start);
    // No check keeps a shortened position at 0. Only its weight does.
    this.mostWeight = shortenedWeight(code) - 1;
    // Most positions of the node cost N / size to flip. With four flips in a long column, there are too many changes.
    this.mostBudget = size > 4 * columns ? (4 * code.length) / size - 1 : Infinity;
  }

  /** For a path whose next bit starts the suffix. */
  endingOf(paths: Paths, path: number, u: Bits, metric: number, mostWeight: number): Ending {
    const { node, size, columns, finalChecks } = this.shape;
    const budget = Math.min(Math.min(mostWeight, this.mostWeight) - metric, this.mostBudget);
    const messages = paths.messagesAt(path, node, size);
    const parities = paths.sumsOf(path, node, columns);
    const changes = new Changes();
    const ones: number[] = [];
    for (let column = 0; column < columns; column++)
      this.addColumn(messages, column, parities[column], budget, ones, changes);
    const syndrome = ones.reduce((sum, j) => sum ^ this.ofPositions[j], this.syndromeOf(u));

    const work = budget < 0 ? [] : changes.workUpTo(budget);
    const stepsToFind = (weight: number) =>
      STEPS.perPath + STEPS.perPosition * size + STEPS.perLookup * work[weight - metric].lookups;
    // Only the final checks are sure to rule out their share of the sets. The others often hold for all light words.
    const mostSteps = (weight: number) =>
      stepsToFind(weight) + (STEPS_PER_WORD * work[weight - metric].sets) / 2 ** finalChecks;
    let reach = metric - 1;
    while (reach < metric + budget && mostSteps(reach + 1) <= MOST_STEPS) reach++;

    const list: Ending['list'] = (top, onWord) => {
      const flipPosition = (j: number) => this.forBitsOf(j, (bit) => flip(u, bit));
      changes.solve(syndrome, top - metric, (set, cost) => {
        this.clearIn(u);
        ones.forEach(flipPosition);
        for (const { column, mask } of set)
          for (let row = 0; mask >> row > 0; row++) if ((mask >> row) & 1) flipPosition(row * columns + column);
        onWord(metric + cost);
      });
      this.clearIn(u);
    };
    return { reach, stepsToFind, mostSteps, list };
  }

  /** Adds the ones of a column's lightest pattern of this parity, which is 1 or −1, and the changes to its others. */
  private addColumn(
    messages: Int16Array,
    column: number,
    parity: number,
    budget: number,
    ones: number[],
    changes: Changes,
  ): void {
    const { size, columns } = this.shape;
    let isOdd = parity < 0;
    let cheapest = column;
    let least = Infinity;
    let second = Infinity;
    for (let j = column; j < size; j += columns) {
      const cost = Math.abs(messages[j]);
      if (messages[j] < 0) {
        ones.push(j);
        isOdd = !isOdd;
      }
      second = Math.min(second, Math.max(least, cost));
      if (cost < least) cheapest = j;
      least = Math.min(least, cost);
    }
    // The cheapest position puts the parity right. The path's metric has paid for that, so flipping it back earns.
    if (isOdd) ones.push(cheapest);
    const costOfCheapest = isOdd ? -least : least;
    if (second + costOfCheapest <= budget) this.addChanges(messages, cheapest, costOfCheapest, budget, changes);
  }

  /** A change flips any of the other positions of a column, and the cheapest too if it must to keep the parity. */
  private addChanges(messages: Int16Array, cheapest: number, itsCost: number, budget: number, changes: Changes): void {
    const { size, columns } = this.shape;
    const { ofPositions } = this;
    const { masks, syndromes, costs } = subsets;
    const column = cheapest & (columns - 1);
    // The subsets of the other positions that can fit the budget. Each position adds itself to those before it.
    let count = 1;
    let itsMask = 0;
    for (let j = column, mask = 1; j < size; j += columns, mask <<= 1) {
      if (j === cheapest) itsMask = mask;
      const cost = Math.abs(messages[j]);
      for (let i = 0, before = j === cheapest ? 0 : count; i < before; i++) {
        if (costs[i] + cost + Math.min(0, itsCost) > budget) continue;
        masks[count] = masks[i] | mask;
        syndromes[count] = syndromes[i] ^ ofPositions[j];
        costs[count] = costs[i] + cost;
        count++;
      }
    }
    for (let i = 1; i < count; i++) {
      const isOdd = (popcount(masks[i]) & 1) === 1;
      const cost = isOdd ? costs[i] + itsCost : costs[i];
      if (cost > budget) continue;
      const mask = isOdd ? masks[i] | itsMask : masks[i];
      changes.add({ column, mask, syndrome: isOdd ? syndromes[i] ^ ofPositions[cheapest] : syndromes[i], cost });
    }
  }

  /** Visits the bits of the suffix that a 1 at this position of the node's word flips. */
  private forBitsOf(j: number, visit: (bit: number) => void): void {
    const { node, columns } = this.shape;
    // K^⊗m is its own inverse, and its row j has ones at the numbers whose digits are among those of j.
    for (let i = j; i >= columns; i = (i - 1) & j) visit(node + i);
  }

  private clearIn(u: Bits): void {
    u[this.start >>> 5] &= (1 << (this.start & 31)) - 1;
    u.fill(0, (this.start >>> 5) + 1);
  }

  private syndromeOf(u: Bits): number {
    let syndrome = 0;
    for (let w = 0; w < u.length; w++) {
      for (let word = u[w] | 0; word !== 0; word &= word - 1)
        syndrome ^= this.ofBits[32 * w + 31 - Math.clz32(word & -word)];
    }
    return syndrome;
  }
}

/** By the bit at which each starts. */
export type Suffixes = readonly (Suffix | undefined)[];

/** The dynamic frozen bits after the last information bit, which a CRC has. */
function finalChecksOf(code: Code): number[] {
  const lastInformation = informationSet(code).at(-1) ?? code.length;
  return range(code.length).filter((bit) => bit > lastInformation && code.frozen.get(bit)?.length);
}

/**
 * Whether a code ends in a CRC, or in other checks that are few enough for a suffix. Only such a code has suffixes.
 * A code from an arbitrary matrix has its checks last too, but unlike a polar code it leaves the first bits free.
 */
export function endsInCrc(code: Code): boolean {
  const { length } = finalChecksOf(code);
  return length > 0 && length <= MOST_CHECKS && code.frozen.has(0) && code.frozen.has(1);
}

export function suffixesOf(code: Code): Suffixes {
  const { length, frozen } = code;
  const final = finalChecksOf(code);
  const suffixes = range(length).map((): Suffix | undefined => undefined);
  if (!endsInCrc(code)) return suffixes;

  // A bit of u is the sum of the positions of c that have all its digits. If those are shortened, it is 0 unasked.
  const isOpen = new Uint8Array(length);
  for (const j of [...code.sent, ...code.punctured]) isOpen[j] = 1;
  for (let digit = 1; digit < length; digit *= 2) for (let j = 0; j < length; j++) isOpen[j & ~digit] |= isOpen[j];
  const lastOpen = isOpen.lastIndexOf(1);
  const allChecks = [...frozen.keys()].filter((bit) => isOpen[bit] || frozen.get(bit)?.length);

  // Where two shapes start at the same bit, the smaller node comes later and stays.
  for (let size = length; size >= 2 * LEAST_COLUMNS; size /= 2) {
    const node = lastOpen - (lastOpen % size);
    for (const columns of ROWS.map((rows) => size / rows)) {
      const checks = allChecks.filter((bit) => bit >= node + columns);
      if (columns >= LEAST_COLUMNS && node + columns < final[0] && checks.length <= MOST_CHECKS)
        suffixes[node + columns] = new Suffix(code, { node, size, columns, checks, finalChecks: final.length });
    }
  }
  return suffixes;
}
