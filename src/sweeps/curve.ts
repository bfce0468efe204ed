// Whole curves. A list fails if MAP does, or else if it overflows, so its curve is MAP's with that second part added.
import { binomialTerms } from '../analysis/binomial.js';
import { ALL_LISTS, limitOf, listOf } from '../analysis/decoders.js';
import type { Code } from '../codes/code.js';
import { alwaysFails } from '../decoder/hidden.js';
import { unlessAborted } from '../trials/runner.js';
import type { SplittingTask, SurvivorTask } from '../trials/task.js';
import { exactRows } from './curve-rows.js';
import {
  type CurveOptions,
  type CurveSettings,
  curveSettings,
  POPULATION_SIZE,
  populationsFor,
} from './curve-settings.js';
import { listCurve } from './list-curve.js';
import { type ListPoint, matchesMap } from './list-rows.js';
import { mapCurve } from './map-curve.js';
import { announceShard, DEFAULT_BUDGET, type Resources, type Sweep } from './options.js';
import type { CurveRow } from './rows.js';

export type { CurveOptions };

/** By default a code gets this long for each list, besides the usual budget for MAP. */
const DEFAULT_SECONDS_FOR_LIST = 60;

/** A pilot is taken to be off by at most this factor. If it is further off, a run only takes longer. */
const PILOT_ERROR = 10;

/** How many lists `scl:all` is expected to need, until their pilots have run. */
const USUAL_LISTS = 3;

export function curveSweep(options: CurveOptions): Sweep<CurveRow> {
  const settings = curveSettings(options);
  return async (codes, resources) => {
    const runs = codes.map((code) => new CurvesOfCode(code, settings, resources));
    const all: CurveRow[] = [];
    try {
      if (settings.shard) for (const run of runs) await run.announce();
      for (const run of runs) {
        for await (const rows of run.curves()) {
          for (const row of rows.filter(settings.isWanted)) {
            all.push(row);
            options.onRow?.(row);
          }
        }
      }
    } catch (error) {
      if (!settings.signal?.aborted || error !== settings.signal.reason) throw error;
    }
    return all;
  };
}

/** A splitting task, and its pilot's guess of what it will add to the MAP curve at each ε. */
interface Planned {
  task: SplittingTask;
  excess: number[];
}

class CurvesOfCode {
  private readonly planned = new Map<number, Planned>();
  private readonly lists = new Map<number, ListPoint[]>();
  private map?: CurveRow[];
  private spent = 0;
  private readonly isHopeless: boolean;

  constructor(
    private readonly code: Code,
    private readonly settings: CurveSettings,
    private readonly resources: Resources,
  ) {
    this.isHopeless = alwaysFails(code);
  }

  async announce(): Promise<void> {
    const { view, trials, shard } = this.settings;
    const { store } = this.resources;
    if (this.needsMap && !this.isMapExact) announceShard([this.survivorTask], view, { trials, shard }, store);
    await this.planNamedLists();
    const tasks = [...this.planned.values()].map(({ task }) => task);
    announceShard(tasks, view, { trials: populationsFor(trials), shard }, store);
  }

  /** The rows of each decoder in turn. Once the run is aborted, only those that need no more work. */
  async *curves(): AsyncGenerator<CurveRow[]> {
    const { decoders, signal } = this.settings;
    if (signal?.aborted) return;
    await this.planNamedLists();
    for (const decoder of decoders) {
      if (decoder === ALL_LISTS) yield* this.allLists();
      else yield await this.rowsOf(decoder);
    }
  }

  private async *allLists(): AsyncGenerator<CurveRow[]> {
    const { decoders, precision, minBler, signal } = this.settings;
    const map = await this.mapRows();
    const isSurelyEnough = ({ excess }: Planned) =>
      map.every((row, i) => PILOT_ERROR * excess[i] <= Math.max(precision * row.bler, minBler));
    let last = 0;
    while (!signal?.aborted && this.canOverflow(last) && !isSurelyEnough(await this.plan(last))) last++;

    for (let limit = 0; !signal?.aborted; limit++) {
      if (!decoders.includes(listOf(limit))) yield await this.rowsOf(listOf(limit));
      if (!this.canOverflow(limit) || limit > last) return;
      const points = await this.listPoints(limit, listOf(limit));
      if (limit > 0 && matchesMap(points, precision, minBler)) return;
    }
  }

