// One live figure, with the values under the pointer or the keyboard's cursor.
import type { Chart } from '../src/plot/chart.js';
import type { PlotKind } from '../src/plot/kinds.js';
import { type Figure, render } from '../src/plot/svg/render.js';
import { isAnalysis, isCurve, type Row } from '../src/tables/columns.js';
import { formatRows } from '../src/tables/index.js';
import { blerText, grouped, lightestText, mean, scientific } from '../src/tables/table.js';
import { currentTheme, download, make } from './dom.js';

type Mark = Figure['marks'][number];

const TITLES = {
  bler: 'Block error rate',
  lists: 'Block error rate against list size',
  inactivations: 'Inactivations, E[G]',
  profile: 'Unresolved inactivations, E[Gᵢ]',
};

function describe(kind: PlotKind, { series, datum: { x, y, row } }: Mark): string {
  if (!row || isAnalysis(row)) return series.label;
  const trials = `${grouped(row.trials)} trials`;
  if (kind === 'profile') return `${series.label}\nE[Gᵢ] = ${mean(y)} at bit ${x}\n${trials}`;
  const head = `${series.label} at ε = ${x}`;
  if (kind === 'inactivations' && !isCurve(row))
    return `${head}\nmean G ${mean(y)} in ${trials}\ndensity evolution: ${mean(row.expectedInactivations)}`;
  const counts = isCurve(row)
    ? `${trials}${row.resolved ? '' : ', not resolved'}\nlightest words: ${lightestText(row)}`
    : `${grouped(row.errors)} errors in ${trials}`;
  return `${head}\nBLER ${blerText(row)}\n95 % interval ${scientific(row.low)} to ${scientific(row.high)}\n${counts}`;
}

export function liveFigure(kind: PlotKind) {
  let current: { chart: Chart; rows: readonly Row[] } | undefined;
  let marks: Mark[] = [];
  let chosen: Mark | undefined;
  const plot = make('div', {
    className: 'plot',
    tabIndex: 0,
    role: 'group',
    ariaLabel: `${TITLES[kind]}. Arrow keys move through the values.`,
  });
  const [tip, ring] = [
    make('div', { className: 'tip', hidden: true, role: 'status' }),
    make('div', { className: 'ring', hidden: true }),
  ];
  const saver = (format: string, type: string, text: (shown: NonNullable<typeof current>) => string) =>
    make(
      'button',
      {
        ariaLabel: `Download ${format}: ${TITLES[kind]}`,
        onclick: () => current && download(`becsim-${kind}.${format.toLowerCase()}`, type, text(current)),
      },
      format,
    );
  const buttons = [
    saver('SVG', 'image/svg+xml', ({ chart }) => render(chart).svg),
    saver('CSV', 'text/csv', ({ rows }) => formatRows(rows, 'csv')),
  ];
  const element = make(
    'figure',
    { className: 'card', id: `chart-${kind}` },
    make('figcaption', {}, make('h2', {}, TITLES[kind]), ...buttons),
    plot,
    ring,
    tip,
  );

  function choose(mark?: Mark): void {
    chosen = mark;
    tip.hidden = ring.hidden = !mark;
    if (!mark) return;
    tip.textContent = describe(kind, mark);
    const [x, y] = [plot.offsetLeft + mark.x, plot.offsetTop + mark.y];
    Object.assign(ring.style, { left: `${x}px`, top: `${y}px` });
    tip.style.left = '0';
    const left = Math.max(4, x + 14 + tip.offsetWidth < element.clientWidth ? x + 14 : x - 14 - tip.offsetWidth);
    Object.assign(tip.style, { left: `${left}px`, top: `${y + 14}px` });
  }

  const nearest = (among: Mark[], distance: (mark: Mark) => number) =>
    among.toSorted((a, b) => distance(a) - distance(b))[0];
  plot.onpointermove = plot.onpointerdown = ({ clientX, clientY }) => {
    const { left, top } = plot.getBoundingClientRect();
    const distance = ({ x, y }: Mark) => Math.hypot(left + x - clientX, top + y - clientY);
    choose(
      nearest(
        marks.filter((mark) => distance(mark) < 40),
        distance,
      ),
    );
  };
  plot.onpointerleave = ({ pointerType }) => pointerType === 'mouse' && choose();
  plot.onblur = () => choose();
  plot.onkeydown = (event) => {
    if (event.key === 'Escape') choose();
    if (!event.key.startsWith('Arrow')) return;
    event.preventDefault();
    const from = chosen;
    if (!from) return choose(marks[0]);
    const by = ['ArrowRight', 'ArrowDown'].includes(event.key) ? 1 : -1;
    if (['ArrowLeft', 'ArrowRight'].includes(event.key)) return choose(marks[marks.indexOf(from) + by] ?? from);
    const curves = [...new Set(marks.map((mark) => mark.series))];
    const next = curves[(curves.indexOf(from.series) + by + curves.length) % curves.length];
    choose(
      nearest(
        marks.filter((mark) => mark.series === next),
        (mark) => Math.abs(mark.x - from.x),
      ),
    );
  };

  function show(rows: readonly Row[], chart?: Chart): void {
    current = chart && { chart, rows };
    const figure = chart && render(chart, { width: Math.max(260, plot.clientWidth), theme: currentTheme() });
    marks = figure?.marks.filter((mark) => mark.datum.row) ?? [];
    plot.replaceChildren(figure ? new DOMParser().parseFromString(figure.svg, 'image/svg+xml').documentElement : '');
    choose(marks.find(({ series, datum }) => series.label === chosen?.series.label && datum.x === chosen.datum.x));
  }
  return { element, show };
}
