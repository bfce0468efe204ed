// Runs the trials in rounds, each with more than the last, so that all curves sharpen together. Every round resumes
// from the ranges of those before, just as the command line resumes from a results file.
import { browserPlatform } from '../../src/backends/browser.js';
import { withHostThreads } from '../../src/backends/choose.js';
import { type Code, hasPolarForm } from '../../src/codes/code.js';
import { Ledger } from '../../src/results/ledger.js';
import { curveSweep } from '../../src/sweeps/curve.js';
import type { Progress, Resources } from '../../src/sweeps/options.js';
import type { CurveRow, SimulationRow } from '../../src/sweeps/rows.js';
import { simulation } from '../../src/sweeps/simulate.js';
import type { Backend } from '../../src/trials/backend.js';
import type { ChartKind } from '../charts.js';
import { type Run, runFor } from '../compare/runs.js';
import type { Plan } from '../compare/settings.js';
import type { Devices } from './devices.js';

export type Measured = SimulationRow | CurveRow;

/** The first rounds are over in a moment, so they grow eightfold. After them the trials double. */
const QUICK_ROUNDS = [512, 4096, 32_768];

const trialsAfter = (trials: number): number => QUICK_ROUNDS.find((round) => round > trials) ?? 2 * trials;

/** The work behind one figure. */
interface Work {
  run: Run;
  /** The trials of its last whole round. */
  done: number;
  rows: Map<string, Measured>;
  /** What the figure shows until the first round is over. */
  earlierRows?: Measured[];
}

const rowsOf = (work?: Work): Measured[] => work?.earlierRows ?? [...(work?.rows.values() ?? [])];

export class Engine {
  private work = new Map<ChartKind, Work>();
  private ledger = new Ledger();
  private plan?: Plan;
  private codes: readonly Code[] = [];
  private running = new AbortController();
  private ended: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly devices: Devices,
    private readonly onChange: () => void,
  ) {}

  /** Resolves once the trials have stopped. */
  async pause(): Promise<void> {
    this.running.abort();
    await this.ended;
  }

  /**
   * Runs the trials of these figures, the first of which comes first in each round. Resolves to true when all are done,
   * and to false once it has been paused or started again.
   */
  start(codes: readonly Code[], plan: Plan, kinds: readonly ChartKind[]): Promise<boolean> {
    this.running.abort();
    this.running = new AbortController();
    const { signal } = this.running;
    const run = this.ended.then(async () => {
      if (signal.aborted) return false;
      this.adopt(codes, plan, kinds);
      const backend = await this.devices.backendFor(plan.backend);
      try {
        await this.rounds(backend, plan, signal);
      } catch (error) {
        if (signal.aborted) return false;
        if (backend.name !== 'webgpu') throw error;
        await this.rounds(await this.devices.afterFailure(error), plan, signal);
      }
      return !signal.aborted;
    });
    this.ended = run.catch(() => undefined);
    return run;
  }

  rowsFor(kind: ChartKind): Measured[] {
    const rows = rowsOf(this.work.get(kind));
    return this.codes.flatMap((code) => rows.filter((row) => row.code === code.name));
  }

  private adopt(codes: readonly Code[], plan: Plan, kinds: readonly ChartKind[]): void {
    const before = this.plan;
    // Stored trials always count, so they must go if fewer are asked for now, or another back end is to run them.
    const startsAnew = before?.backend !== plan.backend || plan.trials < before.trials;
    if (startsAnew) this.ledger = new Ledger();
    const hasSameCodes = codes.length === this.codes.length && codes.every((code, i) => code === this.codes[i]);
    const earlier = hasSameCodes && plan.seed === before?.seed ? this.work : undefined;

    function workFor(kind: ChartKind): Work {
      const run = runFor(kind, plan);
      const old = earlier?.get(kind);
      if (old && !startsAnew && JSON.stringify(old.run) === JSON.stringify(run)) return old;
      return { run, done: 0, rows: new Map(), earlierRows: old && rowsOf(old) };
    }
    this.work = new Map(kinds.map((kind) => [kind, workFor(kind)]));
    this.codes = codes;
    this.plan = plan;
    this.onChange();
  }

  private rounds(backend: Backend, plan: Plan, signal: AbortSignal): Promise<void> {
    return withHostThreads(browserPlatform(), backend, async (hostThreads) => {
      while (!signal.aborted) {
        const unfinished = [...this.work].filter(([, { run, done }]) => done < run.trials);
        // The figure that is furthest behind goes next, so one whose setting has just changed catches up first.
        const [next] = unfinished.sort(([, a], [, b]) => a.done - b.done);
        if (!next) return;
        await this.round(...next, plan.seed, { backend, hostThreads, store: this.ledger }, signal);
      }
    });
  }

  private async round(kind: ChartKind, work: Work, seed: number, resources: Resources, signal: AbortSignal) {
    const { command, eps, decoders, profile } = work.run;
    const trials = Math.min(trialsAfter(work.done), work.run.trials);
    const onRow = (row: Measured) => {
      work.rows.set(`${row.eps} ${row.decoder} ${row.code}`, row);
      this.onChange();
    };
    const onProgress = ({ rows }: Progress<Measured>) => rows.forEach(onRow);
    const options = { eps, decoders, trials, seed, signal, onRow, onProgress };
    const sweep = command === 'curve' ? curveSweep(options) : simulation({ ...options, profile });
    // The other figures are about SC decoding, which a long code does not have.
    await sweep(kind === 'bler' ? this.codes : this.codes.filter(hasPolarForm), resources);
    if (signal.aborted) return;
    work.done = trials;
    work.earlierRows = undefined;
    this.onChange();
    // A round that is all stored never waits, and the page's calls must get their turn.
    await new Promise((resolve) => setTimeout(resolve));
  }
}
