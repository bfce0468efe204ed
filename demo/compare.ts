// The Compare view: settings in, live figures out.
import { messageOf } from '../src/errors.js';
import { chartOf, type Naming } from '../src/plot/charts/index.js';
import { PLOT_KINDS } from '../src/plot/kinds.js';
import { formatRows } from '../src/tables/index.js';
import { compact } from '../src/tables/table.js';
import { isFile, load } from './codes.js';
import { controls } from './controls.js';
import { byId, darkScheme, showMessage } from './dom.js';
import { Engine } from './engine.js';
import { liveFigure } from './figure.js';
import { commandLine, defaultSettings, planOf, type Settings } from './settings.js';

const REDRAW_MS = 150;

/** Returns the function that applies settings. `onChange` is told of those that the visitor makes. */
export function compareView(onChange: (settings: Settings) => void): (settings: Settings) => void {
  let settings = defaultSettings();
  let plan = planOf(settings);
  let state = 'Starting';
  const goodCodes = () => settings.codes.flatMap((name) => load(name).code ?? []);
  const figures = PLOT_KINDS.filter((kind) => kind !== 'lists').map((kind) => ({ kind, ...liveFigure(kind) }));
  const naming: Naming = (label) => ({
    look: Math.max(
      0,
      settings.codes.findIndex((name) => name.trim() === label),
    ),
  });

  function draw(): void {
    for (const { kind, show } of figures) {
      const rows = engine.rowsFor(kind);
      show(rows, rows.length > 0 ? chartOf(rows, { kind, minBler: plan.floor }, naming) : undefined);
    }
    if (byId<HTMLDetailsElement>('numbers').open) byId('table').textContent = formatRows(engine.rowsFor('bler'));
    if (byId('state').textContent !== state) byId('state').textContent = state;
    byId('rate').textContent = engine.rate > 0 ? `· ${compact(engine.rate)} trials a second` : '';
    byId('device').textContent = engine.about;
    Object.assign(byId('pause'), {
      textContent: state === 'Running' || state === 'Done' ? 'Pause' : 'Resume',
      ariaDisabled: String(state === 'Done'),
    });
  }

  let timer: number | undefined;
  let wait = 0;
  /** Draws soon, and seldom enough to leave most of the time to the visitor. */
  function redraw(): void {
    timer ??= window.setTimeout(() => {
      const before = performance.now();
      timer = undefined;
      draw();
      wait = Math.max(REDRAW_MS, 5 * (performance.now() - before));
    }, wait);
  }
  const engine = new Engine(redraw);

  function become(next: string): void {
    state = next;
    draw();
  }

  function run(): void {
    become('Running');
    engine.start(goodCodes(), plan).then(
      (isDone) => isDone && become('Done'),
      (error: unknown) => {
        showMessage(messageOf(error));
        become('Stopped');
      },
    );
  }

  function apply(next: Settings): boolean {
    showSettings(next);
    try {
      plan = planOf(next);
    } catch (error) {
      showMessage(`Not applied: ${messageOf(error)}.`);
      return false;
    }
    settings = next;
    showMessage(settings.codes.map(load).find((loaded) => !loaded.code)?.note ?? '');
    byId('command').textContent = commandLine(
      goodCodes().map((code) => code.name),
      plan,
    );
    const ordered = figures.toSorted((a, b) => Number(b.kind === plan.chart) - Number(a.kind === plan.chart));
    byId('charts').append(...ordered.map(({ element }) => element));
    run();
    return true;
  }
  const showSettings = controls(settings, (next) => apply(next) && onChange(next));

  byId('pause').onclick = () => {
    if (state === 'Running') {
      engine.pause();
      become('Paused');
    } else if (state !== 'Done') run();
  };
  async function copy(text: string, done: string): Promise<void> {
    try {
      await navigator.clipboard.writeText(text);
      byId('copied').textContent = done;
    } catch {
      byId('copied').textContent =
        'This browser does not let the page copy. Copy the command above, or the address bar.';
    }
  }
  byId('copy-command').onclick = () => copy(byId('command').textContent ?? '', 'Command copied.');
  byId('copy-link').onclick = () =>
    copy(location.href, settings.codes.some(isFile) ? 'Link copied. Send your file with it.' : 'Link copied.');
  byId('numbers').ontoggle = draw;
  new ResizeObserver(redraw).observe(byId('status'));
  darkScheme.addEventListener('change', () => {
    showSettings(settings);
    draw();
  });
  return apply;
}
