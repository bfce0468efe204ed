// What a figure shows, apart from how it is drawn.
import type { Row } from '../tables/columns.js';

export interface Datum {
  x: number;
  y: number;
  low?: number;
  high?: number;
  /** Drawn hollow, on a dotted line. */
  isUnresolved?: boolean;
  row?: Row;
}

/** How a series, or its key in the legend, is drawn. */
export interface Pen {
  /** Picks the colour and the marker, which stand for a code. Without one, it is drawn in ink or grey. */
  look?: number;
  isBound?: boolean;
  /** Picks the dashes, which stand for a decoder. 0 is a solid line. */
  dash: number;
  line: 'straight' | 'smooth' | 'none';
  /** `sparse` puts a few markers on a line of many points, so that it can be told apart in greyscale. */
  markers: 'all' | 'sparse' | 'none';
}

export interface Series extends Pen {
  label: string;
  /** Its code, and then what tells it from that code's other curves, such as the decoder. A bound has its name, and that name's plural. */
  parts: string[];
  data: Datum[];
  /** Of `of` curves that lie on top of each other, this one has every such marker, starting at `first`. */
  turn?: { first: number; of: number };
}

export interface LegendEntry extends Pen {
  label: string;
  /** For the two entries that explain a kind of point. */
  sign?: 'unresolved' | 'upper bound';
}

export type Extent = [number, number];

export interface Axis {
  /** `_i` sets i as a subscript. */
  label: string;
  extent: Extent;
  /** `count` is linear, with whole numbers at its ticks. With `exponent`, a value v stands for 2^v. */
  scale: 'linear' | 'count' | 'log' | 'exponent';
}

export interface Chart {
  title?: string;
  x: Axis;
  y: Axis;
  series: Series[];
  /** A magnified part, and where it goes as fractions of the plot: left, top, width and height. */
  inset?: { x: Extent; y: Extent; place: [number, number, number, number] };
}

export const isLog = (axis: Axis): boolean => axis.scale === 'log';

/** On a log axis a point without errors has no place. Its upper bound is drawn instead. */
export const isShown = ({ y }: Chart, datum: Datum): boolean => !isLog(y) || datum.y > 0;

const SPARSE_MARKERS = 7;

/** More markers than this on one curve would merge into a thick line. */
const MOST_MARKERS = 64;

/** The points that get a marker. Sparse ones are staggered by look, so that those of close lines do not collide. */
export function markedData(
  chart: Chart,
  { data, markers, look = 0, isBound, turn = { first: 0, of: 1 } }: Series,
): Datum[] {
  const shown = data.filter((datum) => isShown(chart, datum));
  if (data.length === 1 && !isBound) return shown;
  if (markers === 'all') {
    const step = Math.ceil(shown.length / MOST_MARKERS);
    return shown.filter((_, i) => i % (step * turn.of) === step * turn.first);
  }
  const every = Math.ceil(data.length / SPARSE_MARKERS);
  return markers === 'sparse' ? shown.filter((_, i) => i % every === (3 * look) % every) : [];
}

/** The points that a band of intervals runs through. */
export function bandData(chart: Chart, { data }: Series): Datum[] {
  const banded = data.filter(({ high }) => high !== undefined && (high > 0 || !isLog(chart.y)));
  // Far into a run of points without errors, their arrows say enough, and the bands of several curves turn to mud.
  const isNearShown = (i: number) => banded.slice(Math.max(0, i - 1), i + 2).some((datum) => isShown(chart, datum));
  return banded.filter((_, i) => banded.length === 1 || isNearShown(i));
}

/** Whether point i lies on the dotted line through the points that are not resolved. */
export const isNearUnresolved = (data: readonly Datum[], i: number): boolean =>
  [i - 1, i, i + 1].some((near) => data[near]?.isUnresolved);
