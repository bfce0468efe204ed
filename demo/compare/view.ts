// The Compare view: settings in, live figures out.
import { messageOf } from '../../src/errors.js';
import { compact } from '../../src/tables/table.js';
import { CHARTS } from '../charts.js';
import { byId, darkScheme, showMessage } from '../dom.js';
import { worker } from '../worker/client.js';
import type { Description } from '../worker/codes.js';
import { controls } from './controls.js';
import { liveFigure } from './figure.js';
import { commandLine } from './runs.js';
import { defaultSettings, planOf, type Settings } from './settings.js';

/** A run is `Waiting` while the other view is shown. */
type State = 'Waiting' | 'Running' | 'Pausing' | 'Paused' | 'Done' | 'Stopped';

/** Drawing takes the worker from its trials. So it rests three times as long afterwards, within these limits. */
const REST = { timesDrawing: 3, leastMs: 150, mostMs: 1500 };

const sleep = (ms: number) => new Promise((resolve) => setTimeout(resolve, ms));

interface CompareView {
  show(settings: Settings): void;
  /** Trials run only while the view is shown. */
  setVisible(isVisible: boolean): void;
}

/** `onChange` is told of the settings that the visitor makes. */
export function compareView(onChange: (settings: Settings) => void): CompareView {
  let settings = defaultSettings();
  let plan = planOf(settings);
  let descriptions: Description[] = [];
  let state: State = 'Waiting';
  let isVisible = false;
  /** Counts the runs, so that one which has been replaced can tell. */
  let latestRun = 0;

  const figures = CHARTS.map(liveFigure);
  const { showSettings, showCodes } = controls(settings, (next) => {
    if (apply(next)) onChange(next);
  });

  function become(next: State): void {
    state = next;
    byId('state').textContent = state;
    byId('pause').textContent = state === 'Paused' || state === 'Stopped' ? 'Resume' : 'Pause';
    byId('pause').ariaDisabled = String(state === 'Done');
  }

  async function draw(): Promise<void> {
    const { rate, about } = await worker.status();
    byId('rate').textContent = rate > 0 ? `· ${compact(rate)} trials a second` : '';
    byId('device').textContent = about;
    await Promise.all(figures.map((figure) => figure.draw()));
    if (byId<HTMLDetailsElement>('numbers').open) byId('table').textContent = await worker.table();
  }

  async function followWorker(): Promise<never> {
    for (;;) {
      await worker.changed();
      const before = performance.now();
      await draw();
      const rest = REST.timesDrawing * (performance.now() - before);
      await sleep(Math.min(REST.mostMs, Math.max(REST.leastMs, rest)));
    }
  }

  async function run(): Promise<void> {
    latestRun++;
    const own = latestRun;
    const { codes } = settings;
    become('Running');
    try {
      await worker.pause();
      const described = await worker.describe(codes);
      if (own !== latestRun) return;
      descriptions = described;
      showCodes(codes, descriptions);
      const goodNames = codes.filter((_, i) => descriptions[i].isGood);
      byId('command').textContent = commandLine(goodNames, plan);
      const faulty = descriptions.find(({ isGood }) => !isGood);
      if (faulty) showMessage(faulty.note);

      const isDone = state === 'Running' && isVisible && (await worker.start(codes, plan));
      await draw();
      if (own !== latestRun) return;
      if (isDone) become('Done');
      else become(state === 'Pausing' ? 'Paused' : 'Waiting');
    } catch (error) {
      if (own !== latestRun) return;
      showMessage(messageOf(error));
      become('Stopped');
    }
  }

  function apply(next: Settings): boolean {
    showSettings(next);
    try {
      plan = planOf(next);
    } catch (error) {
      byId('building').hidden = true;
      showMessage(`Not applied: ${messageOf(error)}.`);
      return false;
    }
    settings = next;
    showMessage('');
    byId('command').textContent = commandLine(settings.codes, plan);
    const ordered = figures.toSorted((a, b) => Number(b.kind === plan.chart) - Number(a.kind === plan.chart));
    byId('charts').append(...ordered.map(({ element }) => element));
    if (isVisible) void run();
    else become('Waiting');
    return true;
  }

  function setVisible(next: boolean): void {
    const wasVisible = isVisible;
    isVisible = next;
    if (!isVisible) void worker.pause();
    else if (!wasVisible && (state === 'Waiting' || state === 'Running')) void run();
  }

  byId('pause').onclick = () => {
    if (state === 'Paused' || state === 'Stopped') return void run();
    if (state !== 'Running') return;
    become('Pausing');
    void worker.pause();
  };
  byId('copy-command').onclick = () => copy(byId('command').textContent ?? '', 'Command copied.');
  byId('copy-link').onclick = () => {
    const hasFile = descriptions.some(({ isFile }) => isFile);
    return copy(location.href, hasFile ? 'Link copied. Send your file with it.' : 'Link copied.');
  };
  byId('numbers').ontoggle = draw;
  new ResizeObserver(() => void draw()).observe(byId('status'));
  darkScheme.addEventListener('change', () => {
    showCodes(settings.codes, descriptions);
    void draw();
  });
  void followWorker();
  return { show: apply, setVisible };
}

async function copy(text: string, done: string): Promise<void> {
  try {
    await navigator.clipboard.writeText(text);
    byId('copied').textContent = done;
  } catch {
    byId('copied').textContent = 'This browser does not let the page copy. Copy the command above, or the address bar.';
  }
}
