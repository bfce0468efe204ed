// The three kinds of figure, from rows.
import { scaleLinear } from 'd3-scale';
import { berlekampBound, singletonBound } from '../analysis/bounds.js';
import { alternatives, InputError, quote } from '../errors.js';
import { range } from '../gf2/bits.js';
import {
  curvesOf,
  fieldOf,
  groupBy,
  isAnalysis,
  isCurve,
  isSimulation,
  methodOf,
  type Row,
} from '../tables/columns.js';
import type { Chart, Datum, Extent, Series } from './chart.js';
import { PLOT_KINDS, type PlotKind } from './kinds.js';
import { DASHES } from './style.js';

export interface ChartOptions {
  /** `bler` by default, or `inactivations` for the rows of `analyze`. */
  kind?: PlotKind;
  title?: string;
  /** The foot of a BLER axis. */
  minBler?: number;
}

/** How a caller with its own list of codes names them, and keeps their looks the same from figure to figure. */
export type Naming = (code: string) => { label: string; look: number } | undefined;

const EPS_LABEL = 'Erasure probability ε';
const byEps = <T extends Row>(rows: readonly T[]): T[] => rows.toSorted((a, b) => a.eps - b.eps);
const varies = (rows: readonly Row[], of: (row: Row) => unknown): boolean =>
  new Set(rows.map(of).filter((value) => value !== undefined)).size > 1;

function extentOf(values: number[]): Extent {
  return [values.reduce((a, b) => Math.min(a, b), Infinity), values.reduce((a, b) => Math.max(a, b), -Infinity)];
}

function epsExtent(rows: readonly Row[]): Extent {
  const [least, most] = extentOf(rows.map((row) => row.eps));
  return least < most ? [least, most] : [Math.max(0, least - 0.05), Math.min(1, most + 0.05)];
}

function fromZero(series: Series[]): Extent {
  const [, most] = extentOf(series.flatMap(({ data }) => data.map((datum) => datum.y)));
  return scaleLinear([0, 1.02 * most || 1], [0, 1])
    .nice()
    .domain() as Extent;
}

function boundSeries(rows: readonly Row[], [least, most]: Extent): Series[] {
  const grid = range(61).map((i) => least + ((most - least) * i) / 60);
  const sizes = groupBy(rows, ({ n, k }) => `${n},${k}`);
  return sizes.flatMap(([{ n, k }], look) =>
    Object.entries({ Singleton: singletonBound, Berlekamp: berlekampBound }).map(([name, bound], i) => ({
      ...{ label: `(${n},${k}) ${name}`, look, isBound: true, dash: DASHES[i], draw: 'line' as const },
      data: grid.map((x) => ({ x, y: bound(n, k, x) })),
    })),
  );
}

/** The lowest value that the axis must show. Points that are not resolved count only if there is no other. */
function leastShown(data: readonly Datum[]): number {
  // The arrow of a point without errors hangs below its upper bound.
  const belowBound = ({ high = 0 }: Datum) => high / 3;
  const trusted = data.filter((d) => !d.isUnresolved).map((d) => d.y || belowBound(d));
  const values = trusted.some((y) => y > 0) ? trusted : data.map(belowBound);
  return extentOf(values.filter((y) => y > 0))[0];
}

