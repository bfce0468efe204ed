// Rows for people. Columns have fixed widths, so each line can be printed as soon as it is known.
import type { BitRate } from '../analysis/bit-rate.js';
import { placeOf } from '../analysis/channel.js';
import { printable } from '../errors.js';
import type { AnalysisRow } from '../sweeps/analyze.js';
import type { CurveRow, SimulationRow } from '../sweeps/rows.js';
import {
  decoderOf,
  fieldOf,
  hasErasures,
  isCurve,
  isSimulation,
  listOfRow,
  listSizeText,
  type Row,
} from './columns.js';

export const scientific = (value: number, digits = 2): string => (value === 0 ? '0' : value.toExponential(digits));
export const grouped = (value: number): string => value.toLocaleString('en-US', { maximumFractionDigits: 1 });

export const compact = (value: number): string =>
  value.toLocaleString('en-US', { notation: 'compact', maximumSignificantDigits: 3 }).replace('B', 'G');

/** Outside this range, plain digits say too little or take too much room. */
const PLAIN = { least: 0.01, most: 1e6 };

export const mean = (value: number): string =>
  value > 0 && value < PLAIN.least ? scientific(value) : value.toFixed(3);

/** An estimated count, to three digits. */
export const roughly = (count: number): string =>
  count < PLAIN.most ? grouped(Number(count.toPrecision(3))) : scientific(count);

/** Only an estimate that may be quoted is shown. Any other point is known by its interval. */
export function blerText(row: SimulationRow | CurveRow): string {
  if (isSimulation(row)) return row.errors === 0 ? `< ${scientific(row.high)}` : scientific(row.bler);
  if (row.resolved) return scientific(row.bler);
  return row.low > 0 ? `${scientific(row.low, 1)} to ${scientific(row.high, 1)}` : `< ${scientific(row.high)}`;
}

/** From here on, the digits of a list size would not fit their column. */
const LEAST_POWER_SHOWN = 17;

export function decoderText(row: SimulationRow | CurveRow): string {
  const list = listOfRow(row);
  return list ? `scl:${listSizeText(list, LEAST_POWER_SHOWN)}` : printable(decoderOf(row));
}

export function lightestText({ decoder, lightestWeight, lightestCount, lightestExact }: CurveRow): string {
  if (lightestCount === null) return '-';
  const count = lightestExact ? `= ${grouped(lightestCount)}` : `≈ ${roughly(lightestCount)}`;
  // A is the usual letter for codewords, and S for stopping sets.
  return `${decoder === 'bp' ? 'S' : 'A'}_${lightestWeight} ${count}`;
}

/** A heading, a width (negative to align left), and the cell. */
export type Column<T> = [string, number, (row: T) => string];

export function lineOf<T>(columns: readonly Column<T>[], textOf: (column: Column<T>) => string): string {
  const cells = columns.map((column) => {
    const [, width] = column;
    return width < 0 ? textOf(column).padEnd(-width) : textOf(column).padStart(width);
  });
  return `${cells.join('  ').trimEnd()}\n`;
}

/** The width of a column of these texts, under a heading of four letters. */
export const widestOf = (texts: readonly string[]): number =>
  texts.reduce((most, text) => Math.max(most, text.length), 4);

const orDash = (value: number | null, text: (value: number) => string): string => (value === null ? '-' : text(value));

const INTERVAL: Column<SimulationRow | CurveRow>[] = [
  ['95% low', 9, (row) => scientific(row.low)],
  ['95% high', 9, (row) => scientific(row.high)],
];

const SIMULATION: Column<SimulationRow>[] = [
  ['decoder', -9, (row) => decoderText(row) + (row.ties === 'guess' ? '/guess' : '')],
  ['trials', 13, (row) => grouped(row.trials)],
  ['errors', 9, (row) => grouped(row.errors)],
  ['BLER', 10, blerText],
  ...INTERVAL,
  ['mean G', 8, (row) => orDash(row.meanInactivations, mean)],
  ['E[G]', 8, (row) => orDash(row.expectedInactivations, mean)],
  ['seconds', 7, (row) => row.seconds.toFixed(2)],
  ['stop', -4, (row) => row.stop],
];

const bitCell = (field: keyof BitRate) => (row: SimulationRow) => orDash(row[field] ?? null, scientific);

const WITH_BITS = SIMULATION.toSpliced(
  SIMULATION.indexOf(INTERVAL[1]) + 1,
  0,
  ['BER', 10, (row) => (row.ber === 0 ? `< ${bitCell('berHigh')(row)}` : bitCell('ber')(row))],
  ['95% low', 9, bitCell('berLow')],
  ['95% high', 9, bitCell('berHigh')],
);

