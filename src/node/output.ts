// Writes a file that the user named, so that it holds either all that it held or all that is new.
import { randomUUID } from 'node:crypto';
import {
  accessSync,
  chmodSync,
  closeSync,
  constants,
  fsyncSync,
  lstatSync,
  openSync,
  readlinkSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { printable } from '../errors.js';
import { systemCause } from './files.js';

export function writeOutput(path: string, text: string): void {
  try {
    const old = statSync(path, { throwIfNoEntry: false });
    // A pipe or a device holds nothing that could be lost. Nor may the file behind /dev/stdout be swapped for another.
    if ((old && !old.isFile()) || /^\/dev\/(std|fd)/.test(path)) return writeFileSync(path, text);
    requireWritable(path);
    replace(behindLinks(path), text, old?.mode);
  } catch (error) {
    throw new Error(`${printable(path)} cannot be written: ${systemCause(error)}`, { cause: error });
  }
}

/** The file that a link names, which need not exist yet. The link itself stays. */
function behindLinks(path: string): string {
  const isLink = lstatSync(path, { throwIfNoEntry: false })?.isSymbolicLink();
  return isLink ? behindLinks(resolve(realpathSync(dirname(path)), readlinkSync(path))) : path;
}

function replace(path: string, text: string, mode?: number): void {
  // A rename is atomic only within one file system, so the draft is in the same folder.
  const draft = join(dirname(path), `.becsim-${randomUUID()}.tmp`);
  const file = openSync(draft, 'wx');
  try {
    try {
      writeFileSync(file, text);
      fsyncSync(file);
    } finally {
      closeSync(file);
    }
    if (mode !== undefined) chmodSync(draft, mode);
    renameSync(draft, path);
  } catch (error) {
    rmSync(draft, { force: true });
    throw error;
  }
}

/** Throws the system's error unless `writeOutput` may write there. */
export function requireWritable(path: string): void {
  const old = statSync(path, { throwIfNoEntry: false });
  if (old) accessSync(path, constants.W_OK);
  if (!old || old.isFile()) accessSync(dirname(behindLinks(path)), constants.W_OK);
}
