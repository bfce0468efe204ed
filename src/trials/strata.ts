// Patterns that erase light rows are rare among many erasures, and rule among few. One population would lose them on
// the way down, so each stratum of them gets a population of its own.
import { blockWords, fromSupport, popcount } from '../gf2/bits.js';
import { bitFlagsOf, type Asking, type Outline, type Positions } from './patterns.js';
import { VERDICT_AMBIGUOUS, VERDICT_OVERFLOWS } from './trial-format.js';

/** The bound that every bit meets: row i of K^⊗m has weight 2^(the binary ones of i). */
export const mostOnes = ({ length }: Pick<Positions, 'length'>): number => Math.log2(length);

/** A number of erasures with which every pattern is in the stratum, and with which a list is ambiguous. */
export function topOf(outline: Outline, limit: number, ones: number): number {
  const n = outline.sent.length;
  const isWhole = limit > 0 && ones === mostOnes(outline);
  // D is at least the erasures beyond n − k.
  return isWhole ? n - outline.information.length + limit + 1 : n;
}

/** Returns a function that counts how many of the information bits with at most `ones` binary ones a pattern erases. */
function lightCounter({ length, information }: Outline, ones: number): (words: Uint32Array, index: number) => number {
  const isLight = (i: number) => popcount(i) <= ones;
  const light = fromSupport(length, information.filter(isLight));
  const flags = new Uint32Array(light.length);
  const width = blockWords(length);
  return (words, index) => {
    bitFlagsOf(words, index * width, flags);
    let count = 0;
    for (let w = 0; w < flags.length; w++) count += popcount(flags[w] & light[w]);
    return count;
  };
}

/**
 * Narrows a computation to one stratum. A pattern counts as overflowing only if its erased bits with at most `ones`
 * binary ones are enough for that. If those with at most `lighter` are enough too, it belongs to the stratum before,
 * and is marked as an ambiguous one is: another estimate has it already.
 */
export function* inStratum<T>(
  decoding: Asking<T>,
  outline: Outline,
  { limit, ones, lighter }: { limit: number; ones: number; lighter?: number },
): Asking<T> {
  const countOwn = ones < mostOnes(outline) ? lightCounter(outline, ones) : undefined;
  const countLighter = lighter === undefined ? undefined : lightCounter(outline, lighter);
  let step = decoding.next();
  while (!step.done) {
    const { words, count } = step.value;
    const verdicts = yield step.value;
    for (let i = 0; i < count; i++) {
      if (verdicts[i] !== 0 && countOwn && countOwn(words, i) <= limit) verdicts[i] = 0;
      if (verdicts[i] === VERDICT_OVERFLOWS && countLighter && countLighter(words, i) > limit)
        verdicts[i] |= VERDICT_AMBIGUOUS;
    }
    step = decoding.next(verdicts);
  }
  return step.value;
}