  private async rowsOf(decoder: string): Promise<CurveRow[]> {
    const limit = limitOf(decoder);
    const rows = this.canOverflow(limit)
      ? (await this.listPoints(limit, decoder)).map(({ row }) => row)
      : await this.mapRows();
    return rows.map((row) => ({ ...row, decoder }));
  }

  private canOverflow(limit: number): boolean {
    return limit < this.code.k && !this.isHopeless;
  }

  private get needsMap(): boolean {
    return this.settings.decoders.some((decoder) => decoder === ALL_LISTS || limitOf(decoder) > 0);
  }

  private get isMapExact(): boolean {
    return this.code.k < 2 || this.isHopeless;
  }

  private get survivorTask(): SurvivorTask {
    return { kind: 'survivor', code: this.code, seed: this.settings.seed };
  }

  private get namedLimits(): number[] {
    return this.settings.decoders.filter((decoder) => decoder !== ALL_LISTS).map(limitOf);
  }

  private async planNamedLists(): Promise<void> {
    const limits = new Set(this.namedLimits.filter((limit) => this.canOverflow(limit)));
    const pilots = await Promise.all([...limits].map((limit) => this.pilot(limit)));
    for (const planned of pilots) this.planned.set(planned.task.limit, planned);
  }

  private async plan(limit: number): Promise<Planned> {
    const planned = await this.pilot(limit);
    this.planned.set(limit, planned);
    return planned;
  }

  private async pilot(limit: number): Promise<Planned> {
    const known = this.planned.get(limit);
    if (known) return known;
    const { code } = this;
    const { seed, eps, minBler, signal } = this.settings;
    const leastEps = Math.min(1, ...eps.filter((at) => at > 0));
    const job = { seed, limit, leastEps, minBler };
    const found = await unlessAborted(this.resources.searchers.pilot(code, job, signal), signal);
    if (!found) throw signal?.reason;
    const { strata, excess } = found;
    const excessAt = (at: number) => binomialTerms(code.n, at).reduce((sum, term, w) => sum + term * excess[w], 0);
    return { task: { kind: 'splitting', code, seed, limit, size: POPULATION_SIZE, strata }, excess: eps.map(excessAt) };
  }

  /** The time that is left is shared evenly among the runs that are still to come. */
  private get secondsForNextRun(): number {
    const isBeforeAllLists = !this.map && this.settings.decoders.includes(ALL_LISTS);
    const lists = this.planned.size + (isBeforeAllLists ? USUAL_LISTS : 0);
    const total = this.settings.seconds ?? DEFAULT_BUDGET.seconds + DEFAULT_SECONDS_FOR_LIST * lists;
    const runsLeft = lists - this.lists.size + Number(this.needsMap && !this.map);
    // Even with no time left, a run counts its first range, so that every decoder has rows.
    return Math.max(Number.MIN_VALUE, (total - this.spent) / runsLeft);
  }

  private async mapRows(): Promise<CurveRow[]> {
    if (this.map) return this.map;
    const { code, settings, resources } = this;
    if (this.isMapExact) {
      const effort = { seconds: 0, backend: resources.backend.name, device: resources.backend.device };
      this.map = exactRows(code, settings.eps, effort, settings.seed);
      if (!settings.codeword) for (const row of this.map) delete row.lightestCodeword;
      return this.map;
    }
    const limits = { seconds: this.secondsForNextRun, besides: this.leastExcess() };
    const { points, seconds } = await mapCurve(this.survivorTask, settings, limits, resources);
    this.spent += seconds;
    this.map = points;
    return points;
  }

  /** Where every decoder fails far more often than MAP, the MAP curve need only be rough. */
  private leastExcess(): number[] | undefined {
    const longest = this.planned.get(Math.max(...this.namedLimits));
    if (this.settings.decoders.includes(ALL_LISTS)) return undefined;
    return longest?.excess.map((excess) => excess / PILOT_ERROR);
  }

  private async listPoints(limit: number, decoder: string): Promise<ListPoint[]> {
    const known = this.lists.get(limit);
    if (known) return known;
    const { eps, precision } = this.settings;
    const map = limit > 0 ? await this.mapRows() : undefined;
    if (map?.length === 0) return [];
    const { task } = await this.plan(limit);
    const request = { task, decoder, eps, precision, map };
    const { points, seconds } = await listCurve(request, this.settings, this.secondsForNextRun, this.resources);
    this.spent += seconds;
    this.lists.set(limit, points);
    return points;
  }
}
