// One row of a file: the numbers on it, however they are spelled and separated.
import { quote } from '../../errors.js';
import { LineError } from '../../text.js';

export interface SheetRow {
  line: number;
  /** Its whole numbers. */
  values: Int32Array;
  /** Whatever else it holds. An empty cell between two others is an empty word. */
  words: string[];
  /** If it holds only the digits 0 and 1 and some stand side by side: those digits. */
  digits?: Int32Array;
  /** The row as it was written, with its own line ends. */
  text: string;
  /** Whether a blank line stands between it and the row before. */
  followsGap?: boolean;
}

/** How many entries a row has, if digits side by side are taken as bits. */
export const entriesIn = ({ values, words, digits }: SheetRow): number =>
  digits?.length ?? values.length + words.length;

export const isBinary = ({ values, words, digits }: SheetRow): boolean =>
  digits !== undefined || (words.length === 0 && values.every((value) => value === 0 || value === 1));

/** Whether these are 0, 1, 2, … or 1, 2, 3, …, and go beyond what bits could be. */
export function isCounting(values: ArrayLike<number>): boolean {
  const first = values[0];
  const isInStep = Array.from(values).every((value, i) => value === first + i);
  return (first === 0 || first === 1) && values[values.length - 1] > 1 && isInStep;
}

/** Whether each row starts with its number, and then says how many more values it has. */
export function areNumberedLists(rows: readonly SheetRow[]): boolean {
  const hasDegree = ({ values, words }: SheetRow) => words.length === 0 && values[1] === values.length - 2;
  return rows.every(hasDegree) && isCounting(rows.map(({ values }) => values[0]));
}

/** More than any line of a supported file needs. */
const MOST_VALUES = 2 ** 21;
export const LARGEST = 2 ** 31 - 1;

const [SPACE, COMMA, SEMICOLON, ZERO, ONE] = [...' ,;01'].map((character) => character.charCodeAt(0));

/** For each ASCII code, whether it separates numbers. Large files make this the innermost test, so it is a table. */
const SEPARATES = Array.from({ length: 128 }, (_, c) => c <= SPACE || `,;|"'()`.includes(String.fromCharCode(c)));

const isSeparator = (c: number): boolean => SEPARATES[c] ?? /\s/.test(String.fromCharCode(c));

/** Patterns look no further than this into a number, so that a huge one cannot make them slow. */
const LONGEST_NUMBER = 100;

/** A spreadsheet that writes 1,0 for 1 separates its cells by something else. */
function hasDecimalCommas(text: string): boolean {
  const decimal = /^"?-?\d+,0+(e[+-]?\d+)?"?$/i;
  if (!/^\s*"?-?\d+,0+(e[+-]?\d+)?"?[;\s",]+-?\d+,0/i.test(text.slice(0, LONGEST_NUMBER))) return false;
  const cells = text.split(/[;\s]+|(?<="),(?=")/).filter(Boolean);
  return cells.length > 1 && cells.every((cell) => decimal.test(cell));
}

/** So it does in a line such as `3;0,25`. */
const INDEX_AND_FRACTION = /^(\d{1,5}[;\t]\d{1,9}),(?=\d{1,40}(e[+-]?\d+)?\s*$)/i;

function valueOf(token: string): number {
  if (/^(true|false)$/i.test(token)) return Number(token.toLowerCase() === 'true');
  const plain = token.replace('\u2212', '-');
  return /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i.test(plain.slice(0, LONGEST_NUMBER)) ? Number(plain) : NaN;
}

/** So many digits are below LARGEST. */
const SAFE_DIGITS = 9;

/** The number here, if it is plain digits that could not be a run of bits. A long alist has half a million such. */
function indexIn(text: string, start: number, end: number): number | undefined {
  if (end - start > SAFE_DIGITS) return undefined;
  let value = 0;
  let isBits = true;
  for (let at = start; at < end; at++) {
    const digit = text.charCodeAt(at) - ZERO;
    if (digit < 0 || digit > 9) return undefined;
    value = 10 * value + digit;
    isBits &&= digit < 2;
  }
  return isBits ? undefined : value;
}

/** Large matrices spell only a few numbers, each of them many times. So the first few are remembered. */
const MOST_SPELLINGS = 16;

export function readRow(given: string, line: number): SheetRow {
  const text = hasDecimalCommas(given) ? given.replace(/(\d),0/g, '$1.0') : given.replace(INDEX_AND_FRACTION, '$1.');
  const values: number[] = [];
  const words: string[] = [];
  let spelled: Map<string, number> | undefined;
  let isAllBits = true;
  let isRun = false;
  for (let at = 0, commas = 0; at < text.length;) {
    const start = at;
    const first = text.charCodeAt(start);
    at++;
    if (isSeparator(first)) {
      commas += Number(first === COMMA || first === SEMICOLON);
      continue;
    }
    if (commas > 1 && values.length > 0) words.push('');
    commas = 0;
    while (at < text.length && !isSeparator(text.charCodeAt(at))) at++;
    if (values.length + words.length > MOST_VALUES)
      throw new LineError(line, 'this line is too long for any supported code');
    if (at === start + 1 && (first === ZERO || first === ONE)) {
      values.push(first - ZERO);
      continue;
    }
    const index = indexIn(text, start, at);
    if (index !== undefined) {
      values.push(index);
      isAllBits = false;
      continue;
    }
    const token = text.slice(start, at);
    spelled ??= new Map();
    const value = spelled.get(token) ?? valueOf(token);
    if (spelled.size < MOST_SPELLINGS) spelled.set(token, value);
    if (isAllBits && /^[01]+$/.test(token)) isRun = true;
    else isAllBits = false;
    if (Number.isInteger(value) && Math.abs(value) <= LARGEST) values.push(value);
    else words.push(token);
  }
  const row = { line, values: new Int32Array(values), words, text };
  if (!isAllBits || !isRun || words.includes('') || text.length > MOST_VALUES) return row;
  return { ...row, digits: Int32Array.from(text.replace(/[^01]/g, ''), Number) };
}

/** The row's numbers. `expected` says what they should be, and `count` how many. */
export function numbers({ line, values, words }: SheetRow, expected: string, count?: number): Int32Array {
  if (words.length > 0) {
    const found = words[0] === '' ? 'an empty cell' : quote(words[0]);
    throw new LineError(
      line,
      `expected ${expected}, but found ${found}${/^\d+$/.test(words[0]) ? ', which is too large' : ''}`,
    );
  }
  if (count !== undefined && values.length !== count) {
    throw new LineError(
      line,
      `expected ${expected}, but found ${values.length} ${values.length === 1 ? 'number' : 'numbers'}`,
    );
  }
  return values;
}

export function requireWithin(line: number, what: string, values: Iterable<number>, least: number, most: number): void {
  for (const value of values) {
    if (value < least || value > most)
      throw new LineError(line, `expected ${what} from ${least} to ${most}, but found ${value}`);
  }
}

export function requireDistinct(line: number, what: string, values: Iterable<number>, seen = new Set<number>()): void {
  for (const value of values) {
    if (seen.has(value)) throw new LineError(line, `expected each ${what} once, but ${value} comes again`);
    seen.add(value);
  }
}
