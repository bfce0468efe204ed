import { accessSync, closeSync, constants, existsSync, openSync, readSync, statSync } from 'node:fs';
import { dirname } from 'node:path';
import { InputError, printable } from '../errors.js';
import { systemCause, writeOutput } from '../node/files.js';
import type { PlotOptions } from '../plot/index.js';
import type { Row } from '../tables/columns.js';
import { note } from './terminal.js';

/** Refuses, before any trial is run, a place where a figure cannot go or would replace something else. */
export function checkFigurePath(path: string): void {
  const name = printable(path);
  if (/\.(png|pdf|jpe?g|eps)$/i.test(path))
    throw new InputError(`${name}: figures are SVG, so give a name that ends in .svg`);
  try {
    if (!existsSync(path)) return accessSync(dirname(path), constants.W_OK);
    const status = statSync(path);
    if (!status.isFile() && !status.isDirectory()) return;
    const [file, start] = [openSync(path, 'r+'), Buffer.alloc(1000)];
    const size = readSync(file, start);
    closeSync(file);
    if (size === 0 || start.includes('<svg')) return;
  } catch (error) {
    throw new InputError(`${name} cannot be written: ${systemCause(error)}`);
  }
  throw new InputError(`${name} is not an SVG file, so it is left alone: give another name`);
}

export async function writeFigure(path: string, rows: readonly Row[], options: PlotOptions): Promise<void> {
  const { plot } = await import('../plot/index.js');
  const svg = plot(rows, options);
  checkFigurePath(path);
  writeOutput(path, svg);
  note(`wrote ${path}`);
}
