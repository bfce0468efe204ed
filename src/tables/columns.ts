import type { BitRate } from '../analysis/bit-rate.js';
import { type Decoder, decoderNamed, isByReveals, listHolding } from '../decoder/decoders.js';
import { groupBy } from '../group.js';
import type { AnalysisRow } from '../sweeps/analyze.js';
import type { CurveRow, SimulationRow } from '../sweeps/rows.js';
import type { MeanWork } from '../sweeps/work.js';

export type Row = SimulationRow | CurveRow | AnalysisRow;

export const isSimulation = (row: Row): row is SimulationRow => 'errors' in row;
export const isCurve = (row: Row): row is CurveRow => 'resolved' in row;
export const isAnalysis = (row: Row): row is AnalysisRow => 'singleton' in row;

/** Whether the row gives the ε at a target BLER. */
export const isTarget = (row: Row): row is CurveRow & { epsLow: number; epsHigh: number } => 'epsLow' in row;

export const hasWork = (row: Row): row is SimulationRow & MeanWork =>
  isSimulation(row) && typeof row.meanOperations === 'number';

/** The histograms that a row can have, by what they count. */
export const HISTOGRAMS = { G: 'inactivationCounts', D: 'ambiguityCounts', peak: 'peakCounts' } as const;

export const hasErasures = (row: Row): boolean => row.erasures !== undefined;
/** Whether the bounds on an (n, k) code hold for the row. They are about whole blocks, on the erasure channel itself. */
export const hasBounds = ({ channel, symbol, wanted, side }: Row): boolean =>
  (channel ?? symbol ?? wanted ?? side) === undefined;

export const hasBits = (row: Row): row is SimulationRow & BitRate => isSimulation(row) && typeof row.ber === 'number';

/** Every field that any of the rows has, in order of first appearance. */
export const fieldsOf = (rows: readonly object[]): string[] => [...new Set(rows.flatMap((row) => Object.keys(row)))];

export const fieldOf = (row: object, field: string): unknown => (row as Record<string, unknown>)[field];

/** Rows that were saved by a release whose curves were all MAP's name no decoder. */
export const decoderOf = (row: SimulationRow | CurveRow): string => row.decoder ?? 'map';

/** A row from a file may name anything. */
const knownDecoderOf = (row: SimulationRow | CurveRow): Decoder | undefined => decoderNamed(String(decoderOf(row)));

/** The row's decoder, if that is one list. */
export function listOfRow(row: SimulationRow | CurveRow): Decoder | undefined {
  const decoder = knownDecoderOf(row);
  return decoder?.family === 'list' ? decoder : undefined;
}

/** Whether its lightest words are stopping sets. */
export const isOfStoppingSets = (row: SimulationRow | CurveRow): boolean =>
  knownDecoderOf(row)?.curve === 'stopping sets';

/** The size of a list, as a power of two if it is one with at least this exponent. */
export function listSizeText({ name, limit }: Decoder, leastPower: number): string {
  return limit >= leastPower && name === listHolding(limit).name ? `2^${limit}` : name.slice('scl:'.length);
}

/** Whether the row has the fields that come from a polar form. They are null for `bp`, and for a long code. */
export const hasInactivations = (row: Row): row is SimulationRow | AnalysisRow =>
  !isCurve(row) && row.expectedInactivations !== null;

/** How a row was decoded or worked out. With the code and the seed, this names its curve. */
export function methodOf(row: Row): string {
  if (isSimulation(row)) return row.ties === 'guess' ? `${row.decoder}, guessed ties` : row.decoder;
  if (!isCurve(row)) return 'analysis';
  const decoder = knownDecoderOf(row);
  return `${decoderOf(row)} by ${decoder && isByReveals(decoder) ? 'last survivor' : 'rare-event sampling'}`;
}

export const curvesOf = <T extends Row>(rows: readonly T[]): T[][] =>
  groupBy(rows, (row) =>
    JSON.stringify([
      row.code,
      row.n,
      row.k,
      methodOf(row),
      hasErasures(row),
      isTarget(row),
      fieldOf(row, 'seed'),
      row.channel,
    ]),
  );
