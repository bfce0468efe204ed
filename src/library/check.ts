// Programs in plain JavaScript have no compiler to catch a wrong argument, so the exported functions look for themselves.
import { alternatives, closest, InputError, quote } from '../errors.js';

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
export interface Kind {
  expected: string;
  accepts(value: unknown): boolean;
}

export type Kinds = Readonly<Record<string, Kind>>;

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

function adviceOn(name: string, kinds: Kinds): string {
  const known = Object.keys(kinds);
  const plain = name.toLowerCase().replace(/[-_]/g, '');
  const spelled = known.find((option) => option.toLowerCase() === plain);
  const other = known.find((option) => option === OTHER_NAMES[plain]);
  const guess = spelled ?? other ?? closest(name, known);
  if (guess) return `did you mean ${guess}, which is ${kinds[guess].expected}?`;
  if (plain === 'format') return 'pass the rows to formatRows';
  if (plain === 'plot') return 'pass the rows to plot';
  const needsNode = ['out', 'queue'].includes(plain)
    ? '. Results files and queues are for the sweeps of becsim/node'
    : '';
  return `it takes ${alternatives(known)}${needsNode}`;
}

/** Refuses options that `owner` does not have, and values of the wrong type. One that is undefined counts as absent. */
export function checkOptions(owner: string, options: unknown, kinds: Kinds): void {
  if (typeof options !== 'object' || options === null || Array.isArray(options) || options instanceof Promise) {
    const [first] = Object.keys(kinds);
    const isLikelyValue = kinds[first].accepts(options) && options !== null && options !== undefined;
    const example = isLikelyValue ? `{ ${first}: ${JSON.stringify(options)} }` : `{ ${first}: … }`;
    throw new InputError(`the options of ${owner} must be an object such as ${example}, not ${described(options)}`);
  }
  for (const [name, value] of Object.entries(options)) {
    if (value === undefined) continue;
    if (!Object.hasOwn(kinds, name))
      throw new InputError(`${owner} has no option ${quote(name)}: ${adviceOn(name, kinds)}`);
    if (!kinds[name].accepts(value))
      throw new InputError(`the option ${name} of ${owner} must be ${kinds[name].expected}, not ${described(value)}`);
  }
}

export function requireText(what: string, value: unknown, example: string): asserts value is string {
  if (typeof value !== 'string')
    throw new InputError(`${what} must be text, such as ${example}, not ${described(value)}`);
}
