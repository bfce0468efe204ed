import type { Series } from '../plot/chart.js';
import { render } from '../plot/svg/render.js';
import { isCurve } from '../tables/columns.js';
import { datTable } from '../tables/dat.js';
import { formatRows } from '../tables/index.js';
import { PAPER_FIGURES } from './figures.js';
import { paperChart, type PaperRows } from './run.js';

export { checkClaims } from './claims.js';
export { runPaper } from './run.js';

function tableOf({ data, line, isBound }: Series, kind: string): string {
  if (kind === 'bler' && !isBound) {
    const lines = data.map(({ x, y, low, high, row }) => [x, y, low, high, row && isCurve(row) && row.resolved]);
    return datTable(['eps', 'bler', 'low', 'high', 'resolved'], [lines]);
  }
  const measure = line === 'none' ? 'meanInactivations' : 'expectedInactivations';
  const names = kind === 'profile' ? ['i', 'unresolved'] : ['eps', isBound ? 'bound' : measure];
  return datTable(names, [data.map(({ x, y }) => [Number(x.toFixed(12)), y])]);
}

/** By file name: each figure, a pgfplots table for each of its curves, and its rows. */
export function paperFiles(rows: PaperRows): Map<string, string> {
  const files = new Map<string, string>();
  PAPER_FIGURES.forEach((figure, i) => {
    const chart = paperChart(figure, rows);
    const stem = `figure-${i + 1}`;
    files.set(`${stem}.svg`, render(chart).svg);
    files.set(
      `${stem}.json`,
      formatRows([...new Set(chart.series.flatMap(({ data }) => data.flatMap(({ row }) => row ?? [])))], 'json'),
    );
    for (const series of chart.series) {
      const slug = series.label
        .replace(/, ε.*/, '')
        .toLowerCase()
        .match(/[a-z0-9]+/g)
        ?.join('-');
      files.set(`${stem}-${slug}${series.line === 'none' ? '-simulated' : ''}.dat`, tableOf(series, figure.kind));
    }
  });
  return files;
}
