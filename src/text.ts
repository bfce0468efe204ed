// From a file's bytes to its text, and errors that point into it.
import { InputError, printable } from './errors.js';

const MAX_FILE_BYTES = 256 * 2 ** 20;

/** A fault on one line of a file. `inFile` adds the file's name. */
export class LineError extends InputError {
  constructor(line: number, message: string, options?: ErrorOptions) {
    super(`line ${line}: ${message}`, options);
  }
}

export function onLine<T>(line: number, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new LineError(line, error.message, { cause: error }) : error;
  }
}

export function inFile<T>(name: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    throw new InputError(`${printable(name)}${error instanceof LineError ? ',' : ':'} ${error.message}`);
  }
}

export function requireSize(bytes: number, what = 'the file'): void {
  if (bytes > MAX_FILE_BYTES)
    throw new InputError(`${what} has ${Math.ceil(bytes / 2 ** 20)} MiB: the limit is 256 MiB`);
}

/** How binary files begin. Some hold codes, but none is text. */
const SIGNATURES = [
  ['PK\x03\x04', 'a zip archive or a spreadsheet'],
  ['\x1f\x8b', 'a gzip archive'],
  ['\x93NUMPY', 'a binary NumPy file'],
  ['MATLAB 5.0', 'a binary MATLAB file'],
  ['MATLAB 7.3', 'a binary MATLAB file'],
];

/** UTF-8, UTF-16 with or without its mark, or else Windows-1252. */
export function decodeText(bytes: Uint8Array | string, adviceIfBinary = ''): string {
  requireSize(bytes.length);
  if (typeof bytes === 'string') return bytes.replace(/^\ufeff/, '');
  const start = String.fromCharCode(...bytes.subarray(0, 16));
  const kind = SIGNATURES.find(([signature]) => start.startsWith(signature))?.[1];
  if (kind) throw new InputError(`this is ${kind}: expected text, so save or unpack it as that`);
  const text = decodeAs(bytes, start).replace(/^\ufeff/, '');
  const nul = text.indexOf('\0');
  if (nul < 0) return text;
  throw new LineError(
    text.slice(0, nul).split('\n').length,
    `found a zero byte: expected text in UTF-8 or UTF-16${adviceIfBinary}`,
  );
}

/** What Windows-1252 has from 0x80 to 0x9f. Node 20 decodes those as Latin-1 does, to control characters. */
const WINDOWS_EXTRAS = '€\ufffd‚ƒ„…†‡ˆ‰Š‹Œ\ufffdŽ\ufffd\ufffd‘’“”•–—˜™š›œ\ufffdžŸ';

function decodeAs(bytes: Uint8Array, start: string): string {
  if (start.startsWith('\xff\xfe') || (start[1] === '\0' && start[0] !== '\0'))
    return new TextDecoder('utf-16le').decode(bytes);
  if (start.startsWith('\xfe\xff') || start[0] === '\0') return new TextDecoder('utf-16be').decode(bytes);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    const text = new TextDecoder('windows-1252').decode(bytes);
    return text.replace(/[\x80-\x9f]/g, (control) => WINDOWS_EXTRAS[control.charCodeAt(0) - 0x80]);
  }
}

/** Far more than any file of codes or results has, and far less than would overflow the stack. */
const DEEPEST_JSON = 64;

export function parseJson(text: string, firstLine = 1): unknown {
  const lineAt = (position: number) => firstLine + text.slice(0, position).split('\n').length - 1;
  let depth = 0;
  let isInString = false;
  for (const { 0: mark, index } of text.matchAll(/\\.|["[\]{}]/g)) {
    if (mark === '"') isInString = !isInString;
    else if (!isInString) depth += '[{'.includes(mark) ? 1 : -1;
    if (depth > DEEPEST_JSON) throw new LineError(lineAt(index), `expected JSON nested at most ${DEEPEST_JSON} deep`);
  }
  try {
    return JSON.parse(text);
  } catch (error) {
    const position = Number(/position (\d+)/.exec(String(error))?.[1] ?? text.trimEnd().length);
    throw new LineError(lineAt(position), 'expected valid JSON, but it is damaged or cut short here');
  }
}

export const isRecord = (value: unknown): value is Record<string, unknown> =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
