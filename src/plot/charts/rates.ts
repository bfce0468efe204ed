// An error rate against ε, or against the number of erasures. Colour and marker stand for the code, and dashes for the decoder.
import { curvesOf, groupBy, isAnalysis, isSimulation, methodOf, type Row } from '../../tables/columns.js';
import type { Datum, LegendEntry, Series } from '../chart.js';
import { decoderLabel } from '../labels.js';
import * as common from './common.js';

/** Some series, and the entries that explain them. */
export interface Drawn {
  series: Series[];
  legend: LegendEntry[];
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

export function rateCurves<T extends Row>(
  rows: readonly T[],
  datumOf: (row: T) => Datum,
  naming?: common.Naming,
): Drawn {
  const styleOf = common.stylesFor(rows, naming);
  const curves = curvesOf(rows);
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
      data: common.byPlace(curve).map(datumOf),
    };
  });
  const legend = [
    ...common.entriesOnce(curves.map(([row]) => common.codeEntry(styleOf(row)))),
    ...(namesMethods ? methods.map(common.dashEntry) : []),
  ];
  return { series, legend };
}

/** A line to compare the codes of one size with. */
export interface Reference {
  label: string;
  /** For a figure with codes of several sizes. */
  plural: string;
  dataFor(n: number, k: number): Datum[];
}

/** The lines of different sizes lie far apart, each beside its own codes, so they share their entries. */
export function referenceLines(rows: readonly Row[], references: readonly Reference[]): Drawn {
  const sizes = groupBy(rows, ({ n, k }) => `${n},${k}`).map(([row]) => row);
  const penOf = (dash: number) => ({ isBound: true, dash, line: 'straight', markers: 'none' }) as const;
  const linesOf = (reference: Reference) => {
    const lines = sizes.map(({ n, k }) => ({ label: `(${n},${k}) ${reference.label}`, data: reference.dataFor(n, k) }));
    return groupBy(lines, ({ data }) => JSON.stringify(data)).map(([line]) => line);
  };
  const lines = references.map(linesOf);
  return {
    series: lines.flatMap((own, dash) => own.map((line) => ({ ...penOf(dash), ...line }))),
    legend: references.map(({ label, plural }, dash) => ({
      ...penOf(dash),
      label: lines[dash].length > 1 ? plural : label,
    })),
  };
}
