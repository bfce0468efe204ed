// Runs the jobs in turns, so that all curves sharpen together. Every turn resumes from the ranges of those before, just as
// the command line resumes from a results file.
import type { Code } from '../../src/codes/code.js';
import { browserPlatform } from '../../src/platform/browser.js';
import { withResources } from '../../src/platform/choose.js';
import type { Resources } from '../../src/platform/resources.js';
import { Ledger } from '../../src/results/ledger.js';
import { Searches } from '../../src/spectrum/searches.js';
import { curveSweep } from '../../src/sweeps/curve.js';
import type { Progress } from '../../src/sweeps/options.js';
import { simulation } from '../../src/sweeps/simulate.js';
import { type Backend, now } from '../../src/trials/backend.js';
import { unlessAborted } from '../../src/trials/runner.js';
import type { ChartKind } from '../charts.js';
import type { Run } from '../compare/runs.js';
import type { Plan } from '../compare/settings.js';
import type { Devices } from './devices.js';
import { afterTurn, type Job, jobsOf, type Measured, portionsOf } from './jobs.js';

/** The work behind one figure. */
interface FigureJobs {
  run: Run;
  jobs: Job[];
  /** What the figure shows until every job has had a turn. */
  earlierRows?: Measured[];
}

/** The first figure gets this many times the time of each other. */
const FIRST_FIGURE_SHARE = 4;

const isSameRun = (a: Run, b?: Run): boolean => JSON.stringify(a) === JSON.stringify(b);

function rowsOf({ jobs, earlierRows }: FigureJobs): Measured[] {
  return earlierRows && jobs.some(({ done }) => done === 0)
    ? earlierRows
    : jobs.flatMap(({ rows }) => [...rows.values()]);
}

export class Engine {
  private work = new Map<ChartKind, FigureJobs>();
  private ledger = new Ledger();
  /** Each turn would make the same ones again. */
  private readonly searches = new Searches();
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

  /** Does these runs. Resolves to true when all are done, and to false once it has been paused or started again. */
  start(codes: readonly Code[], plan: Plan, runs: ReadonlyMap<ChartKind, Run>): Promise<boolean> {
    this.running.abort();
    this.running = new AbortController();
    const { signal } = this.running;
    const run = this.ended.then(async () => {
      if (signal.aborted) return false;
      this.adopt(codes, plan, runs);
      const backend = await unlessAborted(this.devices.backendFor(plan.backend), signal);
      if (!backend) return false;
      try {
        await this.turns(backend, plan, signal);
      } catch (error) {
        if (signal.aborted) return false;
        if (backend.name !== 'webgpu') throw error;
        await this.turns(await this.devices.afterFailure(error), plan, signal);
      }
      return !signal.aborted;
    });
    this.ended = run.catch(() => undefined);
    return run;
  }

  rowsFor(kind: ChartKind): Measured[] {
    const work = this.work.get(kind);
    return work ? rowsOf(work) : [];
  }

  /** Whether the figure's rows of the code with this name are the final ones of this run. */
  hasFinished(kind: ChartKind, run: Run | undefined, name: string): boolean {
    const work = this.work.get(kind);
    if (!work || !isSameRun(work.run, run)) return false;
    return work.jobs.every(({ code, done }) => code.name !== name || done === work.run.trials);
  }

  private adopt(codes: readonly Code[], plan: Plan, runs: ReadonlyMap<ChartKind, Run>): void {
    const before = this.plan;
    // Stored trials always count, so they must go if fewer are asked for now, or another back end is to run them.
    const startsAnew = before?.backend !== plan.backend || plan.trials < before.trials;
    if (startsAnew) this.ledger = new Ledger();
    const hasSameCodes = codes.length === this.codes.length && codes.every((code, i) => code === this.codes[i]);
    const earlier = hasSameCodes && plan.seed === before?.seed ? this.work : undefined;

    function workFor(kind: ChartKind, run: Run): FigureJobs {
      const old = earlier?.get(kind);
      if (old && !startsAnew && isSameRun(old.run, run)) return old;
      return { run, jobs: codes.flatMap((code) => jobsOf(code, run)), earlierRows: old && rowsOf(old) };
    }
    this.work = new Map([...runs].map(([kind, run]) => [kind, workFor(kind, run)]));
    this.codes = codes;
    this.plan = plan;
    this.onChange();
  }

  private turns(backend: Backend, plan: Plan, signal: AbortSignal): Promise<void> {
    return withResources(browserPlatform(), backend, async ({ hostThreads }) => {
      while (!signal.aborted) {
        const waiting = [...this.work.values()].flatMap(({ run, jobs }, place) =>
          jobs
            .filter(({ done }) => done < run.trials)
            .map((job) => ({ run, job, had: job.seconds / (place === 0 ? FIRST_FIGURE_SHARE : 1) })),
        );
        // The job that has had the least time goes next, so one whose setting has just changed catches up first.
        const [next] = waiting.sort((a, b) => a.had - b.had);
        if (!next) return;
        const resources = { backend, hostThreads, searches: this.searches, store: this.ledger };
        await this.turn(next.job, next.run, plan.seed, resources, signal);
      }
    });
  }

  private async turn(job: Job, run: Run, seed: number, resources: Resources, signal: AbortSignal) {
    const onRow = (row: Measured) => {
      job.rows.set(`${row.eps} ${row.decoder}`, row);
      this.onChange();
    };
    const onProgress = ({ rows }: Progress<Measured>) => rows.forEach(onRow);
    const options = { ...run, decoders: job.decoders, trials: job.next, seed, signal, onRow, onProgress };
    const began = now();
    // Trials that another figure has stored would make such a run differ from its command.
    const store = run.precision ? undefined : resources.store;
    for (const eps of portionsOf(job, run)) {
      const sweep = run.command === 'curve' ? curveSweep({ ...options, eps }) : simulation({ ...options, eps });
      await sweep([job.code], { ...resources, store });
      // A sweep that is all stored never waits, and the page's calls must get their turn.
      await new Promise((resolve) => setTimeout(resolve));
      if (signal.aborted) return;
    }
    afterTurn(job, run, now() - began);
    this.onChange();
  }
}
