// JSON that another program wrote: an object in which one field holds the code.
import { InputError, quote } from '../errors.js';
import { readByFormat } from './choose.js';
import type { Context, Reading } from './format.js';
import { readSheet } from './sheet/sheet.js';
import { inFile } from './text.js';
import { adviceOnVariables } from './variables.js';

/** The names of such fields, and the format that each has if it lists indices. */
const FIELDS = [
  { pattern: /^frozen(_?(bits?|set|ind(ices|exes)|idx|pos(itions)?|mask))?$/i, listFormat: 'frozen' },
  {
    pattern: /^(info(rmation)?|non_?frozen|unfrozen)(_?(bits?|set|ind(ices|exes)|idx|pos(itions)?|mask))?$/i,
    listFormat: 'information',
  },
  { pattern: /^([hg]|pcm|(parity_?check|generator)(_?matrix)?|(rate_?)?profile|mask|(reliability_?)?order)$/i },
];

/** Fields that would change the code if they were heeded. */
const RATE_MATCHING = /punct|shorten/i;

export function readForeignJson(json: Record<string, unknown>, context: Context, format?: string): Reading {
  const { keys } = context;
  const fieldOf = (name: string) => FIELDS.find(({ pattern }) => pattern.test(name));
  const lists = Object.keys(json).filter((name) => Array.isArray(json[name]) && json[name].length > 0);
  const name = chosenField(lists, lists.filter(fieldOf), keys.text('var'));
  keys.forget('var');
  const unheeded = lists.find((other) => RATE_MATCHING.test(other));
  if (unheeded && !keys.has('puncture'))
    throw new InputError(
      `${quote(unheeded)} is not read, and would change the code: give such positions with ,puncture=`,
    );

  const list = json[name] as unknown[];
  const isIndices = list.some((value) => typeof value === 'number' && value > 1);
  const listFormat = isIndices ? fieldOf(name)?.listFormat : undefined;
  if (listFormat) {
    // Where there are both, n tends to be log2 of N.
    keys.fallBack('n', json.N ?? json.n ?? json.length);
    if (!('crc' in json)) keys.fallBack('k', json.K ?? json.k);
  }
  const sheet = inFile(`its field ${quote(name)}`, () => readSheet(JSON.stringify(list)));
  return readByFormat(context, { ...sheet, remarks: [name] }, format && format !== 'json' ? format : listFormat);
}

function chosenField(lists: string[], known: string[], wanted?: string): string {
  const candidates = wanted === undefined ? known : lists.filter((name) => name === wanted);
  if (candidates.length === 1) return candidates[0];
  const choices = (candidates.length > 1 ? candidates : lists).filter((name) => /^[\w-]{1,40}$/.test(name));
  const advice = choices.length > 0 ? `: ${adviceOnVariables(choices)}` : '';
  if (candidates.length > 1) throw new InputError(`several of its fields could hold the code${advice}`);
  throw new InputError(`expected a JSON field "frozen", "information", "H" or "G", or "becsim": "code"${advice}`);
}
