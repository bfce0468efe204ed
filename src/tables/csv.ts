import Papa from 'papaparse';
import { isRecord, LineError } from '../text.js';
import { fieldOf, fieldsOf } from './columns.js';

/** How text begins that a spreadsheet would run. Papa Parse's own pattern misses text with a line break in it. */
const FORMULA = /^[=+\-@\t\r]/;

/** Other readers would take a line that starts with # for a comment. */
const needsQuotes = (value: unknown): boolean => typeof value === 'string' && value.startsWith('#');

/** A list goes in one cell, separated by spaces. A list of lists has semicolons between them, as have failures. */
function cell(value: unknown): unknown {
  if (isRecord(value)) return Object.values(value).map(cell).join(': ');
  if (!Array.isArray(value)) return value;
  return value.map(cell).join(typeof value[0] === 'object' ? '; ' : ' ');
}

/** Text that a spreadsheet would run as a formula gets a leading '. */
export function writeCsv(records: readonly object[], header = true): string {
  if (records.length === 0) return '';
  const fields = fieldsOf(records);
  const data = records.map((record) => fields.map((field) => cell(fieldOf(record, field))));
  return `${Papa.unparse({ fields, data }, { header, newline: '\n', escapeFormulae: FORMULA, quotes: needsQuotes })}\n`;
}

/** A line that starts with # is a row if it has a row's cells, since a code's name may start so too. */
function isComment(values: readonly string[], fields: readonly string[]): boolean {
  const hasItsSize = ['n', 'k'].every((field) => /^\s*\d+\s*$/.test(values[fields.indexOf(field)] ?? ''));
  const hasItsCells = values.slice(fields.length).every((value) => value.trim() === '');
  return values[0].startsWith('#') && !(hasItsSize && hasItsCells);
}

/** Each record as text by field, with its line. A spreadsheet may have changed the separator, or added a title. */
export function readCsv(text: string): { line: number; cells: Record<string, string> }[] {
  const lines = text.split(/\r{0,3}\n|\r/);
  const start = lines.findIndex((line) => /\bcode\b/i.test(line) && /\beps\b/i.test(line));
  if (start < 0)
    throw new LineError(1, "expected becsim's JSON or CSV output, with the columns code and eps, or a results file");
  const delimiter = /[,;\t|]/.exec(lines[start])?.[0] ?? ',';
  const { data, errors } = Papa.parse<string[]>(lines.slice(start).join('\n'), { delimiter, newline: '\n' });
  if (errors.length > 0) throw new LineError(start + 1 + (errors[0].row ?? 0), 'expected a closing quotation mark');
  const fields = data[0].map((name) => name.trim().toLowerCase());
  return data.flatMap((values, i) => {
    if (i === 0 || values.every((value) => value.trim() === '') || isComment(values, fields)) return [];
    if (
      values.length < fields.findLastIndex(Boolean) + 1 ||
      values.slice(fields.length).some((value) => value.trim() !== '')
    ) {
      throw new LineError(start + 1 + i, `expected ${fields.length} cells, but found ${values.length}`);
    }
    const cells = fields.map((field, j) => [field, (values[j] ?? '').trim().replace(/^'(?=[=+\-@\t\r\n])/, '')]);
    return [{ line: start + 1 + i, cells: Object.fromEntries(cells) }];
  });
}