const CURVE: Column<CurveRow>[] = [
  ['decoder', -9, decoderText],
  ['BLER', 18, blerText],
  ...INTERVAL,
  ['resolved', -8, (row) => (row.resolved ? 'yes' : 'NO')],
  ['trials', 11, (row) => grouped(row.trials)],
  ['seconds', 7, (row) => row.seconds.toFixed(2)],
  ['lightest words', -14, lightestText],
];

const ANALYSIS: Column<AnalysisRow>[] = [
  ['E[G]', 9, (row) => orDash(row.expectedInactivations, mean)],
  ['SC bound', 9, (row) => orDash(row.scUpperBound, scientific)],
  ['Singleton', 9, (row) => scientific(row.singleton)],
  ['Berlekamp', 9, (row) => scientific(row.berlekamp)],
];

const SPARSE_ANALYSIS: Column<AnalysisRow>[] = [
  ...ANALYSIS,
  ['BP threshold', 12, (row) => row.bpThreshold?.toFixed(4) ?? '-'],
];

function columnsFor(row: Row): Column<never>[] {
  if (isSimulation(row)) return row.ber === undefined ? SIMULATION : WITH_BITS;
  if (isCurve(row)) return CURVE;
  return row.bpThreshold === undefined ? ANALYSIS : SPARSE_ANALYSIS;
}

/**
 * Gives the text for each row in turn, with a heading wherever the kind of row changes. Seeds are shown if they
 * differ.
 */
export function tableWriter(
  names: readonly string[],
  places: readonly number[],
  seeds: readonly number[] = [],
): (row: Row) => string {
  const code: Column<Row> = ['code', -widestOf(names), (row) => printable(row.code)];
  const eps: Column<Row> = ['eps', -widestOf(places.map(String)), (row) => String(placeOf(row))];
  const erasures: Column<Row> = ['erasures', 8, eps[2]];
  const seed: Column<Row> = ['seed', widestOf(seeds.map(String)), (row) => String(fieldOf(row, 'seed') ?? '')];
  const seedIfAny = new Set(seeds).size > 1 ? [seed] : [];
  let previous: Row | undefined;
  return (row) => {
    const columns = [code, hasErasures(row) ? erasures : eps, ...seedIfAny, ...(columnsFor(row) as Column<Row>[])];
    const line = (textOf: (column: Column<Row>) => string) => lineOf(columns, textOf);
    const isNewKind =
      !previous || columnsFor(previous) !== columnsFor(row) || hasErasures(previous) !== hasErasures(row);
    const gap = previous ? '\n' : '';
    const heading = isNewKind ? gap + line(([title]) => title) : '';
    previous = row;
    return heading + line(([, , cell]) => cell(row));
  };
}

const BITS_ON_LINE = 8;

function profileText(profile: readonly number[]): string {
  let text = '';
  for (const [i, value] of profile.entries()) {
    if (i % BITS_ON_LINE === 0) text += `\n${String(i).padStart(5)}:`;
    text += ` ${value.toFixed(4).padStart(9)}`;
  }
  return text;
}

function overheadNote(row: Row): string {
  if (!isCurve(row) || typeof row.meanOverhead !== 'number') return '';
  const [value, low, high] = [row.meanOverhead, row.meanOverheadLow, row.meanOverheadHigh].map((each) =>
    Number(each).toFixed(3),
  );
  const interval = row.stop === 'exact' ? '' : ` (95%: ${low} to ${high})`;
  return `${printable(row.code)}, ${decoderText(row)}: mean overhead ${value} positions beyond k${interval}\n`;
}

function noteOn(row: Row): string {
  const name = printable(row.code);
  if (isCurve(row) && row.lightestCodeword) {
    const kind = row.decoder === 'bp' ? 'stopping set of size' : 'codeword of weight';
    return `\n${name} has this ${kind} ${row.lightestWeight}:\n${row.lightestCodeword}\n`;
  }
  if (isSimulation(row) && row.unresolved)
    return `\nE[G_i] of ${name} at eps ${row.eps}, by bit i:${profileText(row.unresolved)}\n`;
  return '';
}

/** What does not fit in a table's cells: mean overheads, each E[G_i], and codewords. */
export function tableNotes(rows: readonly Row[]): string {
  const overheads = [...new Set(rows.map(overheadNote))].join('');
  return [overheads && `\n${overheads}`, ...new Set(rows.map(noteOn))].join('');
}
