// Plans how a pass works out the dynamic frozen bits. It has a few accumulators, and each holds the running sum of one
// constraint. When the constraint's frozen bit comes, its value is in the accumulator.
import type { Code } from '../../../codes/code.js';
import { add, type Bits, fromSupport, range, support } from '../../../gf2/bits.js';

/** Every accumulator costs work at every bit. Beyond this many, it is cheaper to hold only the next few constraints. */
const MOST_ACCUMULATORS = 24;

/** One constraint, and the accumulator that holds it. */
export interface Accumulated {
  accumulator: number;
  frozenBit: number;
  /** The earlier bits whose sum the frozen bit is, in rising order. */
  sources: readonly number[];
  /** The accumulator is free before this bit. Sources before it are fetched from memory then, in a catch-up. */
  from: number;
}

export interface ConstraintPlan {
  accumulators: number;
  held: Accumulated[];
}

/** `twigSize` is how many bits go between two chances of a catch-up. */
export function planConstraints(code: Code, twigSize: number): ConstraintPlan {
  const dynamic = [...code.frozen].filter(([, sources]) => sources.length > 0).sort(([a], [b]) => a - b);
  return holdThroughout(code, dynamic) ?? holdInTurns(dynamic, twigSize);
}

type Constraint = [frozenBit: number, sources: readonly number[]];

/**
 * Holds each constraint from its first source on, if few enough are then open at once. They are first made as short as
 * they can be, as for a minimal trellis, so a convolution needs only its memory, and a CRC its degree.
 */
function holdThroughout(code: Code, constraints: Constraint[]): ConstraintPlan | undefined {
  const byFirstBit = new Map<number, Bits>();
  const openAt = new Uint8Array(code.length);
  const shortened: Constraint[] = [];
  for (const [frozenBit, original] of constraints) {
    const row = fromSupport(frozenBit + 1, [...original, frozenBit]);
    // A row that starts where an earlier one does starts later once that is added, and it still ends where it did.
    let first = firstBit(row, 0);
    for (let earlier = byFirstBit.get(first); earlier; earlier = byFirstBit.get(first)) {
      add(row, earlier);
      first = firstBit(row, first);
    }
    byFirstBit.set(first, row);
    for (let bit = first; bit < frozenBit; bit++) {
      openAt[bit]++;
      if (openAt[bit] > MOST_ACCUMULATORS) return undefined;
    }
    if (first < frozenBit) shortened.push([frozenBit, support(row).slice(0, -1)]);
  }

  const freeFrom: number[] = [];
  const held = shortened
    .sort(([, a], [, b]) => a[0] - b[0])
    .map(([frozenBit, sources]) => {
      const free = freeFrom.findIndex((bit) => bit <= sources[0]);
      const accumulator = free < 0 ? freeFrom.length : free;
      freeFrom[accumulator] = frozenBit;
      return { accumulator, frozenBit, sources, from: sources[0] };
    });
  // Codes that need about as many share a kernel.
  return { accumulators: 2 * Math.ceil(freeFrom.length / 2), held };
}

/** The first 1 of a row that has none before `from`. */
function firstBit(row: Bits, from: number): number {
  let w = from >>> 5;
  while (row[w] === 0) w++;
  return 32 * w + 31 - Math.clz32(row[w] & -row[w]);
}

/** When a twig needs a constraint that is not held, all free accumulators take the next ones, in one catch-up. */
function holdInTurns(constraints: Constraint[], twigSize: number): ConstraintPlan {
  // One twig may need a constraint for each of its bits.
  const accumulators = twigSize;
  const freeFrom = new Array<number>(accumulators).fill(0);
  const held: Accumulated[] = [];
  while (held.length < constraints.length) {
    const [nextBit] = constraints[held.length];
    const from = nextBit - (nextBit % twigSize);
    const free = range(accumulators).filter((accumulator) => freeFrom[accumulator] <= from);
    for (const accumulator of free.slice(0, constraints.length - held.length)) {
      const [frozenBit, sources] = constraints[held.length];
      held.push({ accumulator, frozenBit, sources, from });
      freeFrom[accumulator] = frozenBit + 1;
    }
  }
  return { accumulators, held };
}
