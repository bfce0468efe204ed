// Erasure patterns that the host makes, and has a back end decode.
import { type Code, informationSet } from '../codes/code.js';

/** Erasure patterns over c, one after another. Each takes whole blocks of four words. */
export interface Patterns {
  words: Uint32Array;
  count: number;
}

/** A computation that stops to have patterns decoded, by any back end. It gets a verdict for each. */
export type Asking<T> = Generator<Patterns, T, Uint32Array>;

/** Runs a computation with a function that gives the verdicts at once. */
export function askingWith<T>(decoding: Asking<T>, verdictsOn: (patterns: Patterns) => Uint32Array): T {
  let step = decoding.next();
  while (!step.done) step = decoding.next(verdictsOn(step.value));
  return step.value;
}

/** What a pattern needs to know of a code. */
export type Positions = Pick<Code, 'length' | 'sent' | 'punctured'>;

/** A code without its constraints, which only the kernels need. */
export interface Outline extends Positions {
  information: readonly number[];
}

export function outlineOf(code: Code): Outline {
  return { length: code.length, sent: code.sent, punctured: code.punctured, information: informationSet(code) };
}

/** The levels within a word: the distance between the flags of a pair, and the front ones of the pairs. */
const HALVES = [16, 8, 4, 2, 1];
const FRONTS = [0x0000ffff, 0x00ff00ff, 0x0f0f0f0f, 0x33333333, 0x55555555];

/** Fills `flags` with the erasure flags of u, for the pattern that starts at word `at`. */
export function bitFlagsOf(words: Uint32Array, at: number, flags: Uint32Array): void {
  for (let w = 0; w < flags.length; w++) flags[w] = words[at + w];
  for (let half = flags.length >> 1; half >= 1; half >>= 1) {
    for (let w = 0; w < flags.length; w = (w + half + 1) & ~half) {
      const front = flags[w];
      flags[w] |= flags[w + half];
      flags[w + half] &= front;
    }
  }
  for (let w = 0; w < flags.length; w++) {
    let word = flags[w] | 0;
    for (let level = 0; level < HALVES.length && word !== 0; level++) {
      const moved = (word >>> HALVES[level]) & ~word & FRONTS[level];
      word ^= moved | (moved << HALVES[level]);
    }
    flags[w] = word;
  }
}
