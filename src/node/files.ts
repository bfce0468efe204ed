import { closeSync, existsSync, fstatSync, openSync, readFileSync, readSync } from 'node:fs';
import { getSystemErrorMap } from 'node:util';
import type { Code } from '../codes/code.js';
import { FAMILY_NAMES, notedCode } from '../codes/name.js';
import { InputError, messageOf, type Notify, printable } from '../errors.js';
import { readCode, splitKeys } from '../formats/index.js';
import { requireText } from '../library/check.js';
import { givingOut } from '../library/codes.js';
import { inFile, requireSize } from '../text.js';

/** The system's own words for a failure, such as "no space left on device". */
export function systemCause(error: unknown): string {
  return getSystemErrorMap().get((error as NodeJS.ErrnoException).errno ?? 0)?.[1] ?? messageOf(error);
}

/** A file or pipe that the user named. One that is too large is refused before it is read. */
export function readInput(path: string): Uint8Array {
  return inFile(path, () => {
    let file: number | undefined;
    try {
      file = openSync(path, 'r');
      const status = fstatSync(file);
      requireSize(status.size);
      return status.isFile() ? readFileSync(file) : readStream(file);
    } catch (error) {
      throw error instanceof InputError ? error : new InputError(`cannot be read: ${systemCause(error)}`);
    } finally {
      if (file !== undefined) closeSync(file);
    }
  });
}

const PIECE_BYTES = 2 ** 20;

/** A file or pipe of any size, a piece at a time. */
export function* piecesOf(path: string): Generator<Uint8Array> {
  let file: number | undefined;
  try {
    file = openSync(path, 'r');
    for (;;) {
      const piece = new Uint8Array(PIECE_BYTES);
      const size = readSync(file, piece);
      if (size === 0) return;
      yield piece.subarray(0, size);
    }
  } catch (error) {
    throw new InputError(`cannot be read: ${systemCause(error)}`);
  } finally {
    if (file !== undefined) closeSync(file);
  }
}

function readStream(file: number): Uint8Array {
  const chunks: Uint8Array[] = [];
  const chunk = new Uint8Array(2 ** 16);
  let total = 0;
  for (let size = readSync(file, chunk); size > 0; size = readSync(file, chunk)) {
    total += size;
    requireSize(total);
    chunks.push(chunk.slice(0, size));
  }
  return Buffer.concat(chunks);
}

/** The code called `family:n,k[,key=value…]` or `PATH[,key=value…]`. `onRead` is told how it was read. */
export function loadCode(name: string, onRead?: Notify): Code {
  // In `names.map(loadCode)` the second argument is a number.
  const onNote = typeof onRead === 'function' ? onRead : undefined;
  requireText('the name or file of a code', name, "'rm:128,64' or 'H.alist'");
  if (typeof onRead === 'object' && onRead !== null)
    throw new InputError("loadCode takes keys after the name, as in '5g.pc,k=64', and then a function for notes");
  return givingOut(codeCalled(name, onNote));
}

export function codeCalled(name: string, onNote?: Notify): Code {
  const { path } = splitKeys(name, existsSync);
  const prefix = name.split(/[:,]/)[0].trim().toLowerCase();
  const isFile = existsSync(path) && !(FAMILY_NAMES.includes(prefix) && path.includes(':'));
  if (!isFile && (FAMILY_NAMES.includes(prefix) || /^[\w-]{2,}:[^/\\]*$/.test(path))) return notedCode(name, onNote);
  if (!isFile)
    throw new InputError(`${printable(path)}: no such file. Give a code's file, or a name such as rm:128,64`);
  const { code, summary } = readCode(readInput(path), name, readInput, existsSync);
  onNote?.(`${printable(path)}: ${summary}`);
  return code;
}
