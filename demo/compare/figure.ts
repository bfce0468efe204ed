// One live figure, with the values under the pointer or the keyboard's cursor.
import { isAnalysis, isCurve } from '../../src/tables/columns.js';
import { blerText, grouped, lightestText, mean, scientific } from '../../src/tables/table.js';
import type { ChartKind } from '../charts.js';
import { currentTheme, download, make } from '../dom.js';
import { worker } from '../worker/client.js';
import type { FileFormat, Mark } from '../worker/pictures.js';

const TITLES = {
  bler: 'Block error rate',
  lists: 'BLER against list size',
  inactivations: 'Inactivations, E[G]',
  profile: 'Unresolved inactivations, E[Gᵢ]',
};

const MEDIA_TYPES: Record<FileFormat, string> = { SVG: 'image/svg+xml', TeX: 'application/x-tex', CSV: 'text/csv' };

/** In pixels: how near the pointer must be to a value, how far from it the tip stands, and the narrowest figure. */
const REACH = 40;
const TIP_GAP = 14;
const LEAST_WIDTH = 260;

function tipText(kind: ChartKind, { curve, x, y, row }: Mark): string {
  if (isAnalysis(row)) return curve;
  const trials = `${grouped(row.trials)} trials`;
  if (kind === 'profile') return `${curve}\nE[Gᵢ] = ${mean(y)} at bit ${x}\n${trials}`;
  const head = kind === 'lists' ? `${curve}, ${row.decoder}` : `${curve} at ε = ${x}`;
  if (kind === 'inactivations' && !isCurve(row))
    return `${head}\nmean G ${mean(y)} in ${trials}\ndensity evolution: ${mean(row.expectedInactivations)}`;

  const lines = [head, `BLER ${blerText(row)}`, `95 % interval ${scientific(row.low)} to ${scientific(row.high)}`];
  if (!isCurve(row)) lines.push(`${grouped(row.errors)} errors in ${trials}`);
  else lines.push(row.resolved ? trials : `${trials}, not resolved`);
  if (isCurve(row) && row.decoder === 'map') lines.push(`lightest words: ${lightestText(row)}`);
  return lines.join('\n');
}

function downloadButton(kind: ChartKind, format: FileFormat): HTMLElement {
  const button = make('button', { ariaLabel: `Download ${format}: ${TITLES[kind]}` }, format);
  button.onclick = async () => {
    const text = await worker.file(kind, format);
    if (text) download(`becsim-${kind}.${format.toLowerCase()}`, MEDIA_TYPES[format], text);
  };
  return button;
}

function nearest(marks: readonly Mark[], distance: (mark: Mark) => number): Mark | undefined {
  return marks.toSorted((a, b) => distance(a) - distance(b))[0];
}

/** Left and right move along a curve, and up and down from one curve to the next. */
function afterArrow(key: string, marks: readonly Mark[], from?: Mark): Mark | undefined {
  if (!from) return marks[0];
  const by = key === 'ArrowRight' || key === 'ArrowDown' ? 1 : -1;
  if (key === 'ArrowLeft' || key === 'ArrowRight') return marks[marks.indexOf(from) + by] ?? from;
  const curves = [...new Set(marks.map((mark) => mark.curve))];
  const next = curves.at((curves.indexOf(from.curve) + by) % curves.length);
  const onNext = marks.filter((mark) => mark.curve === next);
  return nearest(onNext, (mark) => Math.abs(mark.left - from.left));
}

export function liveFigure(kind: ChartKind) {
  let marks: Mark[] = [];
  let chosen: Mark | undefined;
  const ariaLabel = `${TITLES[kind]}. Arrow keys move through the values.`;
  const plot = make('div', { className: 'plot', tabIndex: 0, role: 'group', ariaLabel });
  const tip = make('div', { className: 'tip', hidden: true, role: 'status' });
  const ring = make('div', { className: 'ring', hidden: true });
  const buttons = (['SVG', 'TeX', 'CSV'] as const).map((format) => downloadButton(kind, format));
  const caption = make('figcaption', {}, make('h2', {}, TITLES[kind]), ...buttons);
  const element = make('figure', { className: 'card', id: `chart-${kind}` }, caption, plot, ring, tip);

  function choose(mark?: Mark): void {
    chosen = mark;
    tip.hidden = !mark;
    ring.hidden = !mark;
    if (!mark) return;
    tip.textContent = tipText(kind, mark);
    const x = plot.offsetLeft + mark.left;
    const y = plot.offsetTop + mark.top;
    Object.assign(ring.style, { left: `${x}px`, top: `${y}px` });
    // The tip is measured at the left edge, where nothing squeezes it.
    tip.style.left = '0';
    const fitsOnRight = x + TIP_GAP + tip.offsetWidth < element.clientWidth;
    const left = fitsOnRight ? x + TIP_GAP : Math.max(0, x - TIP_GAP - tip.offsetWidth);
    Object.assign(tip.style, { left: `${left}px`, top: `${y + TIP_GAP}px` });
  }

  function point({ clientX, clientY }: PointerEvent): void {
    const corner = plot.getBoundingClientRect();
    const distance = ({ left, top }: Mark) => Math.hypot(corner.left + left - clientX, corner.top + top - clientY);
    const withinReach = marks.filter((mark) => distance(mark) < REACH);
    choose(nearest(withinReach, distance));
  }

  plot.onpointermove = point;
  plot.onpointerdown = point;
  plot.onpointerleave = ({ pointerType }) => {
    if (pointerType === 'mouse') choose();
  };
  plot.onblur = () => choose();
  plot.onkeydown = (event) => {
    if (event.key === 'Escape') choose();
    if (!event.key.startsWith('Arrow')) return;
    event.preventDefault();
    choose(afterArrow(event.key, marks, chosen));
  };

  async function draw(): Promise<void> {
    const width = Math.max(LEAST_WIDTH, plot.clientWidth);
    const picture = await worker.picture(kind, { width, theme: currentTheme() });
    marks = picture?.marks ?? [];
    plot.replaceChildren(picture ? new DOMParser().parseFromString(picture.svg, 'image/svg+xml').documentElement : '');
    choose(marks.find(({ curve, x }) => curve === chosen?.curve && x === chosen.x));
  }
  return { kind, element, draw };
}
