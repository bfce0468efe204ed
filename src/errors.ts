import { closestMatch } from 'leven';

/** A fault in what the user gave. The message names the cause and, where it can, what to give instead. */
export class InputError extends Error {
  override name = 'InputError';
}

/** Takes a remark for the user that is neither a result nor a fault. */
export type Notify = (note: string) => void;

/** Passes on each note only the first time. */
export function eachNoteOnce(onNote?: Notify): Notify {
  const noted = new Set<string>();
  return (note) => {
    if (!noted.has(note)) onNote?.(note);
    noted.add(note);
  };
}

export const messageOf = (error: unknown): string => (error instanceof Error ? error.message : String(error));

/** A message of several lines, such as a compiler's, as one line with all its words. */
export const oneLine = (text: string): string => text.trim().replace(/\s*\n\s*/g, ' ');

/** Text with its control characters replaced, so that it stays on one line and cannot steer a terminal. */
export const printable = (text: string): string => text.replace(/[\p{Cc}\u2028\u2029\ufffe\uffff]/gu, '\ufffd');

/** Enough to know a word or a line by, in a message that must stay one line. */
const LONGEST_QUOTATION = 40;

/** A short quotation of the user's text, for a message. */
export function quote(text: string): string {
  const shown = text.length > LONGEST_QUOTATION ? `${text.slice(0, LONGEST_QUOTATION)}…` : text;
  return `"${printable(shown)}"`;
}

/** "a, b or c" */
export function alternatives(items: readonly (string | number)[]): string {
  return items.length < 2 ? items.join('') : `${items.slice(0, -1).join(', ')} or ${items.at(-1)}`;
}

export function requireInteger(what: string, value: unknown, least: number, most = Number.MAX_SAFE_INTEGER): number {
  if (typeof value === 'number' && Number.isInteger(value) && value >= least && value <= most) return value;
  const top = most === Number.MAX_SAFE_INTEGER ? '2^53 - 1' : most;
  if (value === undefined) throw new InputError(`${what} is missing: expected a whole number from ${least} to ${top}`);
  const found = typeof value === 'number' ? value : quote(String(value));
  throw new InputError(`${what} must be a whole number from ${least} to ${top}, not ${found}`);
}

/** Passes a value that was not given. */
export function requireNumber(what: string, value: unknown, isValid: (x: number) => boolean, expected: string): void {
  if (value === undefined || (typeof value === 'number' && isValid(value))) return;
  throw new InputError(`${what} must be ${expected}, not ${typeof value === 'number' ? value : quote(String(value))}`);
}

/** With more slips than this, a guess is more often wrong than right. */
const MOST_SLIPS = 2;

/** The candidate that `word` may be a slip of the keyboard for. */
export function closest(word: string, candidates: readonly string[]): string | undefined {
  return closestMatch(word.slice(0, LONGEST_QUOTATION), candidates, { maxDistance: MOST_SLIPS });
}
