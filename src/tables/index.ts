import { alternatives, InputError, quote } from '../errors.js';
import type { SpectrumRow } from '../sweeps/spectrum-rows.js';
import { writeAff3ct } from './aff3ct.js';
import type { Row } from './columns.js';
import { writeCsv } from './csv.js';
import { writeDat } from './dat.js';
import { spectrumWriter, writeSpectrumDat } from './spectrum.js';
import { writeTables } from './table.js';

/** One row to a line. */
function writeJson(rows: readonly object[]): string {
  const lines = rows.map((row) => `\n  ${JSON.stringify(row)}`);
  return `[${lines.join(',')}\n]\n`;
}

const WRITERS = { table: writeTables, json: writeJson, csv: writeCsv, dat: writeDat, aff3ct: writeAff3ct };
export type RowFormat = keyof typeof WRITERS;
export const ROW_FORMATS = Object.keys(WRITERS) as RowFormat[];

function formatSpectrum(rows: readonly SpectrumRow[], format: RowFormat): string {
  if (format === 'table') return rows.map(spectrumWriter(rows.map((row) => row.code))).join('');
  if (format === 'dat') return writeSpectrumDat(rows);
  if (format === 'aff3ct') throw new InputError('the aff3ct format holds a BLER curve, and not counts of codewords');
  return WRITERS[format](rows);
}

const isSpectrum = (rows: readonly object[]): rows is readonly SpectrumRow[] => rows.length > 0 && 'weight' in rows[0];

/** Rows as the command line prints them. */
export function formatRows(rows: readonly Row[] | readonly SpectrumRow[], format: RowFormat = 'table'): string {
  if (!ROW_FORMATS.includes(format))
    throw new InputError(`the format must be ${alternatives(ROW_FORMATS)}, not ${quote(String(format))}`);
  return isSpectrum(rows) ? formatSpectrum(rows, format) : WRITERS[format](rows);
}
