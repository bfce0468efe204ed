// A line for each check, which lists its columns.
import { MAX_SPARSE_LENGTH } from '../../codes/code.js';
import { InputError } from '../../errors.js';
import { LineError } from '../../text.js';
import type { Format, Reading, CodeFile } from '../format.js';
import {
  areNumberedLists,
  isCounting,
  LARGEST,
  numbers,
  requireDistinct,
  requireWithin,
  type SheetRow,
} from '../sheet/row.js';
import { isPairLike } from './coordinates.js';
import { requireMatrixSize } from './limits.js';
import { codeFromMatrix, MATRIX_KEYS } from './matrix.js';

export const checkLists: Format = {
  name: 'rows',
  title: "a list of each check's columns",
  keys: ['from', 'header', ...MATRIX_KEYS],
  isLoose: true,
  parse,
  resembles: ({ rows }) => rows.length > 1 && rows.every((row) => row.words.length === 0 && row.values.length > 1),
};

/** A column is in this many checks on average at least. With fewer, the file is more likely a damaged list of indices. */
const LEAST_DEGREE = 1.2;

const isRising = (list: readonly number[]): boolean => list.every((value, i) => i === 0 || value > list[i - 1]);

/** Whether 0 only ever pads rising lists to one length. */
function isPadded(rows: readonly SheetRow[]): boolean {
  const isPaddedList = ({ values }: SheetRow) => {
    const list = [...values].filter(Boolean);
    return values.length === rows[0].values.length && !values.subarray(0, list.length).includes(0) && isRising(list);
  };
  return rows.every(isPaddedList);
}

function parse(source: CodeFile): () => Reading {
  const { keys, isForced } = source;
  const header = keys.choice('header', ['yes', 'no']);
  const rows = source.rows.slice(Number(header === 'yes'));
  if (rows.length === 0) throw new InputError('expected the columns of a check on each line');
  for (const row of rows) numbers(row, 'the columns of a check');
  // The numbers of a size may be taken for columns too, so only the other lines tell how far those reach.
  const largest = rows.slice(1).reduce((most, { values }) => values.reduce((a, b) => Math.max(a, b), most), 0);
  const countsFromZero = rows.slice(1).some(({ values }) => values[0] === 0);
  const mayBeSize =
    !header && statedColumns(rows, largest - Number(!countsFromZero)) !== undefined && !isPairLike(rows.slice(-2));
  if (!isForced && !header && areNumberedLists(rows.slice(1)))
    throw new LineError(rows[1].line, 'each line could start with its number and its degree');
  if (mayBeSize && !isForced) return () => askForHeader(rows[0]);
  const hasZero = rows.some(({ values }) => values.includes(0));
  const base = keys.integer('from', 0, 1) ?? Number(!hasZero || isPadded(rows));
  const lists = rows.map(({ line, values }) => {
    const list = base === 1 ? [...values].filter(Boolean) : [...values];
    requireWithin(line, 'a column', list, base, LARGEST);
    requireDistinct(line, 'column', list);
    return list.map((j) => j - base);
  });

  const used = new Set(lists.flat());
  const reached = 1 + [...used].reduce((most, j) => Math.max(most, j), -1);
  const stated = header === 'yes' ? statedColumns(source.rows, reached) : keys.integer('n', 1, MAX_SPARSE_LENGTH);
  if (header === 'yes' && !stated)
    throw new LineError(
      source.rows[0].line,
      `expected the size here, with ${rows.length} rows and at least ${reached} columns`,
    );
  const columns = lists.length > reached ? reached : Math.max(reached, stated ?? 0);
  if (!isForced && !header) requirePlain(rows, lists, reached, stated ? reached : used.size);
  requireMatrixSize(lists.length, columns);
  const details = [
    `counted from ${base}`,
    mayBeSize && `line ${rows[0].line} is taken as a check (add ,header=yes if it is the size)`,
  ];
  return () =>
    codeFromMatrix(
      source,
      'lists of columns',
      { columns, rows: lists.map((list) => list.toSorted((a, b) => a - b)) },
      { details },
    );
}

/** The number of columns, if the first line could give it beside the number of the other lines. */
function statedColumns([first, ...checks]: readonly SheetRow[], least: number): number | undefined {
  // It may be padded as the others are.
  const values = first.values.subarray(0, first.values.findLastIndex((value) => value !== 0) + 1);
  const at = values.indexOf(checks.length);
  if (values.length > 3 || at < 0) return undefined;
  return values.find((value, i) => i !== at && value >= least);
}

function askForHeader({ line }: SheetRow): never {
  throw new LineError(line, 'this line could be the size: add ,header=yes if it is, or ,header=no if it is a check');
}

/** Leaves alone what could as well be another table, or this one with more than columns in it. */
function requirePlain(rows: readonly SheetRow[], lists: number[][], columns: number, used: number): void {
  const [first] = rows;
  const entries = lists.reduce((sum, list) => sum + list.length, 0);
  const short = lists.findIndex((list) => list.length < 2);
  const doubts: [boolean, SheetRow, string][] = [
    [short >= 0, rows[short], 'this check has only one column'],
    [rows.length < 2 || entries < LEAST_DEGREE * columns, first, 'the checks share hardly any columns'],
    [used < columns, first, 'some columns are in no check'],
    [isPairLike(rows) || isPairLike(rows.slice(1).concat(rows[rows.length - 1])), first, 'these could be coordinates'],
    [rows.every(({ values }) => values[0] === values.length - 1), first, 'each line could start with its length'],
    [isCounting(rows.map(({ values }) => values[0])), first, 'each line could start with its number'],
  ];
  const [, row, doubt] = doubts.find(([isSo]) => isSo) ?? [];
  if (row) throw new LineError(row.line, `${doubt}: add ,format=rows only if every number is a column of a check`);
}
