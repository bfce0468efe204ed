// Programs in plain JavaScript have no compiler to catch a wrong argument, so the exported functions look for themselves.
import leven from 'leven';
import { InputError, quote } from '../errors.js';
import { isRecord } from '../text.js';

/** A value in words, for a message. */
export function described(value: unknown): string {
  if (typeof value === 'string') return `the text ${quote(value)}`;
  if (value instanceof Promise) return 'a promise (await it first)';
  if (Array.isArray(value)) return 'a list';
  if (typeof value === 'function') return 'a function';
  if (typeof value === 'bigint') return `the BigInt ${value}`;
  return typeof value === 'object' && value !== null ? 'an object' : String(value);
}

/** What an option must be. Its range is checked where it is used. */
export interface OptionType {
  expected: string;
  accepts(value: unknown): boolean;
  /** Set for an option that the first release lacked. A value of another type is then a program's own. */
  mayBeOwnKey?: boolean;
}

export type OptionTypes = Readonly<Record<string, OptionType>>;

/** What people write for an option, mostly after the command line's flags. */
const OTHER_NAMES: Readonly<Record<string, string>> = {
  decoder: 'decoders',
  time: 'seconds',
  timeout: 'seconds',
  epsilon: 'eps',
  frames: 'trials',
  maxtrials: 'trials',
  maxerrors: 'errors',
  workers: 'threads',
  device: 'adapter',
  output: 'out',
};

const plain = (name: string): string => name.toLowerCase().replace(/[-_]/g, '');

/** Whether one letter is wrong, or two have changed places. A word that starts otherwise, such as steps, is no slip. */
function isNearMiss(name: string, option: string): boolean {
  const sorted = (word: string) => [...word].sort().join();
  const slips = leven(name, option);
  return name.slice(0, 2) === option.slice(0, 2) && (slips <= 1 || (slips === 2 && sorted(name) === sorted(option)));
}

/** A `time` above this is a date, and no limit in seconds. */
const LONGEST_SECONDS = 1e8;

/** The option that this key is surely a slip for. Programs may keep keys of their own among their options. */
function slipFor(name: string, options: Record<string, unknown>, kinds: OptionTypes): string | undefined {
  const value = options[name];
  const absent = Object.keys(kinds).filter((option) => options[option] === undefined);
  if (name === 'decoder') return absent.find((option) => option === 'decoders');
  if (name === 'time' && Number(value) < LONGEST_SECONDS) return absent.find((option) => option === 'seconds');
  return absent.find((option) => isNearMiss(plain(name), plain(option)) && kinds[option].accepts(value));
}

function noteOn(owner: string, name: string, kinds: OptionTypes): string {
  const other = Object.keys(kinds).find((option) => option === OTHER_NAMES[plain(name)]);
  const advice = other ? `: the option for that is ${other}` : '';
  return `${owner} makes no use of ${quote(name)}${advice}`;
}

/**
 * Refuses slips and values of the wrong type, and tells `onNote` of other keys that `owner` does not have. A value
 * that is undefined counts as absent. Gives the options to go on with.
 */
export function checkOptions<Options>(owner: string, options: Options, kinds: OptionTypes): Options {
  if (!isRecord(options) || options instanceof Promise) {
    const [first] = Object.keys(kinds);
    const isLikelyValue = kinds[first].accepts(options) && options !== null && options !== undefined;
    const example = isLikelyValue ? `{ ${first}: ${JSON.stringify(options)} }` : `{ ${first}: … }`;
    throw new InputError(`the options of ${owner} must be an object such as ${example}, not ${described(options)}`);
  }
  let checked = options;
  for (const [name, value] of Object.entries(options)) {
    const kind = Object.hasOwn(kinds, name) ? kinds[name] : undefined;
    if (value === undefined || kind?.accepts(value)) continue;
    if (kind && !kind.mayBeOwnKey)
      throw new InputError(`the option ${name} of ${owner} must be ${kind.expected}, not ${described(value)}`);
    const meant = slipFor(name, options, kinds);
    if (meant)
      throw new InputError(
        `${owner} has no option ${quote(name)}: did you mean ${meant}, which is ${kinds[meant].expected}?`,
      );
    if (kind) checked = { ...checked, [name]: undefined };
    if (typeof options.onNote === 'function') options.onNote(noteOn(owner, name, kinds));
  }
  return checked;
}

export function requireText(what: string, value: unknown, example: string): asserts value is string {
  if (typeof value !== 'string')
    throw new InputError(`${what} must be text, such as ${example}, not ${described(value)}`);
}
