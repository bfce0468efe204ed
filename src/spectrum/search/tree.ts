// The SC tree of a code, decoded for the zero word with min-sum messages. A sent position has the message 1, so a
// path's metric is the least weight of any word of length N whose u starts with that path's bits. All codewords up to
// weight W therefore lie under the paths whose metric is at most W.
import { type Code, informationSet, shortenedPositions } from '../../codes/code.js';
import { type Bits, fromSupport, range } from '../../gf2/bits.js';

/** What all the shortened positions may weigh together. With the sent ones, every message then fits in 16 bits. */
const SHORTENED_WEIGHT = 24_000;

/** One cache line between paths. If they lay a power of two apart, they would all compete for the same few lines. */
const STAGGER = 32;

/** The words whose first 1 in u is at this bit, and the least weight that one of them can have. */
export interface Coset {
  first: number;
  weight: number;
}

export interface Tree {
  length: number;
  /** log2 of the length. A node at level l has 2^l positions. */
  rootLevel: number;
  root: Int16Array;
  /** For each frozen bit, the earlier bits whose sum it is. It is empty for a static one. */
  constraints: (Bits | undefined)[];
}

/** The message of a shortened position. It is 0 in every codeword, so any is right. A large one ends wrong paths early. */
export const shortenedWeight = ({ length, n, punctured }: Code): number =>
  Math.floor(SHORTENED_WEIGHT / (length - n - punctured.length));

export function treeOf(code: Code): Tree {
  const { length } = code;
  const root = new Int16Array(length);
  for (const j of code.sent) root[j] = 1;
  for (const j of shortenedPositions(code)) root[j] = shortenedWeight(code);
  const constraints = range(length).map((bit) => {
    const sources = code.frozen.get(bit);
    return sources && fromSupport((sources.at(-1) ?? -1) + 1, sources);
  });
  return { length, rootLevel: Math.log2(length), root, constraints };
}

/** The value of a frozen bit, for the u that starts at word `at`. */
export function constraintValue(constraint: Bits, u: Uint32Array, at: number): number {
  let sum = 0;
  for (let w = 0; w < constraint.length; w++) sum ^= constraint[w] & u[at + w];
  sum ^= sum >>> 16;
  sum ^= sum >>> 8;
  sum ^= sum >>> 4;
  // Bit i of this constant is the parity of i.
  return (0x6996 >>> (sum & 15)) & 1;
}

/** What it adds to a path's metric to give this value to a bit that has this message. */
export function penalty(message: number, value: number): number {
  return Math.max(0, value === 0 ? -message : message);
}

/**
 * The messages and partial sums of some paths. A partial sum is kept as 1 for 0, and as −1 for 1.
 * A path that `keepsAll` has a place for every node, so it can go back to any earlier bit. The others have one place
 * for each level, which makes them quick to copy.
 */
export class Paths {
  private readonly memory: Int16Array;
  private readonly size: number;
  private readonly levelAt: Int32Array;
  private readonly sumsAt: number;
  private readonly startMask: number;

  constructor(
    private readonly tree: Tree,
    count: number,
    keepsAll: boolean,
  ) {
    const { length, rootLevel } = tree;
    this.levelAt = Int32Array.from(range(rootLevel + 1), (level) => (keepsAll ? level * length : 2 ** level));
    this.sumsAt = this.levelAt[rootLevel];
    this.size = 2 * this.sumsAt + STAGGER;
    this.startMask = keepsAll ? -1 : 0;
    // The root's messages come first, and are shared.
    this.memory = new Int16Array(length + count * this.size);
    this.memory.set(tree.root);
  }

  /** Copies a path that is about to decide this bit, and has one place for each level. */
  copy(from: number, to: number, bit: number): void {
    const { memory, sumsAt } = this;
    const source = this.tree.length + from * this.size;
    const target = this.tree.length + to * this.size;
    // All later bits lie in the smallest node that holds this bit and the last. Nothing above it is read again.
    const nodeSize = 1 << (32 - Math.clz32(bit ^ (this.tree.length - 1)));
    memory.copyWithin(target, source, source + Math.min(sumsAt, 2 * nodeSize));
    memory.copyWithin(target + sumsAt, source + sumsAt, source + sumsAt + nodeSize);
  }

  /** The message of the next bit of a path: one step to the right, unless it is bit 0, and then steps to the left. */
  message(path: number, bit: number): number {
    const { memory } = this;
    let level = this.tree.rootLevel;
    let input = 0;
    if (bit > 0) {
      level = 31 - Math.clz32(bit & -bit);
      const half = 1 << level;
      const parent = level + 1 === this.tree.rootLevel ? 0 : this.address(path, level + 1, bit - half);
      const sums = this.address(path, level, bit - half) + this.sumsAt;
      input = this.address(path, level, bit);
      for (let j = 0; j < half; j++)
        memory[input + j] = memory[parent + half + j] + memory[sums + j] * memory[parent + j];
    }
    while (level > 0) {
      level--;
      const half = 1 << level;
      const child = this.address(path, level, bit);
      for (let j = 0; j < half; j++) {
        const a = memory[input + j];
        const b = memory[input + half + j];
        // The smaller magnitude, with the product of the signs.
        memory[child + j] = (Math.abs(a + b) - Math.abs(a - b)) >> 1;
      }
      input = child;
    }
    return memory[input];
  }

  /** Gives the next bit of a path its value, and makes the partial sums of the largest node that ends there. */
  decide(path: number, bit: number, value: number): void {
    const { memory } = this;
    const end = bit + 1;
    if (end === this.tree.length) return;
    const topLevel = 31 - Math.clz32(end & -end);
    const size = 1 << topLevel;
    const sumsEnd = this.address(path, topLevel, end - size) + this.sumsAt + size;
    memory[sumsEnd - 1] = 1 - 2 * value;
    for (let level = 0; level < topLevel; level++) {
      const half = 1 << level;
      const left = this.address(path, level, end - 2 * half) + this.sumsAt;
      const right = sumsEnd - half;
      for (let j = 0; j < half; j++) memory[right - half + j] = memory[left + j] * memory[right + j];
    }
  }

  /** The messages that entered a node which the path has begun and not left. */
  messagesAt(path: number, start: number, size: number): Int16Array {
    const at = size === this.tree.length ? 0 : this.address(path, 31 - Math.clz32(size), start);
    return this.memory.subarray(at, at + size);
  }

  /** The partial sums of the left child that the path has just finished. */
  sumsOf(path: number, start: number, size: number): Int16Array {
    const at = this.address(path, 31 - Math.clz32(size), start) + this.sumsAt;
    return this.memory.subarray(at, at + size);
  }

  private address(path: number, level: number, start: number): number {
    return this.tree.length + path * this.size + this.levelAt[level] + (start & this.startMask);
  }
}

/** On the path of the zero word, the message of a bit is the weight of its row. */
export function cosetsOf(code: Code): Coset[] {
  const paths = new Paths(treeOf(code), 1, false);
  const weights = range(code.length).map((bit) => {
    const weight = paths.message(0, bit);
    paths.decide(0, bit, 0);
    return weight;
  });
  return informationSet(code).map((first) => ({ first, weight: weights[first] }));
}
