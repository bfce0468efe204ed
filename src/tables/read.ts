// Saved JSON or CSV output back into rows, with the fields that figures need.
import { MAX_ANALYSED_LENGTH } from '../codes/long.js';
import { InputError, quote, requireInteger } from '../errors.js';
import { decodeText, inFile, isRecord, onLine, parseJson } from '../text.js';
import { HISTOGRAMS, type Row } from './columns.js';
import { readCsv } from './csv.js';

const BIT_FIELDS = ['ber', 'berLow', 'berHigh'];
const TARGET_FIELDS = ['epsLow', 'epsHigh'];
const WORK_FIELDS = ['meanOperations', 'operationsLow', 'operationsHigh'];
const LISTS = ['unresolved', ...Object.values(HISTOGRAMS)];
const PROBABILITIES = [
  ...TARGET_FIELDS,
  'eps',
  'erasedShare',
  'bler',
  'low',
  'high',
  'scUpperBound',
  'singleton',
  'berlekamp',
  ...BIT_FIELDS,
];
const COUNTS = ['erasures', 'trials', 'errors', 'seed', 'n', 'k', 'symbol', 'wanted'];

/** Each kind of row, by a field that only it has, and the numbers that it must hold. */
const NEEDED = {
  resolved: ['trials', 'bler', 'low', 'high'],
  decoder: ['trials', 'errors', 'bler', 'low', 'high', 'meanInactivations', 'expectedInactivations'],
  singleton: ['expectedInactivations', 'scUpperBound', 'singleton', 'berlekamp'],
};

/** These are null without a polar form, or where they do not hold. */
export const NULLABLE = ['meanInactivations', 'expectedInactivations', 'scUpperBound', 'singleton', 'berlekamp'];

/** The numbers that a row with these fields must hold. Nothing if it is no kind of row. */
export function neededFields(has: (field: string) => boolean): string[] | undefined {
  const needed = Object.entries(NEEDED).find(([field]) => has(field))?.[1];
  return needed && ['n', 'k', ['erasures', 'erasedShare'].find(has) ?? 'eps', ...needed];
}

function numberFrom(field: string, value: unknown): number {
  // A spreadsheet may write a decimal comma. In a count, a comma would be a thousands separator instead.
  const text = typeof value === 'string' && !COUNTS.includes(field) ? value.replace(',', '.') : value;
  const found = typeof text === 'number' || (typeof text === 'string' && text !== '') ? Number(text) : NaN;
  const isProbability = PROBABILITIES.includes(field);
  if (found >= 0 && found <= (isProbability ? 1 : Number.MAX_VALUE)) return found;
  const expected = isProbability ? 'a probability' : 'a number';
  throw new InputError(`expected ${expected} for ${field}, but found ${quote(String(value ?? ''))}`);
}

function rowFrom(get: (field: string) => unknown): Row {
  const has = (field: string) => (get(field) ?? '') !== '';
  const needed = neededFields((field) => has(field) || (field === 'singleton' && get(field) !== undefined));
  if (!needed || !has('code')) throw new InputError('expected a row that simulate, curve, analyze or report printed');
  const row: Record<string, unknown> = { code: String(get('code')) };
  const isNull = (field: string) => get(field) === null || get(field) === '';
  const isLeftOut = (field: string) =>
    NULLABLE.includes(field) && isNull(field) && (isNull('expectedInactivations') || has('wanted'));
  for (const field of [...needed, ...['seed', 'symbol', 'wanted'].filter(has)])
    row[field] = isLeftOut(field) ? null : numberFrom(field, get(field));
  row.eps ??= null;
  for (const field of ['channel', 'side'].filter(has)) row[field] = String(get(field));
  for (const field of [BIT_FIELDS, TARGET_FIELDS, WORK_FIELDS].filter(([first]) => has(first)).flat())
    row[field] = numberFrom(field, get(field));
  requireInteger('n', row.n, 1, MAX_ANALYSED_LENGTH);
  requireInteger('k', row.k, 0, MAX_ANALYSED_LENGTH);
  if (has('sparse')) row.sparse = true;
  if (has('resolved')) row.resolved = /^(true|1|yes)$/i.test(String(get('resolved')));
  if (has('decoder')) row.decoder = String(get('decoder')).toLowerCase();
  if (needed.includes('errors')) row.ties = String(get('ties')).toLowerCase() === 'guess' ? 'guess' : 'fail';
  for (const field of LISTS.filter(has)) {
    const given = get(field);
    const list: unknown[] = Array.isArray(given) ? given : String(given).split(/\s+/);
    row[field] = list.map((value) => numberFrom(field, value));
  }
  return row as unknown as Row;
}

export function readRows(content: Uint8Array | string, name: string): Row[] {
  return inFile(name, () => {
    const text = decodeText(content);
    if (/^\s*(\[\s*[{\]]|\{)/.test(text)) {
      const list = parseJson(text);
      if (!Array.isArray(list)) throw new InputError('expected a list of rows, as --format json prints them');
      return list.map((row: unknown, i) =>
        inFile(`row ${i + 1}`, () => rowFrom((field) => (isRecord(row) ? row[field] : undefined))),
      );
    }
    return readCsv(text).map(({ line, cells }) => onLine(line, () => rowFrom((field) => cells[field.toLowerCase()])));
  });
}
