// Runs the trials in rounds, each with more than the last, so that all curves sharpen together. Every round resumes
// from the ranges of those before, just as the command line resumes from a results file.
import { browserPlatform } from '../src/backends/browser.js';
import { chooseBackend, withSearchers } from '../src/backends/choose.js';
import type { Code } from '../src/codes/code.js';
import { messageOf, type Notify } from '../src/errors.js';
import type { PlotKind } from '../src/plot/kinds.js';
import { Ledger } from '../src/results/ledger.js';
import { curveSweep } from '../src/sweeps/curve.js';
import type { Progress, Resources } from '../src/sweeps/options.js';
import type { CurveRow, SimulationRow } from '../src/sweeps/rows.js';
import { simulation } from '../src/sweeps/simulate.js';
import { isCurve } from '../src/tables/columns.js';
import type { Backend } from '../src/trials/backend.js';
import type { Plan } from './settings.js';

type Measured = SimulationRow | CurveRow;

/** Means settle long before error rates do. */
const MOST_FOR_MEANS = 2 ** 15;

interface Opened {
  backend: Backend;
  /** The device, and why it is not the one that might be expected. */
  about: string;
}

/** `auto` is the library's, which starts on the CPU and says through `onNote` what becomes of a GPU. */
async function open(choice: Plan['backend'], onNote: Notify): Promise<Opened> {
  const platform = browserPlatform();
  const source = choice === 'cpu' ? undefined : await platform.device().catch(() => undefined);
  if (source && choice === 'webgpu') {
    const backend = await chooseBackend(platform, { backend: 'webgpu' });
    return { backend, about: `WebGPU on ${backend.device}.` };
  }
  const backend = await chooseBackend(platform, { backend: source ? 'auto' : 'cpu', onNote });
  const about = `${backend.device} of WebAssembly.`;
  if (choice === 'cpu') return { backend, about };
  if (!source) return { backend, about: `${about} This browser offers no WebGPU.` };
  if (source.isSoftware)
    return { backend, about: `${about} WebGPU has only a software adapter here, which is slower.` };
  return { backend, about: `${about} A long run brings in the GPU.` };
}

export class Engine {
  about = '';
  private rows = new Map<string, Measured>();
  private ledger = new Ledger();
  private plan?: Plan;
  private codes: readonly Code[] = [];
  private opened?: Promise<Opened>;
  private running = new AbortController();
  private ended: Promise<unknown> = Promise.resolve();

  constructor(private readonly onChange: () => void) {}

  rowsFor(kind: PlotKind): Measured[] {
    const rows = [...this.rows].filter(([key]) => key.startsWith(kind)).map(([, row]) => row);
    return this.codes.flatMap((code) => rows.filter((row) => row.code === code.name));
  }

  /** Trials a second, over all those behind the BLER figure. A curve's rows share their trials, as do a point's. */
  get rate(): number {
    const runs = new Map(
      this.rowsFor('bler').map((row) => [`${isCurve(row) ? row.decoder : row.eps} ${row.code}`, row]),
    );
    const total = (of: 'trials' | 'seconds') => [...runs.values()].reduce((sum, row) => sum + row[of], 0);
    return total('trials') / total('seconds') || 0;
  }

  pause(): void {
    this.running.abort();
  }

  /** Resolves to true when all trials are done, and to false if it was paused or started again. */
  start(codes: readonly Code[], plan: Plan): Promise<boolean> {
    this.pause();
    const { signal } = (this.running = new AbortController());
    const run = this.ended.then(async () => {
      if (signal.aborted) return false;
      const backend = await this.adopt(codes, plan);
      try {
        await this.rounds(backend, plan, signal);
      } catch (error) {
        if (backend.name !== 'webgpu') throw error;
        // Counts are the same on every back end, so the CPU can go on from where the device stopped.
        const fallback = await this.switchTo('cpu');
        this.about += ` WebGPU failed: ${messageOf(error)}.`;
        await this.rounds(fallback, plan, signal);
      }
      return !signal.aborted;
    });
    this.ended = run.catch(() => undefined);
    return run;
  }

  private async adopt(codes: readonly Code[], plan: Plan): Promise<Backend> {
    const before = this.plan;
    const isNewBackend = before?.backend !== plan.backend;
    // Stored trials always count, so they must go if fewer are asked for now.
    if (isNewBackend || plan.trials < before.trials) this.ledger = new Ledger();
    if (before !== plan) this.rows = new Map();
    [this.codes, this.plan] = [codes, plan];
    return isNewBackend || !this.opened ? this.switchTo(plan.backend) : (await this.opened).backend;
  }

  private async switchTo(choice: Plan['backend']): Promise<Backend> {
    void this.opened?.then(({ backend }) => backend.close()).catch(() => undefined);
    const onNote = (note: string) => {
      this.about += ` ${note.replace(/^webgpu/, 'WebGPU')}.`;
      this.onChange();
    };
    this.opened = open(choice, onNote).catch(async (error: unknown) => {
      if (choice === 'cpu') throw error;
      const { backend, about } = await open('cpu', onNote);
      return { backend, about: `${about} WebGPU failed: ${messageOf(error)}.` };
    });
    const { backend, about } = await this.opened;
    this.about = about;
    this.onChange();
    return backend;
  }

  private rounds(backend: Backend, plan: Plan, signal: AbortSignal): Promise<void> {
    return withSearchers(browserPlatform(), backend, (searchers) =>
      this.roundsOn({ backend, searchers, store: this.ledger }, plan, signal),
    );
  }

  private async roundsOn(resources: Resources, plan: Plan, signal: AbortSignal): Promise<void> {
    const { eps, seed, decoders } = plan;
    const kinds = [...new Set<PlotKind>([plan.chart, 'bler', 'inactivations', 'profile'])];
    for (let goal = 512, reached = 0; reached < plan.trials && !signal.aborted; goal *= goal < 2 ** 15 ? 8 : 2) {
      const trials = Math.min(goal, plan.trials);
      for (const kind of kinds.filter((each) => each === 'bler' || reached < MOST_FOR_MEANS)) {
        const shared = { seed, signal, trials, ...this.listeners(kind) };
        if (kind === 'profile')
          await simulation({ ...shared, eps: plan.profileEps, profile: true })(this.codes, resources);
        else if (kind === 'inactivations')
          await simulation({ ...shared, eps, decoders: ['sc'] })(this.codes, resources);
        else
          await (
            plan.method === 'curve'
              ? curveSweep({ ...shared, eps, decoders })
              : simulation({ ...shared, eps, decoders })
          )(this.codes, resources);
        // A round that is all stored never waits, and the page must get its turn.
        await new Promise((resolve) => setTimeout(resolve));
      }
      reached = trials;
    }
  }

  private listeners(kind: PlotKind) {
    const onRow = (row: Measured) => {
      this.rows.set(`${kind} ${row.eps} ${row.decoder} ${row.code}`, row);
      this.onChange();
    };
    const onProgress = ({ rows }: Progress<Measured>) => rows.forEach(onRow);
    return { onRow, onProgress };
  }
}
