// Two LDPC codes with the size and degrees of well-known ones, from random choices of our own.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { range } from '../src/gf2/bits.js';
import { uniforms } from '../src/random/stream.js';
import { FOLDER } from './measure.js';

const random = uniforms(1, 0, 0, 0);
const below = (bound: number): number => Math.floor(random() * bound);

/** For each column, the rows of its ones. */
type Columns = number[][];

/** As in WiMAX's (576,288): blocks of 24, with 12 columns of degree 3 or 6 and then a double diagonal. */
function likeWimax(): Columns {
  const size = 24;
  const height = 12;
  const degrees = [3, 3, 6, 3, 3, 6, 3, 6, 3, 6, 3, 6];
  // Five is prime to 12, so these steps visit all block rows evenly.
  const blocks = range(degrees.reduce((a, b) => a + b)).map((i) => [(5 * i) % height, below(size)]);
  const information = degrees.map((degree) => blocks.splice(0, degree));
  const first = [0, 5, 11].map((row) => [row, row === 5 ? 0 : 1]);
  const diagonal = range(height - 1).map((row) => [row, row + 1].map((each) => [each, 0]));
  return [...information, first, ...diagonal].flatMap((column) =>
    range(size).map((j) => column.map(([row, shift]) => size * row + ((j + shift) % size))),
  );
}

/** As in 10GBASE-T's (2048,1723): every column has degree 6 and every row about 37, for as many independent checks. */
function like10GBaseT(): Columns {
  const layers = range(6).map(() => {
    const order = range(2048).map((j) => [random(), j]);
    return order.sort(([a], [b]) => a - b).map(([, j]) => j % 55);
  });
  return range(2048).map((j) => layers.map((rows, layer) => 55 * layer + rows[j]));
}

function alistOf(columns: Columns): string {
  const rows: number[][] = range(Math.max(...columns.flat()) + 1).map(() => []);
  columns.forEach((column, j) => column.forEach((i) => rows[i].push(j)));
  const weights = [columns, rows].map((lists) => lists.map((list) => list.length));
  const lists = [...columns, ...rows].map((list) => list.map((index) => index + 1).sort((a, b) => a - b));
  const lines = [[columns.length, rows.length], weights.map((each) => Math.max(...each)), ...weights, ...lists];
  return lines.map((line) => `${line.join(' ')}\n`).join('');
}

export function writeLdpcCodes(): void {
  writeFileSync(join(FOLDER, 'ldpc-576.alist'), alistOf(likeWimax()));
  writeFileSync(join(FOLDER, 'ldpc-2048.alist'), alistOf(like10GBaseT()));
}
