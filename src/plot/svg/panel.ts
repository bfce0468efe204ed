// One set of axes with its data.
import { format } from 'd3-format';
import { scaleLinear, scaleLog } from 'd3-scale';
import { type Axis, type Chart, isLog } from '../chart.js';
import type { Theme } from '../style.js';
import { MOST_EXPONENT_IN_DIGITS, ticksOf } from '../ticks.js';
import { type Child, element, type Markup, rounded } from './markup.js';
import { drawBand, drawCurve, type Scales } from './series.js';

export interface Box {
  x: number;
  y: number;
  width: number;
  height: number;
}

/** From data to the box's own coordinates. On a log axis, 0 lies well below the box. */
export function scalesFor({ x, y }: Chart, { width, height }: Box): Scales {
  const vertical = (isLog(y) ? scaleLog() : scaleLinear()).domain(y.extent).range([height, 0]);
  return {
    x: scaleLinear(x.extent, [0, width]),
    y: (value) => Math.min(4 * height, vertical(isLog(y) ? Math.max(value, Number.MIN_VALUE) : value)),
  };
}

function tickLabel(value: number, { scale, extent }: Axis): Child {
  const power = (base: string, exponent: number) => [
    base,
    element('tspan', { dy: '-0.5em', 'font-size': '75%' }, format('d')(exponent)),
  ];
  if (scale === 'log') return power('10', Math.round(Math.log10(value)));
  if (scale !== 'exponent') return format('~g')(value);
  return extent[1] > MOST_EXPONENT_IN_DIGITS ? power('2', value) : String(2 ** value);
}

export function drawPanel(chart: Chart, box: Box, theme: Theme, fontSize: number): Markup {
  const { width, height } = box;
  const { x, y } = scalesFor(chart, box);
  const across = ticksOf(chart.x, width / 75);
  const up = ticksOf(chart.y, height / 50);
  const rules = (values: number[]) => values.map((value) => `M0,${rounded(y(value))}H${rounded(width)}`).join('');
  const columns = across.major.map((value) => `M${rounded(x(value))},0V${rounded(height)}`).join('');
  const boundsFirst = chart.series.toSorted((a, b) => Number(!a.isBound) - Number(!b.isBound));
  const text = { fill: theme.ink, 'font-size': fontSize };
  // A nested svg clips without an id, so several figures can share a page. It leaves markers on the frame whole.
  const clip = {
    x: -5,
    y: -5,
    width: width + 10,
    height: height + 5.5,
    viewBox: `-5 -5 ${rounded(width + 10)} ${rounded(height + 5.5)}`,
  };
  const tight = { width, height, viewBox: `0 0 ${rounded(width)} ${rounded(height)}` };
  const fits = chart.series.every(
    ({ data, isBound }) => isBound || data.every((d) => x(d.x) > -1 && x(d.x) < width + 1 && y(d.y) > -1),
  );
  return element(
    'g',
    { transform: `translate(${rounded(box.x)},${rounded(box.y)})` },
    element('rect', { width, height, fill: theme.paper }),
    up.minor.length > 0 && element('path', { d: rules(up.minor), stroke: theme.grid, 'stroke-width': 0.4 }),
    element('path', { d: rules(up.major) + columns, stroke: theme.grid }),
    element('rect', { width, height, fill: 'none', stroke: theme.ink, 'stroke-width': 0.8 }),
    element(
      'svg',
      fits ? clip : tight,
      boundsFirst.map((series) => drawBand(series, chart, { x, y }, theme)),
      boundsFirst.map((series) => drawCurve(series, chart, { x, y }, theme)),
    ),
    element(
      'g',
      { ...text, 'text-anchor': 'middle' },
      across.major.map((value) =>
        element('text', { x: x(value), y: height + fontSize + 4 }, tickLabel(value, chart.x)),
      ),
    ),
    element(
      'g',
      { ...text, 'text-anchor': 'end' },
      up.major.map((value) => element('text', { x: -7, y: y(value) + fontSize / 3 }, tickLabel(value, chart.y))),
    ),
  );
}
