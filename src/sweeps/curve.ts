// Whole curves. A list fails if MAP does, or else if it overflows, so its curve is MAP's with that second part added.
import { requireDecodable } from '../analysis/block-errors.js';
import type { Code } from '../codes/code.js';
import { ALL_LISTS, type Decoder, listHolding, namesOf } from '../decoder/decoders.js';
import { alwaysFails } from '../decoder/hidden.js';
import { printable } from '../errors.js';
import type { Resources } from '../platform/resources.js';
import { fixedOutcomeOfBp } from '../trials/chain.js';
import type { SurvivorTask } from '../trials/kinds/survivor.js';
import { announceShard } from '../trials/shards.js';
import { exactRowsOfMap, fixedRows } from './curve-rows.js';
import { type CurveOptions, type CurveSettings, curveSettings, type ErasureCurveOptions } from './curve-settings.js';
import { ListCurve } from './list-curve.js';
import { type ListPoint, matchToMap, withTimeOfMap } from './list-rows.js';
import { DEFAULT_BUDGET, type Sweep } from './options.js';
import { needsMinimalSets, PivotalCurve } from './pivotal-curve.js';
import { channelsFor } from './points.js';
import type { CurveRow } from './rows.js';
import { stoppingTaskOf } from './stopping-task.js';
import { curveBySurvivors } from './survivor-curve.js';

export type { CurveOptions, ErasureCurveOptions };

/** By default a code gets this long for each list, besides the usual budget for MAP. */
const DEFAULT_SECONDS_FOR_LIST = 60;

/** Until a list matches MAP, `scl:all` expects to need this many more. */
const LISTS_AHEAD = 3;

/** After this many lists in a row whose intervals are too wide to tell from MAP, longer ones would be no clearer. */
const MOST_UNCLEAR_LISTS = 3;

/** Where lists fail far more often than MAP, its curve may use this share of their allowed width. They need the rest. */
const SHARE_OF_EXCESS = 0.5;

/** Enough for the order of magnitude, and too few to start a search for light words. */
const TRIALS_FOR_PLANS = 512;

