// What a file that fits no format seems to be, and what to do about it. A hint only words a refusal, and never makes a code.
import { quote } from '../errors.js';
import { isPowerOfTwo } from '../gf2/bits.js';
import { CONVERSION, type CodeFile } from './format.js';
import { ADDRESS_GROUP } from './matrices/recipes.js';
import { areNumberedLists, isCounting, type SheetRow, entriesIn } from './sheet/row.js';
import { changeIn } from './sheet/titles.js';

type Hint = (source: CodeFile) => string | false | undefined;

const isNumeric = ({ words }: SheetRow): boolean => words.length === 0;
const valuesIn = (rows: readonly SheetRow[]): number[] => rows.flatMap(({ values }) => [...values]);
const largestOf = (values: readonly number[]): number => values.reduce((a, b) => Math.max(a, b), -Infinity);

/** A statement or directive of C, C++, Java, Rust, Python or MATLAB, at the start of a line. */
const STATEMENT =
  /^\s*(#\s*(include|define)\b|(static|const|pub|def|function|return|import|u?int\w*|short)\s.*[;{(=:])/m;

/** Numbers, with only separators and brackets around them. */
const TABLE_LINE = /^[\s,;{}[\]()'.-]*\d[\s\d,;{}[\]()'.-]*$/;

/** It goes by the text, as source code may not even be cut into rows. */
export function hintOnSource(text = ''): string | undefined {
  if (!STATEMENT.test(text)) return undefined;
  const lines = text.split(/\r{0,3}\n|\r/);
  const first = lines.findIndex((line) => TABLE_LINE.test(line));
  if (first < 0) return undefined;
  const after = [...lines, ''].findIndex((line, i) => i > first && line.trim() !== '' && !TABLE_LINE.test(line));
  const last = lines.slice(0, after < 0 ? undefined : after).findLastIndex((line) => TABLE_LINE.test(line));
  return `it seems to be source code: copy the table, which is lines ${first + 1} to ${last + 1}, into a file of its own`;
}

const textAfter: Hint = ({ rows, keys }) => {
  const first = rows.findIndex((row) => !isNumeric(row));
  const rest = rows.slice(first);
  // A line with more numbers than words may hold a part of the code.
  const isProse = ({ values, words, text }: SheetRow) =>
    /\p{L}{3}/u.test(text) && values.length <= words.length && !/\d{8}/.test(text) && !changeIn(text, keys);
  const advice = 'if it says nothing of the code, remove it or put # before it';
  return (
    first >= 2 &&
    rest.every(isProse) &&
    `line ${rest[0].line} is text after the matrix, ${quote(rest[0].text.trim())}: ${advice}`
  );
};

const otherBlank: Hint = ({ rows }) => {
  // The first line may be a header.
  const isTable = rows.length > 1 && rows.slice(1).every((row) => entriesIn(row) === Math.max(2, entriesIn(rows[1])));
  const [mark, other] = new Set(valuesIn(rows).filter((value) => value < 0));
  const advice = 'write -1 in its place';
  return (
    isTable && mark < -1 && !other && `it seems to be a base matrix in which ${mark} marks a blank block: ${advice}`
  );
};

const valuesInAlist: Hint = ({ rows }) => {
  const [sizes, most, weights, , first] = rows.map(({ values }) => values);
  const isAlist = first && sizes.length === 2 && most.length === 2 && weights.length === sizes[0];
  const hasValues = isAlist && [weights[0], most[0]].includes(first.length / 2);
  return (
    hasValues &&
    'it seems to be an alist in which a value follows each index, so the code is not binary: expected a binary code'
  );
};

const ranksInTurn: Hint = ({ rows }) => {
  const values = valuesIn(rows);
  const halves = [0, 1].map((half) => values.filter((_, i) => i % 2 === half).sort((a, b) => a - b));
  const arePairs = isPowerOfTwo(values.length) && halves.every(isCounting);
  return (
    arePairs &&
    'it seems to hold pairs of rank and index, one number after the other: put each pair on a line of its own'
  );
};

/** Sizes and titles may stand on so many lines before the checks. */
const MOST_HEADING_LINES = 4;

const numberedRows: Hint = ({ rows }) => {
  const first = rows.slice(0, MOST_HEADING_LINES + 1).find((_, i) => areNumberedLists(rows.slice(i)));
  const advice = 'keep only the columns on those lines, and add ,format=rows';
  return first && `from line ${first.line} on, each line seems to start with its number and its degree: ${advice}`;
};

const compressedColumns: Hint = ({ rows }) => {
  const [height, width, entries, ...rest] = valuesIn(rows);
  function hasStarts(count: number): boolean {
    const areRising = rest.slice(0, count + 1).every((start, i) => i === 0 || start >= rest[i - 1]);
    // The indices follow, and perhaps as many values.
    const hasEntries = [entries, 2 * entries].includes(rest.length - count - 1);
    return entries > 1 && areRising && hasEntries && rest[count] - rest[0] === entries;
  }
  const count = [width, height].find(hasStarts);
  if (count === undefined || rest[0] > 1) return undefined;
  const kind = `it seems to hold compressed sparse ${count === width ? 'columns' : 'rows'}: where each starts, and then the indices`;
  if (largestOf(rest.slice(count + 1 + entries)) <= 1) return `${kind}. ${CONVERSION}`;
  return `${kind}. Its values seem to be shifts: write them as a base matrix, with -1 for a blank block, and add ,z=`;
};

/** Such a table has groups of few degrees, the heaviest first, and far fewer addresses than checks. */
const MOST_DEGREES = 3;

const addressTable: Hint = ({ rows, keys }) => {
  const widths = rows.map(entriesIn);
  const values = valuesIn(rows);
  const hasItsShape = widths.every((width, i) => width > 2 && width <= (widths[i - 1] ?? width));
  const isTable = rows.length > 1 && hasItsShape && new Set(widths).size <= MOST_DEGREES;
  const areAddresses =
    values.every((value) => value >= 0) && largestOf(values) >= Math.max(values.length, ADDRESS_GROUP / 2);
  const advice = `add ,format=addresses${keys.has('n') ? '' : ' and ,n= with the length'}`;
  return (
    isTable && areAddresses && !keys.has('z') && `it seems to be a table of parity addresses, as in DVB-S2: ${advice}`
  );
};

/** These are for files of numbers alone. The most particular come first. */
const OF_NUMBERS: readonly Hint[] = [
  valuesInAlist,
  numberedRows,
  compressedColumns,
  ranksInTurn,
  otherBlank,
  addressTable,
];

export function hintOn(source: CodeFile): string | undefined {
  const hints = source.rows.every(isNumeric) ? OF_NUMBERS : [numberedRows, textAfter];
  return hintOnSource(source.text) ?? (hints.map((hint) => hint(source)).find(Boolean) || undefined);
}

/** What was seen in a file that has no hint. */
export function contentsOf({ rows }: CodeFile): string {
  const values = valuesIn(rows);
  if (values.length === 0) return 'It holds text, and no whole number';
  const span = (list: readonly number[]) =>
    [...new Set([-largestOf(list.map((x) => -x)), largestOf(list)])].join(' to ');
  const lines = rows.length === 1 ? '1 line' : `${rows.length} lines`;
  const worded = rows.find((row) => !isNumeric(row));
  const other = worded ? `, and on line ${worded.line} ${quote(worded.words[0])}` : '';
  return `It holds ${lines} of width ${span(rows.map(entriesIn))}, with the numbers ${span(values)}${other}`;
}
