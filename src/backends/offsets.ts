// Dynamic frozen bits, as the kernels see them. A leaf's partial sums are a word of its static code plus an offset,
// and each position of the offset is a sum of carriers: the partial sums that earlier leaves had at their
// information indices. So no kernel ever works out u itself.
import type { Code } from '../codes/code.js';
import { add, type Bits, flip, fromSupport, has, range, support, zeros } from '../gf2/bits.js';
import { polarTransform, transformCheck } from '../gf2/transform.js';

export interface Leaf {
  start: number;
  size: number;
  /** How many of its bits are frozen. They come first. */
  frozen: number;
}

/** Sums, each a target cell and four source cells, to run before a leaf (its offset) and after it (its carriers). */
export interface LeafSums {
  before: number[];
  after: number[];
}

/** Larger groups of carriers take fewer additions, and more cells. Beyond this many, the cells outgrow a cache. */
export const LARGEST_CARRIER_GROUP = 6;

/** A subset's sum pays for itself once about this many rows hold it. */
const ROWS_FOR_SUBSET = 8;

/** The sums for each leaf, by its start. */
export function planOffsets(code: Code, leaves: readonly Leaf[], largestGroup: number): Map<number, LeafSums> {
  const offsets = offsetsOf(code, leaves);
  const rows = offsets.flat();
  const used = zeros(code.length);
  for (const row of rows)
    row.forEach((word, w) => {
      used[w] |= word;
    });
  const carriers = support(used);

  // Four Russians: the carriers go in groups, and a sum within a group is formed once, however many rows hold it.
  const bestSize = Math.round(Math.log2((rows.length + 1) / ROWS_FOR_SUBSET));
  const groupSize = Math.max(1, Math.min(largestGroup, bestSize));
  const groups = range(Math.ceil(carriers.length / groupSize)).map((g) => ({
    members: carriers.slice(g * groupSize, (g + 1) * groupSize),
    cells: new Map<number, number>(),
  }));
  const partialSums = 2 * code.length;
  let nextCell = 3 * code.length;

  function cellFor(known: Map<number, number>, subset: number, out: number[]): number {
    let cell = known.get(subset);
    if (cell === undefined) {
      const parts: number[] = [];
      for (let rest = subset; rest !== 0;) {
        const part = known.has(rest) ? rest : rest & -rest;
        parts.push(cellFor(known, part, out));
        rest ^= part;
      }
      cell = nextCell;
      nextCell++;
      known.set(subset, cell);
      pushSum(out, cell, parts);
    }
    return cell;
  }

  let kept = 0;
  const plan = leaves.map(({ start, size }, index): [number, LeafSums] => {
    const before: number[] = [];
    const after: number[] = [];
    const written = new Map<string, number>();
    offsets[index].forEach((row, j) => {
      const twin = written.get(row.join());
      const subsets = twin ? [] : groups.map(({ members }) => subsetOf(members, row));
      const terms = subsets.flatMap((subset, g) => (subset ? [cellFor(groups[g].cells, subset, before)] : []));
      pushSum(before, partialSums + start + j, twin ? [twin] : terms);
      written.set(row.join(), twin ?? partialSums + start + j);
    });
    for (; carriers[kept] < start + size; kept++) {
      groups[Math.floor(kept / groupSize)].cells.set(1 << (kept % groupSize), nextCell);
      pushSum(after, nextCell, [partialSums + carriers[kept]]);
      nextCell++;
    }
    return [start, { before, after }];
  });
  return new Map(plan);
}

const subsetOf = (members: number[], row: Bits): number =>
  members.reduce((subset, j, bit) => subset | (Number(has(row, j)) << bit), 0);

/** Every sum has four sources, so that kernels need no inner loop. Short ones read the zero cell; long ones chain. */
function pushSum(out: number[], target: number, terms: number[]): void {
  out.push(target, terms[0] ?? 0, terms[1] ?? 0, terms[2] ?? 0, terms[3] ?? 0);
  for (let i = 4; i < terms.length; i += 3) out.push(target, target, terms[i], terms[i + 1] ?? 0, terms[i + 2] ?? 0);
}

/** For each leaf, the carriers behind each position of its offset. A static leaf has no rows. */
function offsetsOf(code: Code, leaves: readonly Leaf[]): Bits[][] {
  const inCarriers = (i: number) => toCarriers(fromSupport(code.length, code.frozen.get(i) ?? []), leaves);
  return leaves.map(({ start, size, frozen }) => {
    // A parity leaf reads only the first position of its offset, as the others are 0.
    const indices = range(frozen === 1 && size > 2 ? 1 : size).map((j) => start + j);
    if (!indices.some((i) => code.frozen.get(i)?.length)) return [];
    return polarTransform(indices.map(inCarriers), (a, b) => {
      add(a, b);
      return a;
    });
  });
}

/** Rewrites a sum of information bits as one of carriers, in place: within each leaf, u = (partial sums)·K^⊗m. */
function toCarriers(row: Bits, leaves: readonly Leaf[]): Bits {
  for (const { start, size, frozen } of leaves) {
    if (size - frozen < 2) continue;
    if (size >= 32) {
      transformCheck(row.subarray(start / 32, (start + size) / 32), size);
      continue;
    }
    for (let half = 1; half < size; half *= 2) {
      for (let j = 0; j < size; j++) if (j & half && has(row, start + j - half)) flip(row, start + j);
    }
  }
  return row;
}
