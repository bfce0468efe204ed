// Where the legend of a TeX figure goes: in a corner that no curve crosses, or else below the axes.
import { range } from '../../gf2/bits.js';
import { abridged, textWidth } from '../labels.js';
import { type Explained, heightOf, shareOf } from '../legend.js';

/** In ems of the legend's font: a column of a two-column paper, the axes in it, a key, and a row. Wider pages only help. */
const COLUMN = 33;
const AXES = { width: 0.78 * COLUMN, height: 0.6 * COLUMN };
const KEY = 3.8;
const ROW = 1.3;

/** As shares of the axes: how far the legend stands from them, and the room that it leaves for markers. */
const INSET = 0.02;
const CLEARANCE = 0.03;

/** Each corner with the share of each axis at which it lies. Error rates rise to the right, and leave the first free. */
const CORNERS = [
  { anchor: 'south east', x: 1, y: 0 },
  { anchor: 'north west', x: 0, y: 1 },
  { anchor: 'north east', x: 1, y: 1 },
  { anchor: 'south west', x: 0, y: 0 },
];

/** A line between two points is looked at in so many places, which is closer than the clearance. */
const STEPS = 40;

/** Points along all curves, as shares of the axes. */
function inkOf(chart: Explained): { x: number; y: number }[] {
  return chart.series.flatMap(({ data }) => {
    // A point far below the axes still has a line that leaves them.
    const points = data.map((datum) => ({ x: shareOf(chart.x, datum.x), y: Math.max(-1, heightOf(chart, datum)) }));
    return points.flatMap((from, i) => {
      const to = points[i + 1] ?? from;
      const steps = 1 + Math.ceil(STEPS * Math.hypot(to.x - from.x, to.y - from.y));
      return range(steps).map((step) => ({
        x: from.x + ((to.x - from.x) * step) / steps,
        y: from.y + ((to.y - from.y) * step) / steps,
      }));
    });
  });
}

export function placedLegend(chart: Explained): { labels: string[]; options: string[] } {
  const labels = chart.legend.map(({ label }) => abridged(label, COLUMN - KEY));
  const widest = KEY + Math.max(0, ...labels.map(textWidth));
  const width = widest / AXES.width + INSET + CLEARANCE;
  const height = (ROW * labels.length) / AXES.height + INSET + CLEARANCE;
  const ink = inkOf(chart).filter(({ y }) => Math.abs(y - 0.5) <= 0.5 + CLEARANCE);
  const isFree = (corner: (typeof CORNERS)[number]) =>
    ink.every(({ x, y }) => Math.abs(x - corner.x) > width || Math.abs(y - corner.y) > height);
  const corner = width <= 1 && height <= 1 ? CORNERS.find(isFree) : undefined;

  const font = 'font=\\scriptsize, row sep=-1pt, draw=none';
  if (corner) {
    const at = [corner.x, corner.y].map((share) => Math.abs(share - INSET)).join();
    const style = `at={(${at})}, anchor=${corner.anchor}, inner sep=1pt, ${font}`;
    return { labels, options: ['legend cell align=left', `legend style={${style}}`] };
  }
  const rows = Math.ceil(labels.length / Math.max(1, Math.floor(COLUMN / widest)));
  const options = [
    // Transposed, the entries go down the columns, and "columns" counts the rows.
    `transpose legend, legend columns=${rows}, legend cell align=left`,
    `legend style={at={(1,0)}, yshift=-30pt, anchor=north east, inner sep=0pt, ${font}}`,
  ];
  return { labels, options };
}
