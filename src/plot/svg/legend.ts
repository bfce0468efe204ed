// The legend goes below the plot, where it can cover no data.
import { sumOf } from '../../sum.js';
import type { LegendEntry } from '../chart.js';
import { abridged, textWidth } from '../labels.js';
import { colourOf, dashesOf, type Theme, UNRESOLVED_DASHES } from '../style.js';
import { type Child, element } from './markup.js';
import { marker, stroke, upperBound } from './series.js';

/** In pixels: the size of the text, the room for a key, that between columns, and the height of a row. */
const FONT = 12;
const KEY = 34;
const GAP = 12;
const ROW = 17;

/** Where there is no Helvetica or Arial, the font that stands in can be this much wider. */
const WIDEST_FONT = 1.1 * FONT;

function keyOf(entry: LegendEntry, theme: Theme): Child {
  const colour = colourOf(entry, theme);
  const rule = (dashes: readonly number[]) => stroke('M0,0h28', colour, dashes, entry.isBound);
  if (entry.sign === 'upper bound') return upperBound(colour, 14, -5);
  if (entry.sign === 'unresolved') return [rule(UNRESOLVED_DASHES), marker(0, colour, theme.paper, 14, 0)];
  return [rule(dashesOf(entry.dash)), entry.markers !== 'none' && marker(entry.look ?? 0, colour, colour, 14, 0)];
}

/** The width of each column, if the labels go down columns of this many rows. */
function columnWidths(labels: readonly string[], rows: number): number[] {
  const widths: number[] = [];
  for (let first = 0; first < labels.length; first += rows)
    widths.push(KEY + WIDEST_FONT * Math.max(...labels.slice(first, first + rows).map(textWidth)) + GAP);
  return widths;
}

export function drawLegend(
  entries: readonly LegendEntry[],
  width: number,
  theme: Theme,
): { legend: Child; height: number } {
  const labels = entries.map(({ label }) => abridged(label, (width - KEY) / WIDEST_FONT));
  let rows = 1;
  while (rows < labels.length && sumOf(columnWidths(labels, rows)) > width + GAP) rows++;
  const widths = columnWidths(labels, rows);
  const spare = Math.min(2 * GAP, Math.max(0, width - sumOf(widths)) / widths.length);
  const legend = entries.map((entry, i) => {
    const column = Math.floor(i / rows);
    const left = Math.round(sumOf(widths.slice(0, column)) + spare * column);
    const text = element('text', { x: KEY, y: 4, 'font-size': FONT, fill: theme.ink }, labels[i]);
    return element('g', { transform: `translate(${left},${ROW * (i % rows)})` }, keyOf(entry, theme), text);
  });
  return { legend, height: ROW * rows };
}
