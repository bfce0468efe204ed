// BLER against ε. Colour and marker stand for the code, and dashes for the decoder.
import { berlekampBound, singletonBound } from '../../analysis/bounds.js';
import { range } from '../../gf2/bits.js';
import {
  curvesOf,
  groupBy,
  hasInactivations,
  isAnalysis,
  isSimulation,
  methodOf,
  type Row,
} from '../../tables/columns.js';
import type { Axis, Chart, LegendEntry, Series } from '../chart.js';
import { decoderLabel } from '../labels.js';
import * as common from './common.js';

const BOUNDS = [
  { name: 'Singleton', bound: singletonBound },
  { name: 'Berlekamp', bound: berlekampBound },
];

/** Enough for a smooth line. */
const BOUND_STEPS = 60;

function boundsOf(rows: readonly Row[], { extent: [least, most] }: Axis): { series: Series[]; legend: LegendEntry[] } {
  const grid = range(BOUND_STEPS + 1).map((i) => least + ((most - least) * i) / BOUND_STEPS);
  const sizes = groupBy(rows, ({ n, k }) => `${n},${k}`).map(([row]) => row);
  const pens = BOUNDS.map((_, dash) => ({ isBound: true, dash, line: 'straight', markers: 'none' }) as const);
  const series = sizes.flatMap(({ n, k }) =>
    BOUNDS.map(({ name, bound }, i) => {
      const data = grid.map((x) => ({ x, y: bound(n, k, x) }));
      return { ...pens[i], label: `(${n},${k}) ${name}`, data };
    }),
  );
  // The bounds of different sizes lie far apart, each beside its own codes, so they share their entries.
  const legend = BOUNDS.map(({ name }, i) => ({
    ...pens[i],
    label: `${name} ${sizes.length > 1 ? 'bounds' : 'bound'}`,
  }));
  return { series, legend };
}

/** Names each curve's decoder. Where one was both simulated and estimated, that is said too. */
function methodLabels(curves: readonly Row[][]): (row: Row) => string {
  const byLabel = groupBy(
    curves.map(([row]) => row),
    decoderLabel,
  );
  const doubled = byLabel
    .filter((rows) => common.distinct(rows.map(methodOf)).length > 1)
    .map(([row]) => decoderLabel(row));
  return (row) => decoderLabel(row) + (isSimulation(row) && doubled.includes(decoderLabel(row)) ? ', simulated' : '');
}

export function blerChart(
  rows: readonly Row[],
  options: { minBler?: number; bounds?: boolean },
  naming?: common.Naming,
): Chart {
  const styleOf = common.stylesFor(rows, naming);
  // The analysis of a long code has no SC bound, and gives only the two bounds of its size.
  const curves = curvesOf(rows.filter((row) => !isAnalysis(row) || hasInactivations(row)));
  const methodLabel = methodLabels(curves);
  // MAP has the solid line wherever it is drawn.
  const methods = common
    .distinct(curves.map(([row]) => methodLabel(row)))
    .sort((a, b) => Number(b === 'MAP') - Number(a === 'MAP'));
  const namesMethods = methods.join() !== 'MAP';
  const series = curves.map((curve): Series => {
    const [first] = curve;
    const { label, look } = styleOf(first);
    return {
      label: namesMethods ? `${label}, ${methodLabel(first)}` : label,
      look,
      dash: methods.indexOf(methodLabel(first)),
      line: 'straight',
      markers: isAnalysis(first) ? 'sparse' : 'all',
      data: common.byEps(curve).map((row) => common.blerDatum(row, row.eps)),
    };
  });
  const x = common.epsAxis(rows);
  const y = common.blerAxis(series, options.minBler);
  const bounds = options.bounds === false ? { series: [], legend: [] } : boundsOf(rows, x);
  const legend = [
    ...common.entriesOnce(curves.map(([row]) => common.codeEntry(styleOf(row)))),
    ...(namesMethods ? methods.map(common.dashEntry) : []),
    ...bounds.legend,
    ...common.signEntries(series, y),
  ];
  return { x, y, series: [...series, ...bounds.series], legend };
}
