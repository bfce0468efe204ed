// Numbers and names as people read them.
import { printable } from '../errors.js';
import type { CurveRow, SimulationRow } from '../sweeps/rows.js';
import { decoderOf, hasBounds, isOfStoppingSets, isSimulation, listOfRow, listSizeText } from './columns.js';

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

export function lightestText(row: CurveRow): string {
  const { lightestWeight, lightestCount, lightestExact } = row;
  if (lightestCount === null) return '-';
  if (!hasBounds(row)) return `about ${roughly(lightestCount)} smallest failing sets, of size ${lightestWeight}`;
  const count = lightestExact ? `= ${grouped(lightestCount)}` : `≈ ${roughly(lightestCount)}`;
  // A is the usual letter for codewords, and S for stopping sets.
  return `${isOfStoppingSets(row) ? 'S' : 'A'}_${lightestWeight} ${count}`;
}
