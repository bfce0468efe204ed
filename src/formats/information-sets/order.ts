// Files that put all the bit-channels in order: AFF3CT's .pc, tables of ranks and indices, plain lists, and a number
// for each channel.
import { InputError } from '../../errors.js';
import { isPowerOfTwo, range } from '../../gf2/bits.js';
import { LineError } from '../../text.js';
import { type Format, GLANCE, type CodeFile } from '../format.js';
import { Cursor } from '../sheet/cursor.js';
import {
  isBinary,
  isCounting,
  numbers,
  requireDistinct,
  requireWithin,
  type SheetRow,
  entriesIn,
} from '../sheet/row.js';
import { MOST_ROWS } from '../sheet/sheet.js';
import { codeFromOrder, ORDER_KEYS } from './ordering.js';

/** An order has no index twice. With a few repeats it is still nearer to a damaged order than to anything else. */
const DISTINCT_SHARE = 0.8;

type Part = Pick<SheetRow, 'line' | 'values'>;

/** Every index once, counted from 0. A list that has no 0 but ends at its length counts from 1. */
function permutation(parts: readonly Part[], what: 'index' | 'rank'): number[] {
  const length = parts.reduce((sum, part) => sum + part.values.length, 0);
  requireOrderLength(length, parts.at(-1)?.line ?? 1);
  const all = parts.flatMap((part) => [...part.values]);
  const base = Number(!all.includes(0) && all.includes(length));
  const seen = new Set<number>();
  for (const { line, values } of parts) {
    requireWithin(line, what === 'index' ? 'an index' : 'a rank', values, base, base + length - 1);
    requireDistinct(line, what, values, seen);
  }
  return all.map((value) => value - base);
}

function requireOrderLength(length: number, line: number): void {
  if (length >= 2 && length <= MOST_ROWS && isPowerOfTwo(length)) return;
  const expected = 'expected every index of a code whose length is a power of two';
  throw new LineError(line, `the order ends after ${length} indices: ${expected}`);
}

export const pc: Format = {
  name: 'pc',
  group: 'order',
  title: "AFF3CT's reliability order",
  extension: 'pc',
  keys: ORDER_KEYS,
  parse(source) {
    const cursor = new Cursor(source.rows);
    const [n] = cursor.numbers('the length', 1);
    requireWithin(cursor.line, 'a length', [n], 2, MOST_ROWS);
    const channel = cursor.take('the name of the channel');
    if (channel.words.length === 0) throw new LineError(channel.line, 'expected the name of the channel');
    const noise = cursor.take('the noise level');
    if (noise.values.length + noise.words.length > 2) throw new LineError(noise.line, 'expected the noise level, or *');
    const parts: Part[] = [];
    cursor.list(`the ${n} indices`, n, (values, line) => parts.push({ line, values }));
    cursor.end(`its ${n} indices`);
    const order = permutation(parts, 'index');
    return () => codeFromOrder(source, 'AFF3CT reliability order', order, { convention: 'first' });
  },
  resembles: ({ rows: [first, second] }) =>
    first?.values.length === 1 && !isBinary(first) && /^\p{L}/u.test(second?.words[0] ?? ''),
};

/** Whether the heading of a table puts the index before the rank. */
const isIndexFirst = ({ remarks }: CodeFile): boolean =>
  remarks.some(
    (remark) =>
      /(index|idx|channel).*[,;\s]"?(rank|reliab)/i.test(remark) && remark.split(/[,;\s]+/).filter(Boolean).length <= 3,
  );