function blerChart(rows: readonly Row[], naming: Naming, minBler?: number): Chart {
  const datumOf = (row: Row): Datum =>
    isAnalysis(row)
      ? { x: row.eps, y: row.scUpperBound, row }
      : { x: row.eps, y: row.bler, low: row.low, high: row.high, isUnresolved: isCurve(row) && !row.resolved, row };
  const curves = curvesOf(rows);
  const series = curves.map((curve, i): Series => {
    const [first] = curve;
    const named = naming(first.code);
    const sibling = curves.slice(0, i).filter(([row]) => row.code === first.code).length;
    const method = isAnalysis(first)
      ? 'SC bound'
      : (varies(rows, methodOf) || !/^map( by|$)/.test(methodOf(first))) && methodOf(first);
    const seed = !isAnalysis(first) && varies(rows, (row) => fieldOf(row, 'seed')) && `seed ${first.seed}`;
    return {
      label: [named?.label ?? first.code, method, seed].filter(Boolean).join(', '),
      look: named?.look ?? i,
      dash: named && DASHES[sibling % DASHES.length],
      draw: isAnalysis(first) ? 'line' : 'both',
      data: byEps(curve).map(datumOf),
    };
  });
  const least = leastShown(series.flatMap(({ data }) => data));
  const foot = minBler ?? 10 ** Math.max(-300, Math.min(-1, Math.floor(Math.log10(least))));
  const x = { label: EPS_LABEL, extent: epsExtent(rows) };
  return {
    x,
    y: { label: 'Block error rate', extent: [foot, 1], isLog: true },
    series: [...series, ...boundSeries(rows, x.extent)],
  };
}

function inactivationChart(all: readonly Row[], naming: Naming): Chart {
  const rows = all.flatMap((row) => (isCurve(row) ? [] : [row]));
  if (rows.length === 0) throw new InputError('a figure of inactivations needs rows from simulate or analyze');
  const series = groupBy(rows, (row) => row.code)
    .map(byEps)
    .flatMap((own, i): Series[] => {
      const style = naming(own[0].code) ?? { label: own[0].code, look: i };
      const distinct = <T extends Row>(list: T[]) => groupBy(list, (row) => String(row.eps)).map(([row]) => row);
      const simulated = distinct(own.filter(isSimulation)).map((row) => ({
        x: row.eps,
        y: row.meanInactivations,
        row,
      }));
      return [
        { ...style, draw: 'smooth', data: distinct(own).map((row) => ({ x: row.eps, y: row.expectedInactivations })) },
        ...(simulated.length > 0 ? [{ ...style, draw: 'markers' as const, data: simulated }] : []),
      ];
    });
  return {
    x: { label: EPS_LABEL, extent: epsExtent(rows) },
    y: { label: 'Inactivations E[G]', extent: fromZero(series) },
    series,
  };
}

/** Bits count from `firstBit`: 0, or 1 as in the paper. */
export function profileChart(all: readonly Row[], naming: Naming, firstBit = 0): Chart {
  const rows = groupBy(
    all.filter(isSimulation).filter((row) => row.unresolved),
    (row) => `${row.eps} ${row.code}`,
  ).map(([row]) => row);
  if (rows.length === 0) throw new InputError('a figure of E[G_i] needs rows from simulate with --profile');
  const series = rows.map((row, i): Series => {
    const { label, look } = naming(row.code) ?? { label: row.code, look: i };
    const data = (row.unresolved ?? []).map((y, bit) => ({ x: bit + firstBit, y, row }));
    return { label: `${label}, ε = ${row.eps}`, look, dash: DASHES[i % DASHES.length], draw: 'line', data };
  });
  const last = Math.max(2, ...series.map(({ data }) => data.length)) - 1 + firstBit;
  return {
    x: { label: 'Bit index i', extent: [firstBit, last] },
    y: { label: 'Unresolved inactivations E[G_i]', extent: fromZero(series) },
    series,
  };
}

export function chartOf(rows: readonly Row[], options: ChartOptions = {}, naming: Naming = () => undefined): Chart {
  const { kind = rows.every(isAnalysis) ? 'inactivations' : 'bler', title, minBler } = options;
  if (!PLOT_KINDS.includes(kind))
    throw new InputError(`the kind of figure must be ${alternatives(PLOT_KINDS)}, not ${quote(String(kind))}`);
  if (rows.length === 0) throw new InputError('there are no rows to plot');
  if (minBler !== undefined && !(minBler > 0 && minBler < 1))
    throw new InputError('the least BLER must be between 0 and 1, such as 1e-7');
  if (kind === 'bler') return { ...blerChart(rows, naming, minBler), title };
  return { ...(kind === 'profile' ? profileChart(rows, naming) : inactivationChart(rows, naming)), title };
}
