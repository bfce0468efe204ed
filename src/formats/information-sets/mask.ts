// One value for each bit of u, in binary or in hexadecimal. Files tend to mean 1 for information, and AFF3CT's API
// means 1 for frozen.
import { MAX_LENGTH } from '../../codes/code.js';
import { InputError } from '../../errors.js';
import { isPowerOfTwo, range } from '../../gf2/bits.js';
import { LineError } from '../../text.js';
import type { Format, Reading, CodeFile } from '../format.js';
import { rolesNamed } from '../matrices/role.js';
import { type BitRow, bitRows, isMostlyBits } from '../sheet/bits.js';
import { entriesIn } from '../sheet/row.js';
import { CLEAR_TREND, trend, violations } from './evidence.js';
import { codeFromInformation, SET_KEYS } from './to-code.js';

const KEYS = ['ones', 'n', 'k', 'row', 'crc', ...SET_KEYS];

/** The shortest row that can be told to be a mask by its looks. */
const LEAST_TELLING_LENGTH = 16;

const isCalledMask = ({ fileName, remarks }: CodeFile): boolean =>
  /mask|frozen/i.test([fileName, ...remarks].join(' '));
const isCalledMatrix = (source: CodeFile): boolean => source.keys.has('as') || rolesNamed(source).length > 0;

export const mask: Format = {
  name: 'mask',
  title: 'a mask',
  keys: KEYS,
  parse(source) {
    const rows = bitRows(source);
    if (!source.isForced && !isMask(source, rows)) throw new InputError('expected one row or column');
    return parseBits(
      source,
      rows.map((row) => [...row.bits]),
      rows[rows.length - 1].line,
    );
  },
  resembles(source) {
    const { rows, keys } = source;
    const isVector = rows.every((row) => entriesIn(row) === 1) || (rows.length === 1 && isCalledMask(source));
    return isMostlyBits(source) && (keys.has('ones') || (isVector && !isCalledMatrix(source)));
  },
};

/** Whether rows of bits are a mask, and so are no matrix. */
export function isMask(source: CodeFile, rows: readonly BitRow[]): boolean {
  if (source.keys.has('ones') || source.keys.has('row')) return true;
  if (isCalledMatrix(source)) return false;
  const widths = rows.map((row) => row.bits.length);
  if (rows.length === 1) return isPowerOfTwo(widths[0]) || isCalledMask(source);
  if (widths.every((width) => width === 1)) return true;
  // NumPy wraps a long vector within its brackets, so that the last line is shorter than the rest.
  const last = widths[widths.length - 1];
  const isWrapped = last < widths[0] && widths.slice(0, -1).every((width) => width === widths[0]);
  const joined = isWrapped && source.isBracketed ? rows.flatMap((row) => [...row.bits]) : [];
  return looksLikeMask(joined);
}

function looksLikeMask(bits: readonly number[]): boolean {
  const { length } = bits;
  if (length < LEAST_TELLING_LENGTH || length > MAX_LENGTH || !isPowerOfTwo(length)) return false;
  return (bits[length - 1] - bits[0]) * trend(bits) >= CLEAR_TREND;
}

/** A designed mask seldom freezes a channel while it uses a surely worse one: for this share of its bits at most. */
const MOST_VIOLATIONS = 1 / 32;

function nearlyObeysOrder(bits: readonly number[]): boolean {
  const merits = bits.map((bit) => Number(bit !== bits[0]));
  return violations(merits).ofOnes <= MOST_VIOLATIONS * bits.length;
}

/** Refuses rows of bits that are more likely several masks, or one mask on several lines, than a matrix. */
export function requireNoMasks(source: CodeFile, rows: readonly BitRow[]): void {
  if (rows.length < 2) return;
  const each = (test: (bits: number[]) => boolean) => rows.every((row) => test([...row.bits]));
  // The rows of a Reed-Muller code look like masks too, but each has a power of two of ones.
  const hasRowWeight = (bits: number[]) => isPowerOfTwo(bits.filter(Boolean).length);
  const isAlike = (bits: number[]) => looksLikeMask(bits) && bits[0] === rows[0].bits[0];
  const areMasks = each(isAlike) && !each((bits) => hasRowWeight(bits) && isProductOfDigits(bits));
  const fitsOne = rows.length * rows[0].bits.length <= MAX_LENGTH;
  const joined = fitsOne ? rows.flatMap((row) => [...row.bits]) : [];
  const mayBeOne = looksLikeMask(joined);
  const isOne = (mayBeOne && nearlyObeysOrder(joined)) || (fitsOne && isCalledMask(source));
  const ones = rows[0].bits[0] === 0 ? 'information' : 'frozen';
  if (!areMasks && !isOne) {
    if (mayBeOne) source.keys.note(`if it is one mask on several lines, add ,ones=${ones}`);
    return;
  }
  const choices = [
    isOne && `,ones=${ones} for one mask over all the lines`,
    (areMasks || isCalledMask(source)) && ',row=0 for the first mask',
    ',as=parity for a matrix',
  ];
  const found = areMasks && !isOne ? `${rows.length} masks` : 'a mask on several lines';
  throw new InputError(`this seems to be ${found}, and no matrix: add ${choices.filter(Boolean).join(', or ')}`);
}