/** Sionna's CSV has one pair of columns, and the table of TS 38.212 has several side by side. */
export const rankTable: Format = {
  name: 'ranks',
  group: 'order',
  title: 'a table of ranks and indices',
  keys: ORDER_KEYS,
  parse(source) {
    const { rows } = source;
    const width = Math.max(2, 2 * Math.floor((rows[0]?.values.length ?? 0) / 2));
    const column = (c: number) =>
      rows.map((row) => ({ line: row.line, values: numbers(row, 'a rank and an index', width).subarray(c, c + 1) }));
    const columns = (first: number) => range(width / 2).flatMap((pair) => column(2 * pair + first));
    if (!source.isForced && rows.every(isBinary)) throw new InputError('expected ranks and indices');
    const swapped = Number(isIndexFirst(source));
    const ranks = permutation(columns(swapped), 'rank');
    if (width > 2 && !isCounting(ranks))
      throw new LineError(rows[0].line, 'expected the ranks to count up, down each column');
    const order: number[] = [];
    permutation(columns(1 - swapped), 'index').forEach((index, row) => {
      order[ranks[row]] = index;
    });
    // Under a plain count and no heading, the second column may as well give each channel's rank.
    const mayBeRanks = isCounting(ranks) && !swapped && width === 2;
    return () => codeFromOrder(source, 'table of ranks and indices', order, { convention: 'last', mayBeRanks });
  },
  resembles({ rows }) {
    const sample = rows.slice(0, GLANCE.rows);
    return (
      sample.length === GLANCE.rows &&
      sample.every((row) => row.values.length === 2) &&
      isCounting(sample.map((row) => row.values[0]))
    );
  },
};

export const orderList: Format = {
  name: 'order',
  title: 'a reliability order',
  keys: ORDER_KEYS,
  parse(source) {
    const { rows, keys, isForced } = source;
    const parts = rows.map((row) => ({ line: row.line, values: numbers(row, 'indices') }));
    const rest = parts.slice(1).reduce((sum, part) => sum + part.values.length, 0);
    const hasLength = parts[0]?.values.length === 1 && parts[0].values[0] === rest && isPowerOfTwo(rest);
    const order = permutation(parts.slice(Number(hasLength)), 'index');
    // A longer n means that these are only some of the indices.
    const isPart = (keys.integer('n', 2) ?? 0) > order.length;
    if (!isForced && (isPart || rows.every(isBinary)))
      throw new InputError(`expected an order, and one of at least n indices`);
    return () => codeFromOrder(source, 'reliability order', order, { mayBeRanks: true });
  },
  resembles({ rows }) {
    const values = rows.slice(0, GLANCE.values).flatMap((row) => [...row.values.subarray(0, GLANCE.values)]);
    return new Set(values).size > DISTINCT_SHARE * values.length;
  },
};

const hasFractions = (rows: readonly SheetRow[]): boolean =>
  rows.some((row) => row.words.some((word) => Number.isFinite(Number(word || NaN))));

function fractionsIn({ text, line }: SheetRow): number[] {
  const values = (text.match(/[^\s,;"]+/g) ?? []).map(Number);
  if (values.every(Number.isFinite)) return values;
  throw new LineError(line, 'expected a number for each bit-channel');
}

/** Whether each line is a channel and then its value. */
const isTable = (rows: readonly SheetRow[]): boolean =>
  rows.length > 2 && rows.every((row) => entriesIn(row) === 2 && /^\s*"?\d+"?[\s,;]/.test(row.text));

function valuesByChannel(rows: readonly SheetRow[]): number[] {
  const channels = rows.map(({ line, values }) => ({ line, values: values.subarray(0, 1) }));
  const values: number[] = [];
  permutation(channels, 'index').forEach((channel, at) => {
    values[channel] = fractionsIn(rows[at])[1];
  });
  return values;
}

/** Such as error rates, Bhattacharyya parameters or mean LLRs. */
export const reliabilities: Format = {
  name: 'reliabilities',
  group: 'order',
  title: 'a number for each bit-channel',
  keys: ORDER_KEYS,
  isLoose: true,
  parse(source) {
    const { rows } = source;
    if (!reliabilities.resembles(source))
      throw new InputError('expected a fraction for each bit-channel, in one row or column');
    const values = isTable(rows) ? valuesByChannel(rows) : rows.flatMap(fractionsIn);
    requireOrderLength(values.length, rows[rows.length - 1].line);
    const order = range(values.length).sort((a, b) => values[a] - values[b]);
    return () => codeFromOrder(source, 'reliabilities', order, { values });
  },
  resembles({ rows, isBracketed }) {
    const isVector =
      rows.length === 1 || isBracketed || rows.every((row) => row.values.length + row.words.length === 1);
    return rows.length > 0 && (isVector || isTable(rows)) && hasFractions(rows) && !rows.some((row) => row.digits);
  },
};
