// Counts of codewords, for people and for pgfplots.
import { printable } from '../errors.js';
import type { SpectrumRow } from '../sweeps/spectrum-rows.js';
import { groupBy } from './columns.js';
import { datTable } from './dat.js';
import { type Column, grouped, lineOf, roughly, widestOf } from './table.js';

const isLowerBound = ({ count, low, high }: SpectrumRow): boolean => count === null && high === null && low > 0;

function countText(row: SpectrumRow): string {
  const { count, low, exact } = row;
  // Words were seen, so there is at least one.
  if (isLowerBound(row)) return `≥ ${roughly(Math.max(1, low))}`;
  if (count === null) return 'none found';
  return exact ? grouped(count) : roughly(count);
}

function endText({ exact }: SpectrumRow, end: number | null): string {
  if (exact) return '';
  if (end === null) return 'unknown';
  return end > 0 && end < 1 ? '< 1' : roughly(end);
}

function howText(row: SpectrumRow): string {
  if (row.exact) return 'exact';
  return `${isLowerBound(row) ? 'lower bound' : 'estimate'}, from ${row.method === 'search' ? 'the search' : 'survivors'}`;
}

/** Gives the text for each row in turn, with the heading before the first. */
export function spectrumWriter(names: readonly string[]): (row: SpectrumRow) => string {
  const columnsFor = ({ stoppingSets }: SpectrumRow): Column<SpectrumRow>[] => [
    ['code', -widestOf(names), (row) => printable(row.code)],
    [stoppingSets ? 'size' : 'weight', 6, (row) => String(row.weight)],
    [stoppingSets ? 'stopping sets' : 'codewords', 13, countText],
    ['95% low', 9, (row) => endText(row, row.low)],
    ['95% high', 9, (row) => endText(row, row.high)],
    ['how', -3, howText],
  ];
  let isFirst = true;
  return (row) => {
    const columns = columnsFor(row);
    const heading = isFirst ? lineOf(columns, ([title]) => title) : '';
    isFirst = false;
    return heading + lineOf(columns, ([, , cell]) => cell(row));
  };
}

export function writeSpectrumDat(rows: readonly SpectrumRow[]): string {
  const blocks = groupBy(rows, (row) => row.code).map((own, series) =>
    own.map(({ weight, count, low, high, exact, n, k, code }) => [
      weight,
      count,
      low,
      high,
      exact,
      n,
      k,
      code,
      series + 1,
    ]),
  );
  return datTable(['weight', 'count', 'low', 'high', 'exact', 'n', 'k', 'code', 'series'], blocks);
}