/** Whether the ones are at exactly the indices that have certain digits set. */
function isProductOfDigits(bits: readonly number[]): boolean {
  const first = bits.indexOf(1);
  return bits.every((bit, i) => bit === Number((i & first) === first));
}

const HEX_LINE = /^\s*(?:[A-Za-z_][\w ]{0,40}?\s*[=:]\s*)?["']?((?:0x)?[0-9a-f][0-9a-fx\s,]*)["']?;?\s*$/i;

export const isHexLine = ({ text }: { text: string }): boolean => text.length <= 2 * MAX_LENGTH && HEX_LINE.test(text);

/** The groups of hexadecimal digits that a file ends with, and the line of the last. */
function hexGroups({ titles, rows }: CodeFile): { groups: string[]; line: number } {
  const lines = [...titles, ...rows];
  const groupsIn = ({ text }: { text: string }) => HEX_LINE.exec(text)?.[1].match(/[^\s,]+/g);
  const first = 1 + lines.findLastIndex((line) => !isHexLine(line));
  const groups = first > titles.length ? [] : lines.slice(first).flatMap((line) => groupsIn(line) ?? []);
  return { groups, line: lines[lines.length - 1].line };
}

/** Decimal numbers and words must not pass for hexadecimal. */
function isPlainlyHex(groups: readonly string[]): boolean {
  const all = groups.join('');
  if (groups.length === 0 || groups.some((group) => group.length !== groups[0].length)) return false;
  return (
    /^0x/i.test(all) ||
    (/\d/.test(all) && /[a-f]/i.test(all)) ||
    (groups.length === 1 && all.length >= 4 && /[2-9]/.test(all))
  );
}

export const hexMask: Format = {
  name: 'hex',
  group: 'mask',
  title: 'a mask in hexadecimal',
  keys: KEYS,
  isLoose: true,
  parse(source) {
    const { groups, line } = hexGroups(source);
    const digits = groups.map((group) => group.replace(/^0x/i, ''));
    const isHex = digits.length > 0 && digits.every((group) => /^[0-9a-f]+$/i.test(group));
    if (!isHex || !(source.isForced || isPlainlyHex(groups))) throw new LineError(line, 'expected hexadecimal digits');
    // The first digit holds bits 0 to 3, from its top down.
    const bitsOf = (digit: string) => [...parseInt(digit, 16).toString(2).padStart(4, '0')].map(Number);
    const rows = digits.map((group) => [...group].flatMap(bitsOf));
    const finish = parseBits(source, rows, line);
    const areSeveral = rows.length > 1 && rows.every(looksLikeMask) && !looksLikeMask(rows.flat());
    if (!areSeveral || source.keys.has('row') || source.keys.has('ones')) return finish;
    throw new LineError(line, `this seems to be ${rows.length} masks: add ,row=0 for the first`);
  },
  resembles: (source) => isPlainlyHex(hexGroups(source).groups),
};

function parseBits(source: CodeFile, rows: readonly number[][], lastLine: number): () => Reading {
  const chosen = source.keys.integer('row', 0, rows.length - 1);
  const bits = chosen === undefined ? rows.flat() : rows[chosen];
  const n = bits.length;
  if (n < 2 || n > MAX_LENGTH || !isPowerOfTwo(n))
    throw new LineError(lastLine, `the mask ends after ${n} values: expected a power of two, from 2 to ${MAX_LENGTH}`);
  return () => codeFromMask(source, bits);
}

function codeFromMask(source: CodeFile, bits: readonly number[]): Reading {
  const { keys } = source;
  const n = bits.length;
  // In any sensible code the last bit carries information and the first does not.
  const evident = bits[n - 1] === 1 ? 'information' : 'frozen';
  const ones = keys.choice('ones', ['information', 'frozen']) ?? (bits[0] === bits[n - 1] ? undefined : evident);
  if (!ones) {
    const choices = 'add ,ones=information or ,ones=frozen for a mask, or ,as=parity for one check';
    throw new InputError(`its first and last values are equal, so what a 1 means is unclear: ${choices}`);
  }
  const information = range(n).filter((i) => bits[i] === Number(ones === 'information'));
  const oddity = ones !== evident && 'although that freezes the most reliable bit';
  if (!keys.has('crc')) keys.requireAgreement(`the mask with ones=${ones}`, { n, k: information.length });
  const reading = codeFromInformation(source, 'mask', n, information, `1 = ${ones}`, oddity);
  if (keys.has('crc')) keys.requireAgreement('the mask less its CRC', { n, k: reading.code.k });
  return reading;
}
