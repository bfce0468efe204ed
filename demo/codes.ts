// Codes by name, from the families or from files that the visitor has dropped in.
import type { Code } from '../src/codes/code.js';
import { notedCode } from '../src/codes/name.js';
import { InputError, messageOf } from '../src/errors.js';
import { readCode, splitKeys } from '../src/formats/index.js';
import { inFile, requireSize } from '../src/formats/text.js';

/** A code and how its file was read, or what is wrong with it. */
export interface Loaded {
  code?: Code;
  note: string;
}

const files = new Map<string, Uint8Array>();
const loaded = new Map<string, Loaded>();

export const isFile = (name: string): boolean => files.has(splitKeys(name).path);

export async function addFile(file: File): Promise<void> {
  inFile(file.name, () => requireSize(file.size));
  files.set(splitKeys(file.name).path, new Uint8Array(await file.arrayBuffer()));
  for (const name of loaded.keys()) if (isFile(name)) loaded.delete(name);
}

function build(name: string): Loaded {
  const bytes = files.get(splitKeys(name).path);
  try {
    if (!bytes && /^[^:]*\.\w+(,|$)/.test(name))
      throw new InputError(`${name}: a link does not carry a file, so drop it on the page`);
    if (!bytes) {
      const notes: string[] = [];
      const code = notedCode(name, (note) => notes.push(note.slice(name.trim().length + ': '.length)));
      return { code, note: notes.join('; ') };
    }
    const { code, summary } = readCode(bytes, name);
    return { code, note: summary };
  } catch (error) {
    return { note: messageOf(error) };
  }
}

export function load(name: string): Loaded {
  const known = loaded.get(name) ?? build(name);
  loaded.set(name, known);
  return known;
}

export const sizeIn = (name: string): number[] | undefined =>
  isFile(name) ? undefined : /:(\d+),(\d+)/.exec(name)?.slice(1).map(Number);

/** The same family and keys at another size. Where it has no such dimension, the nearest that it has. */
export function resized(name: string, n: number, k: number): string {
  if (!sizeIn(name)) return name;
  const withDimension = (dimension: number) => name.replace(/:\d+,\d+/, `:${n},${dimension}`);
  for (let gap = 0; gap <= n / 2; gap++) {
    const found = [k - gap, k + gap].map(withDimension).find((candidate) => build(candidate).code);
    if (found) return found;
  }
  return withDimension(k);
}
