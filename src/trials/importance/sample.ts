// The trials of an importance task, after Karp and Luby: pick a set by its chance, draw a pattern that erases it, and
// decode that. A pattern that erases c of the sets could have come from any of them, so it counts as 1 / c.
// Stored results depend on every detail here.
import { InputError } from '../../errors.js';
import { blockWords, flip, has } from '../../gf2/bits.js';
import { PURPOSE_IMPORTANCE } from '../../random/purposes.js';
import { uniforms } from '../../random/stream.js';
import { bitFlagsOf, type Asking, type Outline } from '../patterns.js';
import { endOf, type Range } from '../task.js';
import { VERDICT_AMBIGUOUS } from '../trial-format.js';
import { type Cover, wholeCover } from './cover.js';
import { drawPattern } from './draw.js';
import { SetTree } from './tree.js';

export interface Sampling {
  readonly seed: number;
  readonly eps: number;
  /** If this is set, a pattern is revealed down to so many erasures before it is decoded. One with fewer never counts. */
  readonly erasures?: number;
  /** As in a splitting task. */
  readonly limit: number;
  /** How often the tree of sets has been split. With 0 the one set is empty, and the trials are those of a direct task. */
  readonly splits: number;
  /** The sum of the chances of the sets, which follows from the fields above. */
  readonly total: number;
}

/** `count` trials made the list overflow while D = 0, and erased this many `sets`. For SC, D does not matter. */
export type OverflowCell = readonly [sets: number, count: number];

export interface ImportanceTally {
  kind: 'importance';
  trials: number;
  /** In rising order of sets. The other trials are in no cell. */
  overflows: OverflowCell[];
}

/** The most patterns that are decoded together. The CPU kernel sorts this many at once. */
const AT_ONCE = 2048;

/** About what a trial costs, in the flops of tree.ts. Nearly all of it is drawing the pattern. */
export const flopsOfSample = (length: number): number => 1000 + 10 * length;

export interface Sampled {
  tally: ImportanceTally;
  /** What the overflows with D > 0 would have counted as, in sum. */
  ambiguous: number;
}

/** Joins the cells that have the same number of sets. */
export function importanceTally(trials: number, cells: readonly OverflowCell[]): ImportanceTally {
  const bySets = new Map<number, number>();
  for (const [sets, count] of cells) bySets.set(sets, (bySets.get(sets) ?? 0) + count);
  return { kind: 'importance', trials, overflows: [...bySets].sort(([a], [b]) => a - b) };
}

/** Reveals sent positions of a pattern at random, until this many are erased. Says whether it had that many. */
function revealDown(pattern: Uint32Array, { sent }: Outline, erasures: number, uniform: () => number): boolean {
  const erased = sent.filter((position) => has(pattern, position));
  for (let left = erased.length; left > erasures; left--) {
    const picked = Math.floor(uniform() * left);
    flip(pattern, erased[picked]);
    erased[picked] = erased[left - 1];
  }
  return erased.length >= erasures;
}

/** Trials with different `stream`s are independent. Those of a task have stream 0. */
export function* sampled(
  cover: Cover,
  { seed, erasures }: Pick<Sampling, 'seed' | 'erasures'>,
  range: Range,
  stream = 0,
): Asking<Sampled> {
  const { tree } = cover;
  const { length } = tree.outline;
  const width = blockWords(length);
  const states = new Uint8Array(length);
  const words = new Uint32Array(width * Math.min(AT_ONCE, range.count));
  const flags = new Uint32Array(Math.ceil(length / 32));
  const bySets = new Map<number, number>();
  let ambiguous = 0;

  // With no set at all, no pattern overflows.
  for (let start = range.start; start < endOf(range) && cover.total > 0; start += AT_ONCE) {
    const count = Math.min(AT_ONCE, endOf(range) - start);
    const trials = Array.from({ length: count }, (_, t) => {
      const uniform = uniforms(seed, start + t, stream, PURPOSE_IMPORTANCE);
      // One number has only 32 binary digits, and a cover can have millions of sets.
      return { uniform, node: cover.pick(uniform() + uniform() / 2 ** 32) };
    });
    // Trials with the same set share its law.
    trials.sort((a, b) => a.node - b.node);
    trials.forEach(({ uniform, node }, t) => {
      if (node !== trials[t - 1]?.node) tree.law.take(tree.setOf(node));
      drawPattern(tree.law, uniform, states, words, t * width);
    });

    const decoded = erasures === undefined ? words : words.slice();
    const counts = trials.map(
      ({ uniform }, t) =>
        erasures === undefined || revealDown(decoded.subarray(t * width), tree.outline, erasures, uniform),
    );
    const verdicts = yield { words: decoded, count };
    for (let t = 0; t < count; t++) {
      if (verdicts[t] === 0 || !counts[t]) continue;
      bitFlagsOf(words, t * width, flags);
      const sets = cover.erasedSets(flags);
      if (verdicts[t] & VERDICT_AMBIGUOUS) ambiguous += 1 / sets;
      else bySets.set(sets, (bySets.get(sets) ?? 0) + 1);
    }
  }
  return { tally: importanceTally(range.count, [...bySets]), ambiguous };
}

/** The sets of a task. They follow from its other fields, and its `total` shows that they are the planned ones. */
export function coverOf(outline: Outline, { eps, limit, splits, total }: Sampling): Cover {
  const tree = new SetTree(outline, eps, limit);
  tree.grow(splits);
  const cover = wholeCover(tree);
  if (cover.total !== total)
    throw new InputError(`expected the sets of this task to have a total of ${total}, not ${cover.total}`);
  return cover;
}
