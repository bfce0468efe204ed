// The legend goes below the plot, where it can cover no data.
import type { Chart, Series } from './chart.js';
import { colourOf, marker, UNRESOLVED_DASH, upperBound } from './panel.js';
import type { Theme } from './style.js';
import { type Child, element, type Markup, textWidth } from './svg.js';

const [FONT, KEY, LINE] = [12, 34, 18];

const rule = (stroke: string, dash?: string): Markup =>
  element('path', { d: 'M0,0h28', stroke, 'stroke-width': 1.5, 'stroke-dasharray': dash });

function keyOf(series: Series, theme: Theme): Child {
  const colour = colourOf(series, theme);
  const hasMarker = series.draw === 'markers' || series.draw === 'both' || series.data.length === 1;
  return [
    series.draw !== 'markers' && rule(colour, series.dash),
    hasMarker && marker(series.look, colour, colour, 14, 0),
  ];
}

/** Keeps both ends, since files of one folder differ at the end. */
function shortened(label: string, room: number): string {
  const characters = [...label];
  const kept = Math.floor((characters.length * room) / (FONT * textWidth(label)));
  if (kept >= characters.length) return label;
  return `${characters.slice(0, kept / 3).join('')}…${characters.slice(2 - (2 * kept) / 3).join('')}`;
}

export function drawLegend(chart: Chart, width: number, theme: Theme): { legend: Child; height: number } {
  // Series with one label, such as a line and its markers, share an entry.
  const entries = new Map<string, Child[]>();
  for (const series of chart.series)
    entries.set(series.label, [...(entries.get(series.label) ?? []), keyOf(series, theme)]);
  const all = chart.series.flatMap((series) => series.data);
  const data = all.filter((d) => (d.y || (d.high ?? 0)) >= chart.y.extent[0]);
  // Even a point below the axis has a dotted line that leads to it.
  if (all.some((d) => d.isUnresolved))
    entries.set('not resolved', [rule(theme.ink, UNRESOLVED_DASH), marker(0, theme.ink, theme.paper, 14, 0)]);
  if (chart.y.isLog && data.some((d) => d.y === 0 && d.high))
    entries.set('no errors: upper bound', [upperBound(theme.ink, 14, -5)]);

  const labels = [...entries.keys()].map((label) => shortened(label, width - KEY));
  const widest = KEY + 14 + FONT * Math.max(...labels.map(textWidth));
  const rows = Math.ceil(labels.length / Math.max(1, Math.floor((width + 14) / widest)));
  const step = Math.min(1.3 * widest, (width + 14) / Math.ceil(labels.length / rows));
  const legend = [...entries.values()].map((key, i) =>
    element(
      'g',
      { transform: `translate(${Math.round(step * Math.floor(i / rows))},${LINE * (i % rows)})` },
      key,
      element('text', { x: KEY, y: 4, 'font-size': FONT, fill: theme.ink }, labels[i]),
    ),
  );
  return { legend, height: LINE * rows };
}
