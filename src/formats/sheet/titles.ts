// The lines before a file's numbers. One that holds data must never be passed over.
import { LineError } from '../text.js';
import { readRow, type Row, widthOf } from './row.js';

export interface Title {
  line: number;
  text: string;
}

/** What a slip of the keyboard, or a missing value, leaves in a row of numbers. */
const SLIP = /^([-+.\d]+(e[-+]?\d+)?|[01]{2,}.?[01]{2,}|nan|inf|n\/?a|null|none)$/i;

/** A title may hold this many numbers, such as n, k and d, and more only if it has this many letters. */
const NUMBERS_IN_TITLE = 3;
const LETTERS_IN_TITLE = 6;

/** A little more than the longest row of bits, which bounds the time that a pattern takes. */
const LONGEST_RUN = 9000;

/** Whether a row is text, with perhaps a few numbers. A first row of data with a slip in it is not. */
export function isTitle({ values, words, digits }: Row): boolean {
  const text = words.filter((word) => word !== '');
  if (digits || text.length === 0) return false;
  if (text.every((word) => SLIP.test(word.slice(0, LONGEST_RUN))) && /\w/.test(text.join(''))) return false;
  const isMostlyBits = values.length > 1 && values.length >= text.length && values.every((x) => x === 0 || x === 1);
  if (isMostlyBits) return false;
  const hasWord = text.some((word) => /\p{L}{2}/u.test(word));
  return (
    values.length <= Math.max(hasWord ? NUMBERS_IN_TITLE : 0, text.length) || text.join('').length >= LETTERS_IN_TITLE
  );
}

/** A name and then nothing but numbers, as in `H = 1101100` or `frozen: 0 1 2`. */
export function labelled({ line, text }: Title): { label: string; row: Row } | undefined {
  const [start, label] =
    /^\s*([A-Za-z_][\w ]{0,40}?)\s*(?::?=|:)\s*/.exec(text) ?? /^\s*([A-Za-z_]\w{0,40})[\s,;]+/.exec(text) ?? [];
  if (!start) return undefined;
  const row = readRow(text.slice(start.length), line);
  return widthOf(row) > 0 && (row.digits || row.words.length === 0) ? { label, row } : undefined;
}

/** The numbers with which a title ends. */
function lastNumbers({ line, text }: Title): Row {
  let start = text.length;
  while (start > 0 && /[-\d\s,;.]/.test(text[start - 1])) start--;
  // Digits that end a word are part of it.
  return readRow(text.slice(start).replace(start > 0 && /\p{L}/u.test(text[start - 1]) ? /^\d+/ : /^/, ''), line);
}

/** For a format that would not notice a lost row: refuses a title that ends in what could be one. */
export function requireNoData(titles: readonly Title[], couldBeRow: (row: Row) => boolean): void {
  const suspect = titles.find((title) => couldBeRow(lastNumbers(title)));
  if (!suspect) return;
  throw new LineError(suspect.line, 'this line has both text and data: remove the text, or make it a comment with #');
}
