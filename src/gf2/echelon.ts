import { add, type Bits, flip, has, support, zeros } from './bits.js';
import { STRIP, SumTable } from './sum-table.js';

/** A basis, keyed by each row's last position. */
export type Echelon = Map<number, Bits>;

/** The reduced echelon form of the rows' span, in rising order of pivot. No row holds another row's pivot. */
export const echelon = (rows: Iterable<Bits>): Echelon => eliminate(rows, true);

/** The same pivots in half the time, with rows that may hold earlier ones. `echelon` takes the other half to reduce it. */
export const triangular = (rows: Iterable<Bits>): Echelon => eliminate(rows, false);

function eliminate(given: Iterable<Bits>, isReduced: boolean): Echelon {
  let waiting = Array.from(given, (row) => row.slice());
  const zero: Bits = new Uint32Array(waiting[0]?.length ?? 0);
  const tables = [3, 2, 1, 0].map((strip) => new SumTable(STRIP * strip, zero));
  const found: [pivot: number, row: Bits][] = [];
  const picked = [zero, zero, zero, zero];

  /** Clears the word from a row, and says whether it could. If not, the row has joined a table. */
  function clears(row: Bits, word: number): boolean {
    let value = row[word];
    if (value === 0) return true;
    for (let t = 0; t < tables.length; t++) {
      const sum = tables[t].clearing(value);
      if (!sum) {
        addFour(row, picked.fill(zero, t), word);
        tables[t].extend(row);
        return false;
      }
      picked[t] = sum;
      value ^= sum[word];
    }
    addFour(row, picked, word);
    return true;
  }

  function clearPivots(row: Bits, word: number, firstTable: number): void {
    let value = row[word];
    if (value === 0) return;
    for (let t = 0; t < tables.length; t++) {
      picked[t] = t < firstTable ? zero : tables[t].clearingPivots(value);
      value ^= picked[t][word];
    }
    addFour(row, picked, word);
  }

  for (let word = zero.length - 1; word >= 0 && waiting.length > 0; word--) {
    for (const table of tables) table.start(word);
    waiting = waiting.filter((row) => clears(row, word));
    const fresh = tables.map((table) => table.finish());
    if (isReduced) {
      for (const [, row] of found) clearPivots(row, word, 0);
      fresh.forEach((rows, t) => rows.forEach(([, row]) => clearPivots(row, word, t + 1)));
    }
    found.push(...fresh.flat());
  }
  return new Map(found.reverse());
}

/** Adding four rows at once reads and writes the target only once. */
function addFour(target: Bits, [a, b, c, d]: readonly Bits[], lastWord: number): void {
  for (let w = 0; w <= lastWord; w++) target[w] ^= a[w] ^ b[w] ^ c[w] ^ d[w];
}

/** Clears the pivots of a reduced basis from `row`, in place. The result is zero exactly for rows in its span. */
export function reduce(row: Bits, basis: Echelon): Bits {
  for (const j of support(row)) {
    const other = basis.get(j);
    if (other) add(row, other, (j >>> 5) + 1);
  }
  return row;
}

/** A basis of the vectors of this length that are orthogonal to all of `basis`. */
export function dual(basis: Echelon, length: number): Bits[] {
  const rows: Bits[] = [];
  for (let free = 0; free < length; free++) {
    if (basis.has(free)) continue;
    const row = zeros(length);
    flip(row, free);
    for (const [pivot, other] of basis) if (has(other, free)) flip(row, pivot);
    rows.push(row);
  }
  return rows;
}
