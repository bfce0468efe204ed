// How long a codeword stays alone: its positions are erased, and then others at random, until they hide a second word.
import type { Code } from '../../codes/code.js';
import { parityChecks, transposed } from '../../codes/matrix.js';
import { add, type Bits, has, range } from '../../gf2/bits.js';
import { polarTransform } from '../../gf2/transform.js';
import { PURPOSE_ISOLATION } from '../../random/purposes.js';
import { uniforms } from '../../random/stream.js';

export interface IsolationJob {
  kind: 'isolation';
  seed: number;
  weight: number;
  /** For each trial: its number, and the u of its codeword. */
  trials: { number: number; u: Bits }[];
}

/** For each trial, the most erasures that left its word alone. It is below the weight if the word hides another. */
export type IsolationResult = number[];

/** The bits of a codeword, in the user's positions. */
export function codewordOf(code: Code, u: Bits): number[] {
  const bits = range(code.length).map((bit) => Number(has(u, bit)));
  const c = polarTransform(bits, (a, b) => a ^ b);
  return code.sent.map((j) => c[j]);
}

/** The columns of H. Some erased positions hide a codeword exactly when their columns are dependent. */
export const columnsOf = (code: Code): readonly Bits[] => transposed(parityChecks(code)).rows;

/** Adds a column to a basis that is kept by last 1, and says whether it was independent. */
function extend(basis: (Bits | undefined)[], column: Bits): boolean {
  const rest = column.slice();
  for (let w = rest.length - 1; w >= 0; w--) {
    while (rest[w] !== 0) {
      const last = 32 * w + 31 - Math.clz32(rest[w]);
      const earlier = basis[last];
      if (!earlier) {
        basis[last] = rest;
        return true;
      }
      add(rest, earlier, w + 1);
    }
  }
  return false;
}

export function isolate(code: Code, columns: readonly Bits[], { seed, weight, trials }: IsolationJob): IsolationResult {
  return trials.map(({ number, u }) => {
    const word = codewordOf(code, u);
    const basis = new Array<Bits | undefined>(code.n - code.k).fill(undefined);
    // The word's own columns add up to 0, so one of them is left out.
    const own = range(code.n).filter((j) => word[j] === 1);
    if (!own.slice(1).every((j) => extend(basis, columns[j]))) return weight - 1;

    const uniform = uniforms(seed, number, weight, PURPOSE_ISOLATION);
    const others = range(code.n).filter((j) => word[j] === 0);
    let erased = weight;
    while (others.length > 0) {
      const index = Math.floor(uniform() * others.length);
      if (!extend(basis, columns[others[index]])) break;
      others[index] = others[others.length - 1];
      others.pop();
      erased++;
    }
    return erased;
  });
}
