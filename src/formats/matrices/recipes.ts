// Tables from which a matrix is built. Their numbers could as well be something else, so only `format=` picks them.
import { MAX_SPARSE_LENGTH } from '../../codes/code.js';
import { InputError } from '../../errors.js';
import { range } from '../../gf2/bits.js';
import { transposed } from '../../peeling/graph.js';
import { PURPOSE_CONSTRUCTION } from '../../random/purposes.js';
import { uniforms } from '../../random/stream.js';
import { LineError } from '../../text.js';
import type { Format, Reading, CodeFile } from '../format.js';
import { numbers, requireDistinct, requireWithin, entriesIn } from '../sheet/row.js';
import { requireFewOnes, requireMatrixSize } from './limits.js';
import { codeFromMatrix } from './matrix.js';

const KEYS = ['n', 'k', 'z', 'order', 'puncture', 'shorten'];

/** The columns that one line stands for in DVB-S2, DVB-T2 and ATSC 3.0. */
export const ADDRESS_GROUP = 360;

/** A cell that a spreadsheet may have written for one number, as "1,068" or 1 068. */
const THOUSANDS = /"\d{1,3},\d{3}"|(^|[;,\t])\d{1,3}[ \u00a0\u202f']\d{3}\s*($|[;,\t])/;

export const addresses: Format = {
  name: 'addresses',
  title: 'a table of parity addresses',
  keys: KEYS,
  parse: (source) => () => fromAddresses(source),
  resembles: () => false,
};

export const protograph: Format = {
  name: 'protograph',
  title: 'a protograph',
  keys: [...KEYS, 'seed'],
  parse: (source) => () => fromProtograph(source),
  resembles: () => false,
};

/** The address x on line g puts column z·g + i into check (x + i·q) mod (n − k). The parity columns are a staircase. */
function fromAddresses(source: CodeFile): Reading {
  const { rows: table, keys } = source;
  const z = keys.integer('z', 1, MAX_SPARSE_LENGTH) ?? ADDRESS_GROUP;
  const n = keys.integer('n', 1, MAX_SPARSE_LENGTH);
  if (n === undefined) throw new InputError('a table of addresses does not show the length: add ,n= with it');
  // A semicolon ends a row where spaces part the numbers. But 1;1 068;9 may as well be three cells.
  const shared = !source.isBracketed && table.find(({ line }, i) => line === table[i + 1]?.line);
  if (shared) throw new LineError(shared.line, 'expected one group on each line, without a thousands separator');
  const k = z * table.length;
  const height = n - k;
  if (k === 0 || height <= 0 || height % z !== 0)
    throw new InputError(`its ${table.length} lines give k = ${k}, so n must be a multiple of ${z} above that`);
  const lists = table.map((row) => {
    if (/[;,\t]/.test(row.text) && THOUSANDS.test(row.text))
      throw new LineError(row.line, 'a number here may have a thousands separator: write each address as digits alone');
    const list = [...numbers(row, 'the addresses of a group')];
    requireWithin(row.line, 'an address', list, 0, height - 1);
    requireDistinct(row.line, 'address', list);
    return list;
  });
  requireFewOnes(n, z * lists.flat().length);
  const step = height / z;
  const information = lists.flatMap((list) =>
    range(z).map((i) => list.map((address) => (address + i * step) % height)),
  );
  const parity = range(height).map((check) => (check + 1 < height ? [check, check + 1] : [check]));
  const matrix = transposed({ columns: height, rows: [...information, ...parity] });
  return codeFromMatrix({ ...source, holdsChecks: true }, 'parity addresses', matrix, { isSparse: true });
}

/** So many random permutations of z things, no two of which agree anywhere. z is at least twice their number. */
function disjointPermutations(count: number, z: number, uniform: () => number): number[][] {
  const found: number[][] = [];
  const isTaken = (place: number, value: number) => found.some((other) => other[place] === value);
  while (found.length < count) {
    const values = range(z);
    function swap(a: number, b: number): void {
      [values[a], values[b]] = [values[b], values[a]];
    }
    for (let place = z - 1; place > 0; place--) swap(place, Math.floor(uniform() * (place + 1)));
    for (const place of range(z)) {
      while (isTaken(place, values[place])) {
        const other = Math.floor(uniform() * z);
        if (!isTaken(place, values[other]) && !isTaken(other, values[place])) swap(place, other);
      }
    }
    found.push(values);
  }
  return found;
}

/** No protograph has more edges between two nodes, so a larger number is more likely a shift. */
const MOST_EDGES = 16;

/** A name and a seed must give the same matrix for ever. */
function fromProtograph(source: CodeFile): Reading {
  const { rows: table, keys } = source;
  if (table.length === 0) throw new InputError('expected a count of edges for each pair of a check and a column');
  const width = entriesIn(table[0]);
  const counts = table.map((row) => {
    const own = [...(row.digits?.length === width ? row.digits : numbers(row, `${width} counts of edges`, width))];
    requireWithin(row.line, 'a count of edges', own, 0, MOST_EDGES);
    return own;
  });
  const z = keys.integer('z', 1, MAX_SPARSE_LENGTH);
  if (z === undefined) throw new InputError('a protograph does not show its lifting size: add ,z= with it');
  const most = counts.flat().reduce((a, b) => Math.max(a, b));
  if (most > 1 && z < 2 * most) throw new InputError(`${most} parallel edges need z= of at least ${2 * most}`);
  requireMatrixSize(z * counts.length, z * width);
  requireFewOnes(z * width, z * counts.flat().reduce((a, b) => a + b));
  const seed = keys.integer('seed', 0) ?? 1;
  const uniform = uniforms(seed, 0, 2, PURPOSE_CONSTRUCTION);
  const rows = counts.flatMap((own) => {
    const blocks = own.map((count) => disjointPermutations(count, z, uniform));
    const columnsOf = (i: number) => blocks.flatMap((block, column) => block.map((values) => z * column + values[i]));
    return range(z).map((i) => columnsOf(i).sort((a, b) => a - b));
  });
  const details = [`lifted at random by ${z}, from seed ${seed}`];
  const matrix = { columns: z * width, rows };
  return codeFromMatrix({ ...source, holdsChecks: true }, 'protograph', matrix, { isSparse: true, details });
}
