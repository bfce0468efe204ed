// Standard output holds results alone. Notes and the progress line go to standard error.
import { printable } from '../errors.js';
import type { Progress } from '../sweeps/options.js';
import type { CurveRow, SimulationRow } from '../sweeps/rows.js';
import { blerText, compact, decoderText, grouped } from '../tables/cells.js';
import { isCurve, isOfStoppingSets } from '../tables/columns.js';
import { writeCsv } from '../tables/csv.js';
import { wrapped } from '../tables/layout.js';

/** In a log file, a short run needs no line of progress, and a long one needs few. */
const FIRST_LOG_MS = 2000;
const LOG_INTERVAL_MS = 10_000;

let isProgressShown = false;
let nextLog = performance.now() + FIRST_LOG_MS;

export function clearProgress(): void {
  if (isProgressShown) process.stderr.write('\r\x1b[K');
  isProgressShown = false;
}

export function print(text: string): void {
  clearProgress();
  if (text !== '') process.stdout.write(text);
}

export function note(text: string): void {
  clearProgress();
  process.stderr.write(`${printable(text)}\n`);
}

let hasCsvHeader = false;

/** Prints one answer. CSV takes flat `records`, and has one header however many answers follow. */
export function printObject(format: string, object: object, table: string, records: object[] = [object]): void {
  if (format === 'csv') print(writeCsv(records, !hasCsvHeader));
  else print(format === 'json' ? `${JSON.stringify(object)}\n` : table);
  hasCsvHeader = true;
}

/** Names and values in two columns. */
export function fieldTable(fields: Record<string, string | number | false>): string {
  const shown = Object.entries(fields).filter(([, value]) => value !== false);
  const width = Math.max(...shown.map(([name]) => name.length));
  return shown
    .map(([name, value]) => wrapped(`${name.padEnd(width)}  ${printable(String(value))}`, width + 2))
    .join('');
}

const UNITS = [
  { unit: 'd', size: 86_400 },
  { unit: 'h', size: 3600 },
  { unit: 'min', size: 60 },
];

/** In the largest unit of which there are two. */
export function timeText(seconds: number): string {
  const { unit, size } = UNITS.find((each) => seconds >= 2 * each.size) ?? { unit: 's', size: 1 };
  return `${Math.ceil(seconds / size)} ${unit}`;
}

/** Shows a line of progress, in place on a terminal. */
export function showStatus(line: string): void {
  if (!process.stderr.isTTY && performance.now() < nextLog) return;
  nextLog = performance.now() + LOG_INTERVAL_MS;
  if (!process.stderr.isTTY) return note(line);
  process.stderr.write(`\r${printable(line).slice(1 - (process.stderr.columns || 200))}\x1b[K`);
  isProgressShown = true;
}

export function showProgress({ rows, trialsPerSecond, secondsLeft, isSearching }: Progress<SimulationRow | CurveRow>) {
  const [row] = rows;
  if (!row) return;
  const subject = isCurve(row) ? `${row.code}, ${decoderText(row)}` : `${row.code} at ${row.eps}`;
  const state = isCurve(row)
    ? `${rows.filter((each) => isCurve(each) && each.resolved).length} of ${rows.length} points resolved`
    : `${grouped(row.errors)} errors, BLER ${blerText(row)}`;
  const left = secondsLeft === undefined ? 'time left unknown' : `${timeText(secondsLeft)} left`;
  const sought = isOfStoppingSets(row) ? 'small stopping sets' : 'light codewords';
  const activity = isSearching
    ? `counting ${sought}, at most about ${left}`
    : `${compact(trialsPerSecond)} trials/s, ${left}`;
  showStatus(`${subject}: ${compact(row.trials)} trials, ${state}, ${activity}`);
}
