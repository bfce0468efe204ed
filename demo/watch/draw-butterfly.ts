// Draws a butterfly as SVG. Its colours are in the style sheet.
import type { Code } from '../../src/codes/code.js';
import type { TraceEvent } from '../../src/decoder/trace.js';
import { range } from '../../src/gf2/bits.js';
import { sumOf } from '../../src/sum.js';
import { type Butterfly, type Cell, inputsOf, type Place } from './butterfly.js';

/** In pixels. */
const ROW = 28;
const CELL_HEIGHT = 20;
const HEADING = 22;
const LEFT_LABELS = 20;
const RIGHT_LABELS = 26;
const CHARACTER = 7;
const LEAST_WIRE = 20;
const MOST_WIRE = 110;

function svg(tag: string, attributes: Record<string, string | number>, ...children: (Node | string)[]): SVGElement {
  const element = document.createElementNS('http://www.w3.org/2000/svg', tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children);
  return element;
}

export interface Drawing {
  code: Code;
  butterfly: Butterfly;
  /** The bits that have been decided. */
  events: readonly TraceEvent[];
  /** The most characters that a cell of each column ever has, so that nothing moves from step to step. */
  longest: readonly number[];
  /** The width that it should fit in. It is wider if it must be. */
  room: number;
}

export function drawButterfly({ code, butterfly, events, longest, room }: Drawing): SVGElement {
  const last = longest.length - 1;
  const widths = longest.map((characters) => CHARACTER * Math.max(3, characters) + 8);
  const widthBefore = (column: number) => sumOf(widths.slice(0, column));
  const withoutWires = LEFT_LABELS + widthBefore(last + 1) + RIGHT_LABELS;
  const wireLength = Math.min(MOST_WIRE, Math.max(LEAST_WIRE, Math.floor((room - withoutWires) / last)));
  const width = withoutWires + last * wireLength;
  const leftOf = (column: number) => LEFT_LABELS + widthBefore(column) + column * wireLength;
  const rightOf = (column: number) => leftOf(column) + widths[column];
  const middleOf = (row: number) => HEADING + ROW * (row + 0.5);

  function wire(from: Place, to: Place, className: string): SVGElement {
    const ends = { x1: rightOf(from.column), y1: middleOf(from.row), x2: leftOf(to.column), y2: middleOf(to.row) };
    return svg('line', { class: className, ...ends });
  }

  const keyOf = ({ column, row }: Place) => `${column} ${row}`;
  const onPath = new Set(butterfly.path.flatMap(({ from, to }) => [keyOf(from), keyOf(to)]));

  function box(cell: Cell): SVGElement {
    const { column, row, text } = cell;
    const classes = [
      'cell',
      text === '' && 'empty',
      text !== '' && cell.isErased && 'lost',
      onPath.has(keyOf(cell)) && 'on-path',
      column === last && code.frozen.has(row) && 'frozen',
      column === last && events[row]?.kind === 'consolidation' && 'solves',
    ];
    const frame = { x: leftOf(column), y: middleOf(row) - CELL_HEIGHT / 2, width: widths[column], height: CELL_HEIGHT };
    return svg(
      'g',
      { class: classes.filter(Boolean).join(' '), 'data-cell': keyOf(cell) },
      svg('rect', { ...frame, rx: 4 }),
      svg('text', { x: leftOf(column) + widths[column] / 2, y: middleOf(row) + 4 }, text),
    );
  }

  const label = (x: number, y: number, text: string, anchor: string) =>
    svg('text', { class: 'label', x, y, 'text-anchor': anchor }, text);
  const labels = range(code.length).flatMap((row) => [
    label(LEFT_LABELS - 4, middleOf(row) + 4, String(code.sent.indexOf(row)), 'end'),
    label(rightOf(last) + 4, middleOf(row) + 4, `u${row}`, 'start'),
  ]);
  const wires = butterfly.cells
    .filter(({ column }) => column > 0)
    .flatMap((cell) => {
      const { a, b } = inputsOf(cell, code.length);
      return [wire(a, cell, 'wire'), wire(b, cell, 'wire')];
    });
  const pathClass = events.at(-1)?.message === '?' ? 'path lost' : 'path';
  const height = HEADING + ROW * code.length;
  return svg(
    'svg',
    {
      width,
      height,
      viewBox: `0 0 ${width} ${height}`,
      role: 'img',
      'aria-label': 'The butterfly, from the word to u',
    },
    label(0, 13, 'received', 'start'),
    label(width, 13, 'decided', 'end'),
    ...labels,
    ...wires,
    ...butterfly.path.map(({ from, to }) => wire(from, to, pathClass)),
    ...butterfly.cells.map(box),
  );
}
