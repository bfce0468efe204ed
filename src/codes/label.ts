// `label=TEXT`, the one key whose value may hold commas, as "(128,64) PAC" does.
import { InputError, printable } from '../errors.js';

/** The text runs to the end of the name, or to a comma that is followed at once by `key=`. */
const LABEL = /,\s*label\s*=(.*?)(?=,[\w-]+=|$)/is;

/** The name of a code or a file without its label, and the label if it has one. */
export function splitLabel(name: string): { rest: string; label?: string } {
  return { rest: name.replace(LABEL, ''), label: LABEL.exec(name)?.[1].trim() };
}

/** The label in this name. Refuses one whose end could also be meant as one of the code's `keys`. */
export function labelIn(name: string, keys: readonly string[]): string | undefined {
  const { rest, label } = splitLabel(name);
  if (label === undefined) return undefined;
  if (label === '') throw new InputError('label= needs some text, as in label=Mine');
  if (splitLabel(rest).label !== undefined) throw new InputError('label= is given twice: give it once');
  for (const [, word] of label.matchAll(/,\s+([\w-]+)=/g)) {
    if (!keys.includes(word)) continue;
    throw new InputError(
      `${word}= could be a key or a part of the label: write ",${word}=" for the key, or ", ${word} = " for text`,
    );
  }
  return label;
}

/** Rows know a code by its name alone, so two codes under one label would be drawn as one. */
export function requireDistinctLabels(names: readonly string[]): void {
  const owners = new Map<string, string>();
  for (const name of names) {
    const { rest, label = name } = splitLabel(name);
    if ((owners.get(label) ?? rest) !== rest)
      throw new InputError(`two codes are called ${printable(label)}: give each its own label=`);
    owners.set(label, rest);
  }
}
