// The method of the four Russians: a strip of columns is cleared from a row by adding one sum from a table.
import type { Bits } from './bits.js';

export const STRIP = 8;

/** All sums of some rows that end in one strip of a word. The same table serves one word after another. */
export class SumTable {
  /** The columns of the strip in which a sum ends, as a mask. `finish` works it out. */
  private pivots = 0;
  private readonly sums: Bits[];
  private size = 1;
  private word = 0;
  private readonly byStrip = new Array<Bits | undefined>(1 << STRIP);
  private readonly byPivots = new Array<Bits>(1 << STRIP);

  /** The strip starts at bit `shift` of a word. `zero` is a row of zeros. */
  constructor(
    private readonly shift: number,
    zero: Bits,
  ) {
    this.sums = [zero];
  }

  start(word: number): void {
    this.word = word;
    this.size = 1;
    this.byStrip.fill(undefined);
    this.byStrip[0] = this.sums[0];
  }

  /** The sum that clears the strip from a row that has this value in the word, if there is one. */
  clearing(value: number): Bits | undefined {
    return this.byStrip[this.stripOf(value)];
  }

  /** Takes in a row that no sum clears, which doubles the table. */
  extend(row: Bits): void {
    const { sums, word, size } = this;
    for (let i = 0; i < size; i++) {
      sums[size + i] ??= new Uint32Array(row.length);
      const sum = sums[size + i];
      const earlier = sums[i];
      for (let w = 0; w <= word; w++) sum[w] = earlier[w] ^ row[w];
      this.byStrip[this.stripOf(sum[word])] = sum;
    }
    this.size *= 2;
  }

  /** Returns each pivot, from the last down, with a new row that holds it and none of the strip's other pivots. */
  finish(): [pivot: number, row: Bits][] {
    const sums = this.sums.slice(0, this.size);
    const strips = sums.map((sum) => this.stripOf(sum[this.word]));
    this.pivots = strips.slice(1).reduce((mask, strip) => mask | (1 << (31 - Math.clz32(strip))), 0);
    strips.forEach((strip, i) => {
      this.byPivots[strip & this.pivots] = sums[i];
    });
    const rows: [number, Bits][] = [];
    for (let bit = STRIP - 1; bit >= 0; bit--) {
      if (!(this.pivots & (1 << bit))) continue;
      // The words above are left over from earlier tables.
      const row = this.byPivots[1 << bit].slice().fill(0, this.word + 1);
      rows.push([32 * this.word + this.shift + bit, row]);
    }
    return rows;
  }

  /** After `finish`: the sum that clears the pivots from a row that has this value in the word. */
  clearingPivots(value: number): Bits {
    return this.byPivots[this.stripOf(value) & this.pivots];
  }

  private stripOf(value: number): number {
    return (value >>> this.shift) & ((1 << STRIP) - 1);
  }
}
