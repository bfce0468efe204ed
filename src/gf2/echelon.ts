import { add, type Bits, flip, has, support, zeros } from './bits.js';

/** A basis, keyed by each row's last position. */
export type Echelon = Map<number, Bits>;

/** The reduced echelon form of the rows' span, in rising order of pivot. No row holds another row's pivot. */
export function echelon(rows: Iterable<Bits>): Echelon {
  const byPivot: (Bits | undefined)[] = [];
  for (const original of rows) {
    const row = original.slice();
    for (let w = row.length - 1; w >= 0;) {
      if (row[w] === 0) {
        w--;
        continue;
      }
      const last = 32 * w + 31 - Math.clz32(row[w]);
      const earlier = byPivot[last];
      if (!earlier) {
        byPivot[last] = row;
        break;
      }
      add(row, earlier, w + 1);
    }
  }
  const basis: Echelon = new Map();
  byPivot.forEach((row, pivot) => {
    if (row) basis.set(pivot, reduce(row, basis));
  });
  return basis;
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
