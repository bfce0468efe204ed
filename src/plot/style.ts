// The colours, markers and dashes, which SVG and TeX figures share.
import { range } from '../gf2/bits.js';
import type { Pen } from './chart.js';

/**
 * Okabe and Ito's colours for colour-blind readers, then some of Paul Tol's. On a dark page the deep ones are lighter.
 */
// prettier-ignore
export const THEMES = {
  light: {
    paper: '#ffffff',
    ink: '#1a1a1a',
    grid: '#dedede',
    bound: '#8c8c8c',
    colours: ['#0072b2', '#d55e00', '#009e73', '#cc79a7', '#e69f00', '#56b4e9', '#882255', '#999933', '#332288', '#663300'],
  },
  dark: {
    paper: '#1b1e24',
    ink: '#e8e8e8',
    grid: '#383d46',
    bound: '#9a9a9a',
    colours: ['#4a9fe0', '#f0763a', '#1fbf92', '#e08fbd', '#f2b633', '#9ad7f7', '#d9668f', '#c4c45c', '#a79bf0', '#c9a27e'],
  },
};

export type Theme = (typeof THEMES)['light'];

export function colourOf({ look, isBound }: Pen, { colours, bound, ink }: Theme): string {
  if (look !== undefined) return colours[look % colours.length];
  return isBound ? bound : ink;
}

/** Corners around (0, 0), with y pointing up. All shapes look about as large as a circle of radius 1. */
type Shape = [number, number][];

/** Corners at even angles, clockwise from `turn` of a full turn past the top. The radii repeat. */
function polygon(corners: number, radii: number[], turn = 0): Shape {
  return range(corners).map((i) => {
    const angle = 2 * Math.PI * (turn + i / corners);
    const radius = radii[i % radii.length];
    return [radius * Math.sin(angle), radius * Math.cos(angle)];
  });
}

/** A cross has three corners for each arm. */
function cross(turn: number): Shape {
  const arm: Shape = [
    [-0.36, 1.3],
    [0.36, 1.3],
    [0.36, 0.36],
  ];
  return range(4).flatMap((i) => {
    const angle = 2 * Math.PI * (turn + i / 4);
    const sin = Math.sin(angle);
    const cos = Math.cos(angle);
    return arm.map(([x, y]): [number, number] => [x * cos + y * sin, y * cos - x * sin]);
  });
}

/** Eleven shapes and ten colours give 110 looks before one repeats. The shapes alone tell codes apart in greyscale. */
export const MARKERS: readonly Shape[] = [
  polygon(16, [1]),
  polygon(4, [1.25], 1 / 8),
  polygon(3, [1.45]),
  polygon(4, [1.45, 1]),
  polygon(3, [1.45], 1 / 2),
  cross(0),
  polygon(10, [1.6, 0.65]),
  cross(1 / 8),
  polygon(3, [1.45], 1 / 4),
  polygon(3, [1.45], 3 / 4),
  polygon(8, [1.6, 0.5]),
];

/** Lengths of dash and gap in turn, for a line 1.5 wide. */
const DASHES: readonly number[][] = [
  [],
  [7, 3],
  [2, 2.5],
  [9, 3, 2, 3],
  [4, 4],
  [14, 3],
  [9, 2.5, 2, 2.5, 2, 2.5],
  [6, 2, 6, 6],
  [2, 2, 2, 7],
  [13, 3, 5, 3],
  [5, 9],
];

export const dashesOf = (dash: number): number[] => DASHES[dash % DASHES.length];

/** Fainter than any decoder's. */
export const UNRESOLVED_DASHES = [1, 4];
