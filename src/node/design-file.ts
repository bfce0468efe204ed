// The file that a designed code is saved in.
import { accessSync, constants, existsSync, statSync } from 'node:fs';
import { dirname, extname } from 'node:path';
import { bitReversed, type Code } from '../codes/code.js';
import { InputError, type Notify, printable } from '../errors.js';
import type { ExportFormat } from '../formats/export.js';
import { readCode } from '../formats/index.js';
import { readInput, systemCause } from './files.js';

/**
 * The format that the name asks for. Refuses, before any search, a place where the code cannot go or would replace
 * something else.
 */
export function designFormat(path: string): ExportFormat {
  const name = printable(path);
  const format = extname(path).toLowerCase().slice(1);
  if (format !== 'json' && format !== 'spec')
    throw new InputError(
      `${name}: only .json and .spec files keep a code's constraints, so give a name that ends in one`,
    );
  const isThere = existsSync(path);
  try {
    accessSync(isThere ? path : dirname(path), constants.W_OK);
  } catch (error) {
    throw new InputError(`${name} cannot be written: ${systemCause(error)}`);
  }
  if (isThere && statSync(path).size > 0 && !holdsCode(path, format))
    throw new InputError(`${name} holds something other than such a code, so it is left alone: give another name`);
  return format;
}

/** A spec file has only two orders of positions. No BLER depends on the order, so any other is given up. */
export function withSpecOrder(code: Code, onNote?: Notify): Code {
  const natural = { ...code, sent: code.sent.toSorted((a, b) => a - b) };
  if ([natural, bitReversed(code)].some(({ sent }) => sent.join() === code.sent.join())) return code;
  onNote?.('a spec file cannot hold the order of its positions, so they are in natural order');
  return natural;
}

function holdsCode(path: string, format: string): boolean {
  try {
    return /^(becsim code|spec)/.test(readCode(readInput(path), `code,format=${format}`).summary);
  } catch (error) {
    if (error instanceof InputError) return false;
    throw error;
  }
}
