// One series in SVG: its band of intervals, its line and its markers.
import { area, curveLinear, curveMonotoneX, line } from 'd3-shape';
import { bandData, type Chart, type Datum, isNearUnresolved, isShown, markedData, type Series } from '../chart.js';
import { colourOf, dashesOf, MARKERS, type Theme, UNRESOLVED_DASHES } from '../style.js';
import { type Child, element, type Markup, rounded } from './markup.js';

export type Scale = (value: number) => number;
export type Scales = Record<'x' | 'y', Scale>;

export function marker(look: number, colour: string, fill: string, x: number, y: number, radius = 3): Markup {
  const corners = MARKERS[look % MARKERS.length].map(([dx, dy]) => [x + radius * dx, y - radius * dy].map(rounded));
  return element('path', { d: `M${corners.join('L')}Z`, fill, stroke: colour, 'stroke-width': 0.8 });
}

/** The bar and arrow of an upper bound. */
export function upperBound(colour: string, x: number, y: number): Markup {
  const d = `M${rounded(x - 4)},${rounded(y)}h8m-4,0v10m-3,-4l3,4l3,-4`;
  return element('path', { d, fill: 'none', stroke: colour, 'stroke-width': 1.2 });
}

export function stroke(d: string, colour: string, dashes: readonly number[], isThin = false): Markup {
  return element('path', {
    d,
    fill: 'none',
    stroke: colour,
    'stroke-width': isThin ? 1.1 : 1.5,
    'stroke-dasharray': dashes.join(' ') || undefined,
    'stroke-linejoin': 'round',
  });
}

export function drawBand(series: Series, chart: Chart, { x, y }: Scales, theme: Theme): Child {
  const data = bandData(chart, series);
  // A lone point has no neighbour to stretch its band to.
  const shifts = data.length === 1 ? [-3, 3] : [0];
  const edges = data.flatMap((datum) => shifts.map((shift) => ({ ...datum, at: x(datum.x) + shift })));
  const d = area<(typeof edges)[0]>(
    ({ at }) => at,
    ({ low = 0 }) => y(low),
    ({ high = 0 }) => y(high),
  ).digits(2)(edges);
  return !!d && element('path', { d, fill: colourOf(series, theme), 'fill-opacity': 0.18 });
}

/** Markers that are closer than this many pixels are drawn smaller. */
const CROWDED = 14;

export function drawCurve(series: Series, chart: Chart, { x, y }: Scales, theme: Theme): Child {
  const { data, look = 0, isBound } = series;
  const colour = colourOf(series, theme);
  function lineThrough(isOnLine: (datum: Datum, i: number) => boolean, dashes: readonly number[]): Child {
    const d = line<Datum>(
      (datum) => x(datum.x),
      (datum) => y(datum.y),
    )
      .curve(series.line === 'smooth' ? curveMonotoneX : curveLinear)
      .defined((datum, i) => isShown(chart, datum) && isOnLine(datum, i))
      .digits(2)(data);
    return !!d && stroke(d, colour, dashes, isBound);
  }
  const marked = markedData(chart, series);
  const isCrowded = marked.length > 1 && x(marked[1].x) - x(marked[0].x) < CROWDED;
  const fillOf = (datum: Datum) => (datum.isUnresolved ? theme.paper : colour);
  const withoutErrors = data.filter((datum) => !isShown(chart, datum) && datum.high);
  return [
    series.line !== 'none' && lineThrough((datum) => !datum.isUnresolved, dashesOf(series.dash)),
    lineThrough((_, i) => isNearUnresolved(data, i), UNRESOLVED_DASHES),
    marked.map((datum) => marker(look, colour, fillOf(datum), x(datum.x), y(datum.y), isCrowded ? 2.1 : 2.9)),
    withoutErrors.map((datum) => upperBound(colour, x(datum.x), y(datum.high ?? 0))),
  ];
}
