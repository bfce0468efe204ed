// How long a codeword stays alone: its positions are erased, and then others at random, until they hide a second word.
import type { Code } from '../../codes/code.js';
import { parityChecks, transposed } from '../../codes/matrix.js';
import { type Bits, flip, has, popcount, range, zeros } from '../../gf2/bits.js';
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

/** A good code's word is nearly always still alone when this share of n − k positions is erased. */
const USUALLY_ALONE = 0.85;

/** The row of a column's 1, if it has just one. H is in reduced form, so each row has such a column. */
function onlyRowOf(column: Bits): number | undefined {
  let row: number | undefined;
  for (let w = 0; w < column.length; w++) {
    if (column[w] === 0) continue;
    if (row !== undefined || popcount(column[w]) > 1) return undefined;
    row = 32 * w + 31 - Math.clz32(column[w]);
  }
  return row;
}

/** Elimination on columns of H. Its vectors share one array, as making many would take longer than adding them. */
class Basis {
  private readonly words: number;
  /** Each vector is kept in the place of its last 1. */
  private readonly vectors: Int32Array;
  private readonly isTaken: Uint8Array;
  private readonly struck: Bits;
  private readonly rest: Int32Array;

  constructor(rows: number) {
    this.struck = zeros(rows);
    this.words = this.struck.length;
    this.vectors = new Int32Array(rows * this.words);
    this.isTaken = new Uint8Array(rows);
    this.rest = new Int32Array(this.words);
  }

  /**
   * How many of these columns, from the first on, are independent. Among the first `likely` of them, those with a single
   * 1 only strike out their rows, which halves the elimination's size. If that many are not independent after all, it
   * starts again without this.
   */
  independentRun(columns: readonly Bits[], likely: number): number {
    this.isTaken.fill(0);
    this.struck.fill(0);
    const others = columns.filter((column, i) => i >= likely || !this.strike(column));
    const dependent = others.findIndex((column) => !this.extend(column));
    if (dependent < 0) return columns.length;
    const run = dependent + columns.length - others.length;
    return run >= likely ? run : this.independentRun(columns, 0);
  }

  private strike(column: Bits): boolean {
    const row = onlyRowOf(column);
    if (row === undefined || has(this.struck, row)) return false;
    flip(this.struck, row);
    return true;
  }

  /** Adds a column, and says whether it was independent. */
  private extend(column: Bits): boolean {
    const { words, vectors, isTaken, struck, rest } = this;
    for (let w = 0; w < words; w++) rest[w] = column[w] & ~struck[w];
    for (let w = words - 1; w >= 0; w--) {
      while (rest[w] !== 0) {
        const last = 32 * w + 31 - Math.clz32(rest[w]);
        const at = last * words;
        if (!isTaken[last]) {
          isTaken[last] = 1;
          vectors.set(rest, at);
          return true;
        }
        for (let i = 0; i <= w; i++) rest[i] ^= vectors[at + i];
      }
    }
    return false;
  }
}

export function isolate(code: Code, columns: readonly Bits[], { seed, weight, trials }: IsolationJob): IsolationResult {
  const rows = code.n - code.k;
  const basis = new Basis(rows);
  const positions = range(code.n);
  return trials.map(({ number, u }) => {
    const word = codewordOf(code, u);
    // The word's own columns add up to 0, so one of them is left out.
    const order = positions.filter((j) => word[j] === 1).slice(1);
    const others = positions.filter((j) => word[j] === 0);
    const uniform = uniforms(seed, number, weight, PURPOSE_ISOLATION);
    while (others.length > 0 && order.length < rows) {
      const index = Math.floor(uniform() * others.length);
      order.push(others[index]);
      others[index] = others[others.length - 1];
      others.pop();
    }
    const erased = order.map((j) => columns[j]);
    const run = basis.independentRun(erased, Math.floor(USUALLY_ALONE * rows));
    return run < weight - 1 ? weight - 1 : run + 1;
  });
}
