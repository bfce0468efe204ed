// JSON that another program wrote: an object in which one field holds the code, perhaps within other objects.
import type { Keys } from '../codes/keys.js';
import { InputError, quote } from '../errors.js';
import { inFile, isRecord } from '../text.js';
import { readByFormat } from './choose.js';
import { type Context, CONVERSION, type Reading, sizesOf } from './format.js';
import { readSheet } from './sheet/sheet.js';
import { changeIn, noteOtherPuncturing } from './sheet/titles.js';
import { adviceOnVariables, listed } from './variables.js';

/** The names of such fields, and the format that each has if it lists indices. */
const FIELDS = [
  { pattern: /^frozen(_?(bits?|set|ind(ices|exes)|idx|pos(itions)?|mask))?$/i, listFormat: 'frozen' },
  {
    pattern: /^(info(rmation)?|non_?frozen|unfrozen)(_?(bits?|set|ind(ices|exes)|idx|pos(itions)?|mask))?$/i,
    listFormat: 'information',
  },
  { pattern: /^([hg]|pcm|(parity_?check|generator)(_?matrix)?|(rate_?)?profile|mask|(reliability_?)?order)$/i },
];

/** Fields of results and statistics, which cannot change the code. */
const HARMLESS = /(^|_)(ber|fer|bler|snr|eb_?n[0o]|errors?|frames?|seeds?|shape|size|degrees?|weights?|spectrum)(_|$)/i;

const numbersIn = (value: unknown): number[] => {
  if (typeof value === 'number') return [value];
  // A CRC tends to be given as text, such as "0xE21" or "1011".
  if (typeof value === 'string') return /^(0x[\da-f]+|[\d\s,]+)$/i.test(value) ? [Number(value)] : [];
  return typeof value === 'object' && value !== null ? Object.values(value).flatMap(numbersIn) : [];
};

/** Refuses a field that may be part of the code. Once `var=` has said where that is, only one that plainly is. */
function requireUnneeded(name: string, value: unknown, keys: Keys): void {
  const numbers = numbersIn(value);
  const isList = typeof value === 'object' && numbers.length > 0;
  if (changeIn(name, keys) === 'not made' && (isList || numbers.some((number) => number !== 0))) {
    const advice = /punct/i.test(name)
      ? 'give such positions with ,puncture='
      : 'remove it if the code is meant without it';
    throw new InputError(`${quote(name)} is not read, and would change the code: ${advice}`);
  }
  const isExcused = keys.has('var') || HARMLESS.test(name) || changeIn(name, keys) === 'made';
  if (isList && numbers.every(Number.isInteger) && !isExcused)
    throw new InputError(
      `${quote(name)} is not read, and may change the code: if it does not, name the code's field with ,var=`,
    );
}

type Json = Record<string, unknown>;

const fieldOf = (name: string) => FIELDS.find(({ pattern }) => pattern.test(name));

/** A list in the file. `path` is its name after those of the objects around it, with dots between. */
interface Field {
  path: string;
  name: string;
  /** The outermost comes first, and the last has the field. */
  owners: Json[];
}

function listsIn(json: Json, prefix = '', outer: Json[] = []): Field[] {
  const owners = [...outer, json];
  return Object.entries(json).flatMap(([name, value]) => {
    if (isRecord(value)) return listsIn(value, `${prefix}${name}.`, owners);
    return Array.isArray(value) && value.length > 0 ? { path: prefix + name, name, owners } : [];
  });
}

export function readForeignJson(whole: Json, context: Context, format?: string): Reading {
  const { keys } = context;
  const { name, owners } = chosenField(whole, keys.text('var'));
  const json = owners[owners.length - 1];
  for (const [other, value] of owners.slice(0, -1).flatMap((owner) => Object.entries(owner)))
    if (!owners.includes(value as Json)) requireUnneeded(other, value, keys);
  const others = Object.keys(json).filter((other) => other !== name);
  for (const other of others) requireUnneeded(other, json[other], keys);
  keys.forget('var');

  const list = json[name] as unknown[];
  const isIndices = list.some((value) => typeof value === 'number' && value > 1);
  const listFormat = isIndices ? fieldOf(name)?.listFormat : undefined;
  if (listFormat) {
    // Where there are both, n tends to be log2 of N.
    keys.fallBack('n', json.N ?? json.n ?? json.length);
    keys.fallBack('k', json.K ?? json.k);
  }
  const sheet = inFile(`its field ${quote(name)}`, () => readSheet(JSON.stringify(list)));
  const reading = readByFormat(
    context,
    { ...sheet, remarks: [name] },
    format && format !== 'json' ? format : listFormat,
  );
  noteOtherPuncturing(
    others.map((other) => `${other}: ${numbersIn(json[other]).join(' ')}`),
    keys,
  );
  const sizes = [0, ...sizesOf(reading.code)];
  const unused = others.filter((other) => numbersIn(json[other]).some((number) => !sizes.includes(number)));
  if (unused.length > 0) keys.note(`not used: ${listed(unused)}`);
  return reading;
}

/** A field within another object is never taken unasked. */
function chosenField(json: Json, wanted?: string): Field {
  const all = listsIn(json);
  const named = all.filter(({ path }) => path === wanted);
  const known = all.filter(
    ({ name, path }) => fieldOf(name) && (wanted === undefined || path.startsWith(`${wanted}.`)),
  );
  const own = known.filter(({ name, path }) => path === (wanted === undefined ? name : `${wanted}.${name}`));
  const candidates = [named, own, known].find((fields) => fields.length > 0) ?? [];
  if (candidates.length === 1 && candidates !== known) return candidates[0];

  const paths = candidates.map(({ path }) => path).filter((path) => /^[\w./+-]{1,80}$/.test(path));
  const fault =
    candidates === known ? 'its codes lie within other fields' : 'several of its fields could hold the code';
  if (paths.length > 0) throw new InputError(`${fault}: ${adviceOnVariables(paths)}`);
  const lists = listed(all.map(({ path }) => path));
  if (wanted !== undefined) throw new InputError(`it has no list ${quote(wanted)}, only ${lists || 'other fields'}`);
  const expected = 'expected a field "frozen", "information", "H" or "G", or ,var= with one that holds the whole code';
  const seen = lists ? `Its lists are ${lists}. ${CONVERSION}` : 'It holds no list';
  throw new InputError(`no format fits it: ${expected}. ${seen}`);
}
