import { type Chart, type Datum, isLog, type Series } from '../chart.js';
import { type Theme, THEMES } from '../style.js';
import { drawLegend } from './legend.js';
import { type Box, drawPanel, scalesFor } from './panel.js';
import { type Child, element, rounded } from './markup.js';

export interface Appearance {
  /** In pixels. 640 by default. */
  width?: number;
  theme?: keyof typeof THEMES;
}

export interface Figure {
  svg: string;
  /** Where each visible datum lies, for a page to show its values. */
  marks: { x: number; y: number; series: Series; datum: Datum }[];
}

function withSubscript(label: string): Child {
  const [before, after] = label.split('_i');
  if (after === undefined) return before;
  return [before, element('tspan', { dy: 3, 'font-size': '75%' }, 'i'), element('tspan', { dy: -3 }, after)];
}

function drawInset(chart: Chart, box: Box, theme: Theme): Child {
  if (!chart.inset) return undefined;
  const { x: across, y: up, place } = chart.inset;
  const { x, y } = scalesFor(chart, box);
  const inner = {
    x: box.x + place[0] * box.width,
    y: box.y + place[1] * box.height,
    width: place[2] * box.width,
    height: place[3] * box.height,
  };
  const [left, right, top, bottom] = [
    box.x + x(across[0]),
    box.x + x(across[1]),
    box.y + y(up[1]),
    box.y + y(up[0]),
  ].map(rounded);
  const below = rounded(inner.y + inner.height + 18);
  const d = `M${left},${bottom}V${top}H${right}V${bottom}M${left},${top}L${rounded(inner.x)},${below}M${right},${top}L${rounded(inner.x + inner.width)},${below}`;
  const part = { ...chart, x: { ...chart.x, extent: across }, y: { ...chart.y, extent: up } };
  return [
    element('path', { d, fill: 'none', stroke: theme.ink, 'stroke-width': 0.6 }),
    drawPanel(part, inner, theme, 10),
  ];
}

export function render(chart: Chart, { width = 640, theme: name = 'light' }: Appearance = {}): Figure {
  const theme = THEMES[name];
  const box = {
    x: 62,
    y: chart.title ? 36 : 14,
    width: width - 80,
    height: Math.round(Math.min(440, Math.max(250, 0.58 * width))),
  };
  const indent = width < 500 ? 10 : box.x;
  const { legend, height: legendHeight } = drawLegend(chart.legend, width - indent - 10, theme);
  const bottom = box.y + box.height;
  const height = bottom + 60 + legendHeight;
  const text = { fill: theme.ink, 'font-size': 13, 'text-anchor': 'middle' };
  const description = chart.title ?? `${chart.y.label.replace('_', '')} against ${chart.x.label}`;
  const { markup } = element(
    'svg',
    {
      xmlns: 'http://www.w3.org/2000/svg',
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      'font-family': 'Helvetica, Arial, sans-serif',
      role: 'img',
      'aria-label': description,
    },
    element('rect', { width, height, fill: theme.paper }),
    chart.title && element('text', { ...text, x: box.x + box.width / 2, y: 22, 'font-size': 14 }, chart.title),
    drawPanel(chart, box, theme, 12),
    drawInset(chart, box, theme),
    element('text', { ...text, x: box.x + box.width / 2, y: bottom + 37 }, withSubscript(chart.x.label)),
    element(
      'text',
      { ...text, transform: `translate(16,${box.y + box.height / 2}) rotate(-90)` },
      withSubscript(chart.y.label),
    ),
    element('g', { transform: `translate(${indent},${bottom + 60})` }, legend),
  );
  const { x, y } = scalesFor(chart, box);
  const marks = chart.series.flatMap((series) =>
    series.data.map((datum) => ({
      x: box.x + x(datum.x),
      y: box.y + y(datum.y || (isLog(chart.y) && datum.high) || 0),
      series,
      datum,
    })),
  );
  return { svg: markup, marks: marks.filter((mark) => mark.y <= bottom + 1 && mark.y >= box.y - 1) };
}
