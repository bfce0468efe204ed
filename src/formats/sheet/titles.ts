// The lines before a file's numbers. One that holds data must never be passed over.
import { MAX_SPARSE_LENGTH } from '../../codes/code.js';
import type { Keys } from '../../codes/keys.js';
import { quote } from '../../errors.js';
import { LineError } from '../../text.js';
import { readRow, type SheetRow, entriesIn } from './row.js';

export interface Title {
  line: number;
  text: string;
}

/** What a slip of the keyboard, or a missing value, leaves in a row of numbers. */
const SLIP = /^([-+.\d]+(e[-+]?\d+)?|[01]{2,}.?[01]{2,}|nan|inf|n\/?a|null|none)$/i;

/** A number with something else in it, as in 1O or 3?, or a letter that looks like a digit. */
const BROKEN_NUMBER = /^[^\p{L}]*\p{N}(?![x×]\d|[a-z]{2})|^[OoIl]\d*$/u;

/** Digits of another width or script, or characters that take no room. */
const UNREADABLE = /(?![0-9])\p{Nd}|\p{Cf}/u;

/** A title may hold this many numbers, such as n, k and d, and more only if it has this many letters. */
const NUMBERS_IN_TITLE = 3;
const LETTERS_IN_TITLE = 6;

/** A little more than the longest row of bits, which bounds the time that a pattern takes. */
const LONGEST_RUN = 9000;

/** Whether a row is text, with perhaps a few numbers. A first row of data with a slip in it is not. */
export function isTitle({ values, words, digits }: SheetRow): boolean {
  const text = words.filter((word) => word !== '');
  if (digits || text.every((word) => SUM_OF_SHIFTS.test(word))) return false;
  if (text.every((word) => SLIP.test(word.slice(0, LONGEST_RUN))) && /\w/.test(text.join(''))) return false;
  const isMostlyBits = values.length > 1 && values.length >= text.length && values.every((x) => x === 0 || x === 1);
  if (isMostlyBits) return false;
  const hasWord = text.some((word) => /\p{L}{2}/u.test(word));
  const isBroken = (word: string) =>
    values.length > 0 ? BROKEN_NUMBER.test(word.slice(0, LONGEST_RUN)) : UNREADABLE.test(word) && !/\p{L}/u.test(word);
  if (!hasWord && text.every(isBroken)) return false;
  return (
    values.length <= Math.max(hasWord ? NUMBERS_IN_TITLE : 0, text.length) || text.join('').length >= LETTERS_IN_TITLE
  );
}

/** A name and then nothing but numbers, as in `H = 1101100` or `frozen: 0 1 2`. */
export function labelled({ line, text }: Title): { label: string; row: SheetRow } | undefined {
  const [start, label] =
    /^\s*([A-Za-z_][\w ]{0,40}?)\s*(?::?=|:)\s*/.exec(text) ?? /^\s*([A-Za-z_]\w{0,40})[\s,;]+/.exec(text) ?? [];
  if (!start) return undefined;
  const row = readRow(text.slice(start.length), line);
  return entriesIn(row) > 0 && (row.digits || row.words.length === 0) ? { label, row } : undefined;
}

/** The numbers with which a title ends. */
function lastNumbers({ line, text }: Title): SheetRow {
  let start = text.length;
  while (start > 0 && /[-\d\s,;.]/.test(text[start - 1])) start--;
  // Digits that end a word are part of it.
  return readRow(text.slice(start).replace(start > 0 && /\p{L}/u.test(text[start - 1]) ? /^\d+/ : /^/, ''), line);
}

/** Words for what changes a code, each with the key that says the same. */
/** One block of a base matrix, such as 3&10. */
const SUM_OF_SHIFTS = /^\d{1,9}(&\d{1,9}){1,99}$/;

const CHANGES = { punct: 'puncture', shorten: 'shorten', crc: 'crc', dynamic: 'dynamic' };

/** Whether a title, a comment or a field's name speaks of a change to the code, and whether a key has made it. */
export function changeIn(text: string, keys: Keys): 'made' | 'not made' | undefined {
  const named = Object.entries(CHANGES).filter(([word]) => text.toLowerCase().includes(word));
  if (named.length === 0) return undefined;
  return named.every(([, key]) => keys.has(key)) ? 'made' : 'not made';
}

