// The exported functions that are the same in Node and in a browser.
import { fromChecks } from '../codes/checks.js';
import { type Code, MAX_SPARSE_LENGTH } from '../codes/code.js';
import { renamed } from '../codes/deferred.js';
import { notedCode } from '../codes/name.js';
import { InputError, requireInteger } from '../errors.js';
import * as formats from '../formats/index.js';
import { requireMatrixSize, requireSparseEnough } from '../formats/matrices/limits.js';
import * as figures from '../plot/index.js';
import type { SpectrumRow } from '../sweeps/spectrum-rows.js';
import type { Row } from '../tables/columns.js';
import * as tables from '../tables/index.js';
import { neededFields, NULLABLE } from '../tables/read.js';
import { isRecord } from '../text.js';
import { checkOptions, described, requireText } from './check.js';
import { givingOut } from './codes.js';
import { MATRIX_OPTIONS, PLOT_OPTIONS } from './options.js';

/** The code called `family:n,k[,key=value…]`, such as `rm:128,64` or `polar:1024,512,design=0.35`. */
export function namedCode(name: string): Code {
  requireText('the name of a code', name, "'rm:128,64'");
  return givingOut(notedCode(name));
}

/** The code in a file of any supported format. `name` is the file's, perhaps with keys: `5g.pc,n=128,k=64`. */
export function readCode(content: Uint8Array | ArrayBuffer | string, name = 'code'): formats.Reading {
  requireText("the file's name and keys", name, "'5g.pc,k=64'");
  const bytes = content instanceof ArrayBuffer ? new Uint8Array(content) : content;
  if (typeof bytes !== 'string' && !(ArrayBuffer.isView(bytes) && bytes.BYTES_PER_ELEMENT === 1))
    throw new InputError(`readCode takes the text or the bytes of a file, not ${described(content)}`);
  const { code, summary } = formats.readCode(bytes, name);
  return { code: givingOut(code), summary };
}

export interface MatrixOptions {
  /** The number of columns. */
  columns: number;
  /** The columns of each parity check, counted from 0. */
  checks: readonly (readonly number[])[];
  /** The columns that are not sent. */
  punctured?: readonly number[];
  name?: string;
}

/** The code with these parity checks. */
export function matrixCode(options: MatrixOptions): Code {
  const { columns, checks, punctured = [], name = 'code' } = checkOptions('matrixCode', options, MATRIX_OPTIONS);
  requireInteger('columns', columns, 1, MAX_SPARSE_LENGTH);
  if (!checks) throw new InputError('matrixCode needs checks, such as [[0, 1, 3], [1, 2, 4]]');
  requireMatrixSize(checks.length, columns);
  function rising(list: readonly number[], owner: string): number[] {
    for (const column of list) requireInteger(`each column of ${owner}`, column, 0, columns - 1);
    if (new Set(list).size < list.length) throw new InputError(`${owner} has a column twice`);
    return list.toSorted((a, b) => a - b);
  }
  const matrix = { columns, rows: checks.map((check, i) => rising(check, `check ${i}`)) };
  requireSparseEnough(matrix);
  return givingOut(renamed(fromChecks({ ...matrix, punctured: rising(punctured, 'punctured'), order: 'auto' }), name));
}

/** `areWhole` asks for every field that a table or a figure shows. */
function requireRows(owner: string, rows: unknown, areWhole: boolean): void {
  if (!Array.isArray(rows)) throw new InputError(`${owner} takes a list of rows, not ${described(rows)}`);
  for (const [i, row] of rows.entries()) {
    const fault = `row ${i} for ${owner} must be as simulate, curve, analyze or report gave it`;
    if (!isRecord(row)) throw new InputError(`${fault}, not ${described(row)}`);
    if (!areWhole || ('weight' in row && owner !== 'plot')) continue;
    const needed = neededFields((field) => row[field] !== undefined);
    if (!needed || typeof row.code !== 'string') throw new InputError(`${fault}, with all its fields`);
    const lacking = needed.find(
      (field) => typeof row[field] !== 'number' && !(row[field] === null && NULLABLE.includes(field)),
    );
    if (lacking) throw new InputError(`${fault}, but its ${lacking} is ${described(row[lacking])}`);
  }
}

/** Rows as the command line prints them. */
export function formatRows(rows: readonly Row[] | readonly SpectrumRow[], format: tables.RowFormat = 'table'): string {
  requireText('the format', format, "'csv'");
  requireRows('formatRows', rows, format === 'table' || format === 'aff3ct');
  return tables.formatRows(rows, format);
}

/** A figure of the rows, as the text of an SVG or TeX file. */
export function plot(rows: readonly Row[], options: figures.PlotOptions = {}): string {
  requireRows('plot', rows, true);
  checkOptions('plot', options, PLOT_OPTIONS);
  return figures.plot(rows, options);
}
