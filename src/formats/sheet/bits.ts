// A sheet as rows of 0 and 1, which dense matrices and masks both start from.
import { LineError } from '../../text.js';
import { requireDenseWidth } from '../matrices/limits.js';
import { isCounting, numbers, type SheetRow, entriesIn } from './row.js';
import { MOST_ROWS, type Sheet } from './sheet.js';

export interface BitRow extends SheetRow {
  bits: Int32Array;
}

/** The rows without the numbers that spreadsheets and data frames put above and beside them. */
function withoutLabels(all: readonly SheetRow[]): readonly SheetRow[] {
  const [first, second] = all;
  const overhang = second ? second.values.length - first.values.length : NaN;
  const isSeriesHeader = overhang === 1 && /^\s*,0\s*$/.test(first.text);
  const hasHeader =
    isSeriesHeader || ((overhang === 0 || overhang === 1) && isCounting(first.values) && first.words.length === 0);
  const rows = hasHeader ? all.slice(1) : all;
  const hasIndex =
    (hasHeader && overhang === 1) || (rows[0].values.length > 1 && isCounting(rows.map((row) => row.values[0])));
  return hasIndex ? rows.map((row) => ({ ...row, values: row.values.subarray(1), digits: undefined })) : rows;
}

/** The rows without a first line that gives their size, or n and k and perhaps d. It must then be right. */
function withoutSize(all: readonly SheetRow[]): readonly SheetRow[] {
  const [{ line, values, words, digits }, ...rows] = all;
  if (rows.length === 0 || words.length > 0 || values.length > 3 || values.every((value) => value < 2)) return all;
  const width = entriesIn(rows[0]);
  const height = rows.length;
  const sizes = [[height, width], [width, height], [width, width - height], [height * width]];
  const stated = values.subarray(0, 2).join();
  if (sizes.some((size) => size.join() === stated) && (values.length < 3 || height > 1)) return rows;
  if (digits || values.length === 3 || (values.length === width && values.some((value) => value < 2))) return all;
  throw new LineError(
    line,
    `expected the size given here, ${values.join(' by ')}, but found ${height} rows of ${width}`,
  );
}

function bitsOf(row: SheetRow): Int32Array {
  const bits = row.digits ?? numbers(row, '0 or 1');
  const wrong = bits.findIndex((bit) => bit !== 0 && bit !== 1);
  if (wrong >= 0) throw new LineError(row.line, `expected 0 or 1 in column ${wrong + 1}, but found ${bits[wrong]}`);
  requireDenseWidth(row.line, bits.length);
  return bits;
}

export function bitRows({ rows, titles }: Sheet): BitRow[] {
  if (rows.length === 0)
    throw new LineError(titles[titles.length - 1].line, 'the file ends with no numbers: expected a code');
  const lines = withoutSize(withoutLabels(rows));
  if (lines.length > MOST_ROWS) throw new LineError(lines[MOST_ROWS].line, `expected at most ${MOST_ROWS} rows`);
  return lines.map((row) => ({ ...row, bits: bitsOf(row) }));
}

/** How much of a file must be bits for it to have been meant as such, and how far into it that is judged. */
const MOSTLY = { share: 0.7, rows: 300, columns: 300 };

export function isMostlyBits({ rows }: Sheet): boolean {
  const sample = rows.length > 0 ? withoutLabels(rows.slice(0, MOSTLY.rows)) : [];
  const values = sample.flatMap((row) => [...(row.digits ?? row.values).subarray(0, MOSTLY.columns)]);
  return values.filter((value) => value === 0 || value === 1).length > MOSTLY.share * values.length;
}
