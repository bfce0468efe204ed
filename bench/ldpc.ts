// LDPC codes with the size and degrees of well-known ones, from random choices of our own.
import { existsSync, writeFileSync } from 'node:fs';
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

/** Columns of these degrees, on rows that all have about the same degree. Two ones that fall together cancel. */
function withDegrees(degrees: readonly number[], height: number): Columns {
  const sockets = range(degrees.reduce((a, b) => a + b)).map((i) => i % height);
  for (let i = sockets.length - 1; i > 0; i--) {
    const j = below(i + 1);
    [sockets[i], sockets[j]] = [sockets[j], sockets[i]];
  }
  return degrees.map((degree) => {
    const rows = new Set<number>();
    for (const row of sockets.splice(-degree)) if (!rows.delete(row)) rows.add(row);
    return [...rows];
  });
}

const repeated = (count: number, degree: number): number[] => new Array<number>(count).fill(degree);

const regular = (n: number): Columns => withDegrees(repeated(n, 3), n / 2);

/** Irregular repeat-accumulate: the parity columns are a staircase. */
function withStaircase(degrees: readonly number[], height: number): Columns {
  const staircase = range(height).map((row) => (row + 1 < height ? [row, row + 1] : [row]));
  return [...withDegrees(degrees, height), ...staircase];
}

/** The IRA codes have the degrees of AFF3CT's (3000,2400), and of DVB-S2's (64800,32400). */
const CODES = {
  'ldpc-576': likeWimax,
  'ldpc-2048': like10GBaseT,
  'ira-3000': () => withStaircase(repeated(2400, 4), 600),
  'regular-4096': () => regular(4096),
  'regular-8190': () => regular(8190),
  'regular-64800': () => regular(64_800),
  'regular-131072': () => regular(131_072),
  'ira-64800': () => withStaircase([...repeated(12_960, 8), ...repeated(19_440, 3)], 32_400),
};

/** Writes each as NAME.mtx, which both becsim and peeling.c read. */
export function writeLdpcCodes(): void {
  if (existsSync(join(FOLDER, 'ldpc-576.mtx'))) return;
  for (const [name, make] of Object.entries(CODES)) {
    const columns = make();
    const entries = columns.flatMap((rows, j) => rows.map((i) => `${i + 1} ${j + 1}\n`));
    const height = 1 + columns.flat().reduce((most, row) => Math.max(most, row));
    const head = `%%MatrixMarket matrix coordinate pattern general\n${height} ${columns.length} ${entries.length}\n`;
    writeFileSync(join(FOLDER, `${name}.mtx`), head + entries.join(''));
  }
}
