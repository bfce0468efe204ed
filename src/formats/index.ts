import { arranged, POSITION_KEYS } from '../codes/arrange.js';
import { renamed } from '../codes/deferred.js';
import { Keys } from '../codes/keys.js';
import { labelIn, splitLabel } from '../codes/label.js';
import { withUseKeys } from '../codes/use.js';
import { alwaysFails } from '../decoder/hidden.js';
import { InputError } from '../errors.js';
import { decodeText, inFile, isRecord, parseJson } from '../text.js';
import { isContainer, readContainer } from './binary/container.js';
import { FILE_KEYS, FORMAT_NAMES, readByFormat } from './choose.js';
import { isCssJson } from './css-json.js';
import { readForeignJson } from './foreign-json.js';
import { type Context, CONVERSION, type Reading, summarize } from './format.js';
import { hintOnSource } from './hints.js';
import { codeFromJson } from './json.js';
import { KEYS_OF_WHOLE, looksLikeSide, QUANTUM_KEYS, quantumOf, readCssJson, summarizeCss } from './quantum.js';
import { readSheet, type Sheet } from './sheet/sheet.js';

export type { Reading };

/** Whether there is a file with this path. */
export type Exists = (path: string) => boolean;

/**
 * A file's name and the `key=value` settings after it, apart from a label. The name itself may hold commas. It may even
 * end like a setting, as n=96,k=48.alist does, where `exists` knows that file and none with a shorter name.
 */
export function splitKeys(name: string, exists?: Exists): { path: string; settings: string[] } {
  const parts = splitLabel(name).rest.split(',');
  const isSetting = (part: string) => /^\s*([\w-]+\s*=[^/\\]*$|(hz|var)\s*=)/i.test(part);
  const lastOfPath = parts.findLastIndex((part) => !isSetting(part));
  const least = 1 + Math.max(0, lastOfPath);
  const known = parts.findIndex((_, i) => i + 1 >= least && exists?.(parts.slice(0, i + 1).join(',')));
  const first = Math.max(least, known + 1);
  return { path: parts.slice(0, first).join(','), settings: parts.slice(first) };
}

/** Gives the content of the file that `hz=` names. */
export type OpenOther = (path: string) => Uint8Array | string;

const NO_OTHER: OpenOther = () => {
  throw new InputError(
    'hz= names a second file, which only loadCode can open: give both sides as JSON, in checks.X and checks.Z',
  );
};

const keyOf = (setting: string): string => setting.split('=')[0].trim().toLowerCase();

/** The code in a file of any supported format. `name` is the file's, perhaps with keys: `5g.pc,n=128,k=64`. */
export function readCode(content: Uint8Array | string, name = 'code', open = NO_OTHER, exists?: Exists): Reading {
  const { path, settings } = splitKeys(name, exists);
  const isQuantum = settings.some((setting) => ['hz', 'quantum'].includes(keyOf(setting)));
  const ofFiles = isQuantum ? settings.filter((setting) => !KEYS_OF_WHOLE.includes(keyOf(setting))) : settings;
  const label = inFile(path, () => labelIn(name, [...FILE_KEYS, ...QUANTUM_KEYS]));
  const keys = inFile(path, () => new Keys(settings));
  const first = inFile(path, () => readFile(content, path, ofFiles, isQuantum));
  const otherPath = keys.text('hz');
  const other = otherPath === undefined ? undefined : { path: otherPath, content: open(otherPath) };
  const second = other && inFile(other.path, () => readFile(other.content, other.path, ofFiles, true));
  return inFile(path, () => {
    const { code, summary } = isQuantum ? quantumOf(first, second, keys) : first;
    return { code: renamed(withUseKeys(code, keys), label ?? name), summary };
  });
}

function readFile(
  content: Uint8Array | string,
  path: string,
  settings: readonly string[],
  holdsChecks: boolean,
): Reading {
  const keys = new Keys(settings);
  const format = keys.choice('format', FORMAT_NAMES);
  keys.forget('format');
  const context: Context = { fileName: path.split(/[/\\]/).pop() ?? path, remarks: [], keys, holdsChecks };
  const isBinary = typeof content !== 'string' && isContainer(content);
  const { code, summary } = isBinary ? readContainer(content, context, format) : readText(content, context, format);
  const hiding = alwaysFails(code) ? ['whose punctured positions hide a whole codeword, so that it always fails'] : [];
  if (!holdsChecks && looksLikeSide(code, context))
    keys.note('taken as a classical code. If it is one side of a quantum CSS code, give the other with ,hz=FILE');
  return { code, summary: [[summary, ...hiding].join(', '), ...keys.notes].join('; ') };
}

function sheetOf(text: string): Sheet {
  try {
    return readSheet(text);
  } catch (error) {
    const hint = error instanceof InputError && hintOnSource(text);
    if (hint) error.message += `. But ${hint}`;
    throw error;
  }
}

function readText(content: Uint8Array | string, context: Context, format?: string): Reading {
  // JSON that was pasted from a chat or a page may still be in its fences. Its lines keep their numbers.
  const text = decodeText(content, `. No format fits it. ${CONVERSION}`);
  const unfenced = text.trimStart().startsWith('```') ? text.replace(/```\w*/g, '') : text;
  if (!/^\s*\{\s*"/.test(unfenced)) return readByFormat({ ...context, text }, sheetOf(text), format);

  const json = parseJson(unfenced);
  if (isRecord(json) && !('becsim' in json) && isCssJson(json) && !context.keys.has('var'))
    return readCssJson(json, context.keys);
  if (isRecord(json) && !('becsim' in json)) return readForeignJson(json, context, format);
  if (format && format !== 'json')
    throw new InputError(`this is a becsim code in JSON, and not ${format}: leave out format=`);
  const code = codeFromJson(json);
  context.keys.allow('a JSON code', code.css ? ['side'] : POSITION_KEYS);
  return code.css
    ? summarizeCss('becsim code', code, context.keys)
    : summarize('becsim code', arranged(code, context.keys));
}
