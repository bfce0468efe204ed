// The file that a figure goes to.
import { closeSync, existsSync, openSync, readSync, statSync } from 'node:fs';
import { InputError, printable } from '../errors.js';
import { systemCause } from '../node/files.js';
import { requireWritable, writeOutput } from '../node/output.js';
import type { PlotOptions } from '../plot/index.js';
import { TEX_SIGNATURE } from '../plot/kinds.js';
import type { Row } from '../tables/columns.js';
import { note } from './terminal.js';

/** A figure replaces only a file that has this sign near its start. A paper's own .tex file has none. */
const FORMATS = {
  svg: { sign: '<svg', description: 'an SVG file' },
  tex: { sign: TEX_SIGNATURE, description: 'a figure that becsim drew' },
};

/** Room for an XML declaration and a comment before the sign. */
const START_BYTES = 1000;

const formatOf = (path: string) => (/\.(tex|tikz|pgf)$/i.test(path) ? 'tex' : 'svg');

/** The first bytes of what writing to this path would replace. Throws if it cannot be written. */
function replacedStart(path: string): string {
  requireWritable(path);
  if (!existsSync(path)) return '';
  const status = statSync(path);
  const isPipeOrDevice = !status.isFile() && !status.isDirectory();
  if (isPipeOrDevice) return '';
  const file = openSync(path, 'r+');
  const start = Buffer.alloc(START_BYTES);
  const size = readSync(file, start);
  closeSync(file);
  return start.toString('latin1', 0, size);
}

/** Refuses, before any trial is run, a place where a figure cannot go or would replace something else. */
export function checkFigurePath(path: string): void {
  const name = printable(path);
  if (/\.(png|pdf|jpe?g|eps)$/i.test(path))
    throw new InputError(
      `${name}: give a name that ends in .svg or .tex. For a PDF, then run: rsvg-convert -f pdf -o FIG.pdf FIG.svg`,
    );
  let start: string;
  try {
    start = replacedStart(path);
  } catch (error) {
    throw new InputError(`${name} cannot be written: ${systemCause(error)}`);
  }
  const { sign, description } = FORMATS[formatOf(path)];
  if (start !== '' && !start.includes(sign))
    throw new InputError(`${name} is not ${description}, so it is left alone: give another name`);
}

export async function writeFigure(path: string, rows: readonly Row[], options: PlotOptions): Promise<void> {
  const { plot } = await import('../plot/index.js');
  checkFigurePath(path);
  writeOutput(path, plot(rows, { ...options, format: formatOf(path) }));
  note(`wrote ${path}`);
}
