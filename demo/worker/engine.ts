// Runs the trials in rounds, each with more than the last, so that all curves sharpen together. Every round resumes
// from the ranges of those before, just as the command line resumes from a results file.
import { browserPlatform } from '../../src/backends/browser.js';
import { withSearchers } from '../../src/backends/choose.js';
import type { Code } from '../../src/codes/code.js';
import { messageOf } from '../../src/errors.js';
import { Ledger } from '../../src/results/ledger.js';
import { curveSweep } from '../../src/sweeps/curve.js';
import type { Progress, Resources } from '../../src/sweeps/options.js';
import type { CurveRow, SimulationRow } from '../../src/sweeps/rows.js';
import { simulation } from '../../src/sweeps/simulate.js';
import { isCurve } from '../../src/tables/columns.js';
import type { Backend } from '../../src/trials/backend.js';
import { CHARTS, type ChartKind } from '../charts.js';
import { runFor } from '../compare/runs.js';
import type { Plan } from '../compare/settings.js';
import { open, type Opened } from './backend.js';

type Measured = SimulationRow | CurveRow;

/** The first rounds are over in a moment, so they grow eightfold. After them the trials double. */
const QUICK_ROUNDS = [512, 4096, 32_768];

const trialsAfter = (trials: number): number => QUICK_ROUNDS.find((round) => round > trials) ?? 2 * trials;

/** A curve's rows share their trials, as do a point's. */
function rateOf(rows: readonly Measured[]): number {
  const runs = new Map(rows.map((row) => [`${isCurve(row) ? row.decoder : row.eps} ${row.code}`, row]));
  const total = (of: 'trials' | 'seconds') => [...runs.values()].reduce((sum, row) => sum + row[of], 0);
  return total('trials') / total('seconds') || 0;
}

export class Engine {
  private about = '';
  private rows = new Map<string, Measured>();
  private ledger = new Ledger();
  private plan?: Plan;
  private codes: readonly Code[] = [];
  private opened?: Promise<Opened>;
  private running = new AbortController();
  private ended: Promise<unknown> = Promise.resolve();
  private hasChanged = false;
  private onChange?: () => void;

  /** Trials a second, and what runs them. */
  status(): { rate: number; about: string } {
    this.hasChanged = false;
    return { rate: rateOf(this.rowsFor('bler')), about: this.about };
  }

  /** Resolves as soon as anything has changed since `status` was last asked. */
  async changed(): Promise<void> {
    if (!this.hasChanged)
      await new Promise<void>((resolve) => {
        this.onChange = resolve;
      });
  }

  pause(): void {
    this.running.abort();
  }

  /** Resolves to true when all trials are done, and to false once it has been paused or started again. */
  start(codes: readonly Code[], plan: Plan): Promise<boolean> {
    this.pause();
    this.running = new AbortController();
    const { signal } = this.running;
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

  private noteChange(): void {
    this.hasChanged = true;
    this.onChange?.();
  }

  rowsFor(kind: ChartKind): Measured[] {
    const rows = [...this.rows].filter(([key]) => key.startsWith(kind)).map(([, row]) => row);
    return this.codes.flatMap((code) => rows.filter((row) => row.code === code.name));
  }

  private async adopt(codes: readonly Code[], plan: Plan): Promise<Backend> {
    const before = this.plan;
    const isNewBackend = before?.backend !== plan.backend;
    // Stored trials always count, so they must go if fewer are asked for now.
    if (isNewBackend || plan.trials < before.trials) this.ledger = new Ledger();
    const hasSameCodes = codes.length === this.codes.length && codes.every((code, i) => code === this.codes[i]);
    const isResumed = hasSameCodes && JSON.stringify(plan) === JSON.stringify(before);
    if (!isResumed) this.rows = new Map();
    this.codes = codes;
    this.plan = plan;
    this.noteChange();
    return isNewBackend || !this.opened ? this.switchTo(plan.backend) : (await this.opened).backend;
  }

  private async switchTo(choice: Plan['backend']): Promise<Backend> {
    void this.opened?.then(({ backend }) => backend.close()).catch(() => undefined);
    this.opened = open(choice, (note) => {
      this.about += ` ${note.replace(/^webgpu/, 'WebGPU')}.`;
      this.noteChange();
    });
    const { backend, about } = await this.opened;
    this.about = about;
    this.noteChange();
    return backend;
  }

  private rounds(backend: Backend, plan: Plan, signal: AbortSignal): Promise<void> {
    return withSearchers(browserPlatform(), backend, async (searchers) => {
      const resources = { backend, searchers, store: this.ledger };
      const firstFigureFirst = new Set([plan.chart, ...CHARTS]);
      for (let done = 0; done < plan.trials && !signal.aborted; done = trialsAfter(done)) {
        for (const kind of firstFigureFirst) {
          if (done < runFor(kind, plan).trials) await this.round(kind, plan, trialsAfter(done), resources, signal);
        }
      }
    });
  }

  private async round(kind: ChartKind, plan: Plan, most: number, resources: Resources, signal: AbortSignal) {
    const { command, eps, decoders, profile, trials } = runFor(kind, plan);
    const onRow = (row: Measured) => {
      this.rows.set(`${kind} ${row.eps} ${row.decoder} ${row.code}`, row);
      this.noteChange();
    };
    const onProgress = ({ rows }: Progress<Measured>) => rows.forEach(onRow);
    const options = { eps, decoders, trials: Math.min(most, trials), seed: plan.seed, signal, onRow, onProgress };
    const sweep = command === 'curve' ? curveSweep(options) : simulation({ ...options, profile });
    await sweep(this.codes, resources);
    // A round that is all stored never waits, and the page's calls must get their turn.
    await new Promise((resolve) => setTimeout(resolve));
  }
}
