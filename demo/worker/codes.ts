// Codes by name, from the families or from files that the visitor has dropped in.
import type { Code } from '../../src/codes/code.js';
import { FAMILIES } from '../../src/codes/families/index.js';
import { splitLabel } from '../../src/codes/label.js';
import { notedCode } from '../../src/codes/name.js';
import { namesOf } from '../../src/decoder/decoders.js';
import { InputError, messageOf } from '../../src/errors.js';
import { readCode, splitKeys } from '../../src/formats/index.js';
import { inFile, requireSize } from '../../src/text.js';
import { runFor } from '../compare/runs.js';
import type { Plan } from '../compare/settings.js';
import { decodersFor } from './jobs.js';

/** A code and how its name or file was read, or else what is wrong with it. */
interface Loaded {
  code?: Code;
  note: string;
}

/** The same for the page, which has no use for the code itself. */
export interface Description {
  isGood: boolean;
  note: string;
  isFile: boolean;
  /** The decoders of the first figure that it can have. */
  decoders: string[];
  /** Why it cannot have some of those that are ticked. */
  lacks: string[];
}

const files = new Map<string, Uint8Array>();
const loaded = new Map<string, Loaded>();

const exists = (path: string): boolean => files.has(path);
const isFile = (name: string): boolean => exists(splitKeys(name, exists).path);

export async function addFile(file: File): Promise<void> {
  inFile(file.name, () => requireSize(file.size));
  files.set(file.name, new Uint8Array(await file.arrayBuffer()));
  for (const name of loaded.keys()) if (isFile(name)) loaded.delete(name);
}

const missing = (name: string) => new InputError(`${name}: a link does not carry a file, so drop it on the page`);

/** The second side of a quantum code. */
function openOther(path: string): Uint8Array {
  const bytes = files.get(path);
  if (!bytes) throw missing(path);
  return bytes;
}

function build(name: string): Loaded {
  const { path } = splitKeys(name, exists);
  const bytes = files.get(path);
  if (bytes) {
    const { code, summary } = readCode(bytes, name, openOther, exists);
    return { code, note: summary };
  }
  if (!path.includes(':') && !FAMILIES.has(path.trim().toLowerCase())) throw missing(name);
  const notes: string[] = [];
  const code = notedCode(name, (note) => notes.push(note.slice(`${name.trim()}: `.length)));
  return { code, note: notes.join('; ') };
}

function load(name: string): Loaded {
  try {
    const known = loaded.get(name) ?? build(name);
    loaded.set(name, known);
    return known;
  } catch (error) {
    return { note: messageOf(error) };
  }
}

/** Codes that are no longer listed are forgotten, since a long one takes megabytes. */
function loadList(names: readonly string[]): Loaded[] {
  for (const name of loaded.keys()) if (!names.includes(name)) loaded.delete(name);
  const list = names.map(load);
  return list.map((each, i) => {
    const rowName = each.code?.name;
    const isRepeat = rowName !== undefined && list.slice(0, i).some(({ code }) => code?.name === rowName);
    return isRepeat ? { note: `two codes are called ${rowName}: give each its own label=` } : each;
  });
}

export function describe(names: string[], plan: Plan): Description[] {
  return loadList(names).map(({ code, note }, i) => ({
    isGood: code !== undefined,
    note,
    isFile: isFile(names[i]),
    decoders: code ? namesOf(decodersFor(code, runFor(plan.chart, plan)).decoders) : [],
    lacks: code ? decodersFor(code, runFor('bler', plan)).lacks.map((lack) => `Left out: ${lack}.`) : [],
  }));
}

export const codesOf = (names: string[]): (Code | undefined)[] => loadList(names).map(({ code }) => code);

/** The same family and keys at another size. Where it has no such code, the nearest that it has. */
export function resized(name: string, n: number, k: number): string {
  const size = /:\s*\d+\s*,\s*\d+/;
  if (isFile(name) || !size.test(splitLabel(name).rest)) return name;
  const withSize = (length: number, dimension: number) => name.replace(size, `:${length},${dimension}`);
  // A BCH code is one shorter than a power of two.
  for (const length of [n, n - 1]) {
    for (let gap = 0; gap <= n / 2; gap++) {
      const found = [k - gap, k + gap].find((dimension) => load(withSize(length, dimension)).code);
      if (found !== undefined) return withSize(length, found);
    }
  }
  // A standard has sizes of its own.
  const example = FAMILIES.get(name.split(':')[0])?.example;
  return example ? name.replace(size, `:${example}`) : withSize(n, k);
}
