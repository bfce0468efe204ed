import { type Chart, type Datum, isLog, type Series } from '../chart.js';
import { abridged } from '../labels.js';
import { explained } from '../legend.js';
import { type Theme, THEMES } from '../style.js';
import { drawLegend } from './legend.js';
import { type Child, element, rounded } from './markup.js';
import { type Box, drawPanel, scalesFor } from './panel.js';

export interface Appearance {
  /** In pixels. 640 by default. */
  width?: number;
  theme?: keyof typeof THEMES;
}

export interface Figure {
  svg: string;
  /** The area within the axes. */
  box: Box;
  /** Where each visible datum lies, for a page to show its values. */
  marks: { x: number; y: number; series: Series; datum: Datum }[];
}

/** In pixels. */
const DEFAULT_WIDTH = 640;
const MARGIN = { left: 62, right: 18, top: 14, title: 22, caption: 14, bottom: 60, legend: 10 };
const CAPTION_FONT = 12;
const HEIGHT = { ofWidth: 0.58, least: 250, most: 440 };

/** In a narrower figure, the legend needs the room under the axis label too. */
const NARROW = 500;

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
  const [left, right] = across.map((value) => rounded(box.x + x(value)));
  const [bottom, top] = up.map((value) => rounded(box.y + y(value)));
  // Two lines lead from the magnified part to just below the inset's tick labels.
  const below = rounded(inner.y + inner.height + 18);
  const frame = `M${left},${bottom}V${top}H${right}V${bottom}`;
  const leftLine = `M${left},${top}L${rounded(inner.x)},${below}`;
  const rightLine = `M${right},${top}L${rounded(inner.x + inner.width)},${below}`;
  const d = frame + leftLine + rightLine;
  const part = { ...chart, x: { ...chart.x, extent: across }, y: { ...chart.y, extent: up } };
  return [
    element('path', { d, fill: 'none', stroke: theme.ink, 'stroke-width': 0.6 }),
    drawPanel(part, inner, theme, 10),
  ];
}

export function render(given: Chart, { width = DEFAULT_WIDTH, theme: name = 'light' }: Appearance = {}): Figure {
  const chart = explained(given);
  const theme = THEMES[name];
  const box = {
    x: MARGIN.left,
    y: MARGIN.top + (chart.title ? MARGIN.title : 0) + (chart.caption ? MARGIN.caption : 0),
    width: width - MARGIN.left - MARGIN.right,
    height: Math.round(Math.min(HEIGHT.most, Math.max(HEIGHT.least, HEIGHT.ofWidth * width))),
  };
  const indent = width < NARROW ? MARGIN.legend : box.x;
  const { legend, height: legendHeight } = drawLegend(chart.legend, width - indent - MARGIN.legend, theme);
  const bottom = box.y + box.height;
  const height = bottom + MARGIN.bottom + legendHeight;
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
    chart.caption &&
      element(
        'text',
        { x: box.x, y: box.y - 9, fill: theme.ink, 'font-size': CAPTION_FONT },
        abridged(chart.caption, box.width / CAPTION_FONT),
      ),
    drawPanel(chart, box, theme, 12),
    drawInset(chart, box, theme),
    element('text', { ...text, x: box.x + box.width / 2, y: bottom + 37 }, withSubscript(chart.x.label)),
    element(
      'text',
      { ...text, transform: `translate(16,${box.y + box.height / 2}) rotate(-90)` },
      withSubscript(chart.y.label),
    ),
    element('g', { transform: `translate(${indent},${bottom + MARGIN.bottom})` }, legend),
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
  return { svg: markup, box, marks: marks.filter((mark) => mark.y <= bottom + 1 && mark.y >= box.y - 1) };
}