/** With `givesAll`, the points below the least BLER have rows too. They are still not worked on. */
export function curveSweep(options: CurveOptions | ErasureCurveOptions, givesAll = false): Sweep<CurveRow> {
  const settings = curveSettings(options);
  return async (codes, resources) => {
    for (const code of codes) requireDecodable(code, settings.decoders);
    const runs = codes.map((code) => {
      const Curves = needsMinimalSets(code) ? PivotalCurve : CurvesOfCode;
      return new Curves(code, { ...settings, channels: channelsFor(code, settings.points) }, resources);
    });
    const all: CurveRow[] = [];
    try {
      if (settings.shard) for (const run of runs) await run.announce();
      for (const run of runs) {
        for await (const rows of run.curves()) {
          for (const row of givesAll ? rows : rows.filter(settings.isWanted)) {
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

class CurvesOfCode {
  private readonly listCurves = new Map<number, ListCurve>();
  private readonly lists = new Map<number, ListPoint[]>();
  private isAmongAllLists: boolean;
  private map?: CurveRow[];
  private roughMap?: CurveRow[];
  private isBpToCome: boolean;
  private spent = 0;
  private readonly isHopeless: boolean;

  constructor(
    private readonly code: Code,
    private readonly settings: CurveSettings,
    private readonly resources: Resources,
  ) {
    this.isBpToCome = this.hasBp;
    this.isHopeless = alwaysFails(code);
    this.isAmongAllLists = settings.decoders.includes(ALL_LISTS);
  }

  async announce(): Promise<void> {
    const { view, trials, shard, seed, decoders } = this.settings;
    const { store, hostThreads } = this.resources;
    const ofMap = this.needsMap && !this.isMapExact ? [this.survivorTask] : [];
    const ofBp = this.hasBp && !fixedOutcomeOfBp(this.code) ? [await stoppingTaskOf(this.code, seed, hostThreads)] : [];
    // A report gives its rows in the order of the stored tasks.
    const tasks = decoders[0].peeling ? [...ofBp, ...ofMap] : [...ofMap, ...ofBp];
    announceShard(tasks, view, { trials, shard }, store);
    for (const limit of this.namedLimits) await this.listCurve(limit).announce(await this.mapForPlans(limit));
  }

  /** The rows of each decoder in turn. Once the run is aborted, only those that need no more work. */
  async *curves(): AsyncGenerator<CurveRow[]> {
    const { decoders, signal } = this.settings;
    if (signal?.aborted) return;
    const ways: Record<Decoder['curve'], (decoder: Decoder) => AsyncIterable<CurveRow[]> | []> = {
      none: () => [],
      survivors: this.oneCurve,
      'stopping sets': this.bpCurve,
      overflows: this.oneCurve,
      'each list': this.allLists,
    };
    for (const decoder of decoders) yield* ways[decoder.curve].call(this, decoder);
  }

  private async *allLists(): AsyncGenerator<CurveRow[]> {
    const { decoders, precision, minBler, signal } = this.settings;
    let unclear = 0;
    for (let limit = 0; !signal?.aborted; limit++) {
      const list = listHolding(limit);
      if (!namesOf(decoders).includes(list.name)) yield* this.oneCurve(list);
      if (!this.canOverflow(limit)) break;
      const points = await this.listPoints(limit, list.name);
      const match = limit > 0 ? matchToMap(points, precision, minBler) : 'no';
      if (match === 'yes') break;
      unclear = match === 'unknown' ? unclear + 1 : 0;
      if (unclear < MOST_UNCLEAR_LISTS) continue;
      const subject = `${printable(this.code.name)}: scl:all ends at ${list.name}`;
      this.settings.onNote?.(`${subject}, whose intervals are too wide to say that it is as good as MAP`);
      break;
    }
    this.isAmongAllLists = false;
  }

  private async *oneCurve({ name: decoder, limit }: Decoder): AsyncGenerator<CurveRow[]> {
    const rows = this.canOverflow(limit)
      ? (await this.listPoints(limit, decoder)).map(({ row }) => row)
      : await this.mapRows();
    yield rows.map((row) => ({ ...row, decoder }));
  }

  private canOverflow(limit: number): boolean {
    return limit < this.code.k && !this.isHopeless;
  }

  private get hasBp(): boolean {
    return this.settings.decoders.some(({ peeling }) => peeling);
  }

  /** MAP, SC and lists. */
  private get otherDecoders() {
    return this.settings.decoders.filter(({ peeling }) => !peeling);
  }

  private get needsMap(): boolean {
    return this.otherDecoders.some(({ limit }) => limit > 0);
  }

  private get isMapExact(): boolean {
    return this.code.k < 2 || this.isHopeless;
  }

  private get survivorTask(): SurvivorTask {
    return { kind: 'survivor', code: this.code, seed: this.settings.seed };
  }

  /** The limits of the lists that are asked for by name, and can overflow. */
  private get namedLimits(): number[] {
    const limits = this.otherDecoders.map(({ limit }) => limit);
    return [...new Set(limits)].filter((limit) => this.canOverflow(limit));
  }

  private listCurve(limit: number): ListCurve {
    const curve = this.listCurves.get(limit) ?? new ListCurve(this.code, limit, this.settings, this.resources);
    this.listCurves.set(limit, curve);
    return curve;
  }

  /** The time that is left is shared evenly among the runs that are still to come. */
  private get secondsForNextRun(): number {
    const namedLeft = this.namedLimits.filter((limit) => !this.lists.has(limit)).length;
    const listsLeft = namedLeft + (this.isAmongAllLists ? LISTS_AHEAD : 0);
    const forSurvivors = DEFAULT_BUDGET.seconds * (this.hasBp && this.otherDecoders.length > 0 ? 2 : 1);
    const byDefault = forSurvivors + DEFAULT_SECONDS_FOR_LIST * (this.lists.size + listsLeft);
    const total = this.settings.seconds ?? byDefault;
    const runsLeft = listsLeft + Number(this.needsMap && !this.map) + Number(this.isBpToCome);
    // Even with no time left, a run counts its first range, so that every decoder has rows.
    return Math.max(Number.MIN_VALUE, (total - this.spent) / runsLeft);
  }

  private get exactRun() {
    const { name, device } = this.resources.backend;
    return { ...this.settings, effort: { seconds: 0, backend: name, device } };
  }

  private async *bpCurve(): AsyncGenerator<CurveRow[]> {
    const { code, settings, resources } = this;
    const limits = { seconds: this.secondsForNextRun };
    this.isBpToCome = false;
    const fixed = fixedOutcomeOfBp(code);
    if (fixed) return yield fixedRows(code, 'bp', fixed, this.exactRun);
    const task = await stoppingTaskOf(code, settings.seed, resources.hostThreads);
    const { points, seconds } = await curveBySurvivors(task, settings, limits, resources);
    this.spent += seconds;
    yield points;
  }

  private async mapRows(): Promise<CurveRow[]> {
    if (this.map) return this.map;
    const { code, settings, resources } = this;
    if (this.isMapExact) {
      this.map = exactRowsOfMap(code, this.exactRun);
      return this.map;
    }
    const limits = { seconds: this.secondsForNextRun, besides: await this.leastExcess() };
    const { points, seconds } = await curveBySurvivors(this.survivorTask, settings, limits, resources);
    this.spent += seconds;
    this.map = points;
    return points;
  }

  /** Where every decoder fails far more often than MAP, the MAP curve need only be rough. */
  private async leastExcess(): Promise<number[] | undefined> {
    if (this.otherDecoders.some(({ limit }) => !this.canOverflow(limit))) return undefined;
    const excess = await this.listCurve(Math.max(...this.namedLimits)).leastExcess();
    return excess.map((least) => SHARE_OF_EXCESS * least);
  }

  /** A fixed number of trials must give the same tasks in every shard and at every total, so its plans go by few trials. */
  private async mapForPlans(limit: number): Promise<CurveRow[] | undefined> {
    if (limit === 0) return undefined;
    if (!this.settings.isFixed || this.isMapExact) return this.mapRows();
    const settings = { ...this.settings, trials: TRIALS_FOR_PLANS, shard: undefined, onProgress: undefined };
    const resources = { ...this.resources, store: undefined };
    this.roughMap ??= (await curveBySurvivors(this.survivorTask, settings, { seconds: Infinity }, resources)).points;
    return this.roughMap.length > 0 ? this.roughMap : undefined;
  }

  private async listPoints(limit: number, decoder: string): Promise<ListPoint[]> {
    const known = this.lists.get(limit);
    if (known) return known;
    const map = limit > 0 ? await this.mapRows() : undefined;
    if (map?.length === 0) return [];
    const found = await this.listCurve(limit).run(decoder, this.secondsForNextRun, map, await this.mapForPlans(limit));
    this.spent += found.seconds;
    const points = withTimeOfMap(found, map);
    this.lists.set(limit, points);
    return points;
  }
}