/** Such a word with nothing but numbers after it, as in `puncture: 7`. Those are no sizes, whatever they equal. */
const SETTING = /(punct|shorten|crc|dynamic)[a-z_]{0,20}[\s:=[][\s\d:=,[\]]{0,200}$/i;

/** Numbers that stand by themselves. Digits within a word, as in c0 or 2nd, are a name. So is GF(2). */
const NUMBER = /(?<![\p{L}\d_.]|GF\()\d+(\.\d+)?(?![\p{L}\d])/gu;

/** Fewer bits than this, side by side, are more likely a number such as 1000. */
const LEAST_BITS_IN_RUN = 8;

/** The key that says what a title does, so that making it a comment loses nothing. */
function keyFor({ text }: Title): string {
  if (/punct/i.test(text)) return ' Give punctured positions with ,puncture=.';
  if (/shorten/i.test(text)) return ' Give shortened positions with ,shorten=.';
  if (!/crc/i.test(text)) return '';
  const bits = /(?<!\w)[01][01\s,]{1,130}$/.exec(text.trim().slice(-LONGEST_RUN))?.[0].replace(/[\s,]/g, '');
  if (!bits) return ' Give the CRC with ,crc=.';
  const [whole, longer] = [bits, `1${bits}`].map((digits) => BigInt(`0b${digits}`).toString(16));
  const otherwise = bits.startsWith('1') ? `, or ,crc=0x${whole} if they do not` : '';
  return ` Give the CRC with ,crc=0x${longer} if these bits leave out its leading 1${otherwise}.`;
}

/** Positions that a line says are punctured, where `puncture=` gives others. */
export function noteOtherPuncturing(texts: readonly string[], keys: Keys): void {
  const line = keys.has('puncture') && texts.find((text) => /punct/i.test(text) && SETTING.test(text));
  if (!line) return;
  const own = line.slice(line.search(/punct/i)).match(/\d+/g)?.map(Number) ?? [];
  const given = new Set(keys.positions('puncture', MAX_SPARSE_LENGTH));
  if (own.length === given.size && own.every((position) => given.has(position))) return;
  keys.note(`${quote(line.trim())} differs from puncture=, which counts from 0 and is used in its place`);
}

/** Whether a title has data in it: a list, a row of the file, or a run of bits. */
function holdsData(title: Title, unused: readonly string[], width: number): boolean {
  const ending = lastNumbers(title);
  // Of n, k and d, only the last is unused.
  const isList = ending.values.length >= NUMBERS_IN_TITLE && unused.length > 1;
  const isRow = width > 1 && entriesIn(ending) === width && (width > 2 || !ending.text.includes(','));
  return isList || isRow || unused.some((number) => number.length >= LEAST_BITS_IN_RUN && /^[01]+$/.test(number));
}

/**
 * Sees to it that no number before the rows is passed over in silence. The code that was read has these `sizes`,
 * which a title may repeat. Data is refused, and any other number gets a note. `mayLoseRow` is set for a format
 * that would not notice if its first row were taken for a title.
 */
export function accountForTitles(
  { titles, rows, remarks, keys }: { titles: Title[]; rows: SheetRow[]; remarks: string[]; keys: Keys },
  sizes: readonly number[],
  mayLoseRow: boolean,
): void {
  function unusedIn(text: string): string[] {
    const stated = SETTING.test(text) ? [] : sizes.map(String);
    return (text.match(NUMBER) ?? []).filter((each) => !stated.includes(each));
  }
  const isChange = (text: string) => changeIn(text, keys) === 'not made' && unusedIn(text).some(Number);
  const doubtful = titles.filter(({ text }) => changeIn(text, keys) !== 'made' && unusedIn(text).length > 0);
  const width = mayLoseRow && rows.length > 0 ? entriesIn(rows[0]) : 0;

  for (const title of doubtful) {
    if (!isChange(title.text) && !holdsData(title, unusedIn(title.text), width)) continue;
    const start = rows.length > 0 ? `, but the code would be read from line ${rows[0].line} on` : '';
    const isLonger = entriesIn(lastNumbers(title)) >= (rows.length > 0 ? entriesIn(rows[0]) : 0);
    const advice = isChange(title.text)
      ? `${keyFor(title)} Then make this line a comment with #`
      : ` Keep only the code in the file: ${isLonger ? 'take the text off its lines, and ' : ''}make other lines comments with #`;
    throw new LineError(title.line, `${quote(title.text.trim())} has both text and data${start}.${advice}`);
  }
  if (doubtful.length > 0) keys.note(`line ${doubtful[0].line} is taken as a title, so its numbers are not used`);
  noteOtherPuncturing(remarks, keys);
  const comment = remarks.find((remark) => /^[#%!/]/.test(remark) && isChange(remark));
  if (comment) keys.note(`the comment ${quote(comment.trim())} is not acted on`);
}
