// The curve of SC or of one list: which method each point gets, and how the time is shared among them.
import { type CurveChannel, placeOf } from '../analysis/channel.js';
import { DEFAULT_PRECISION } from '../analysis/gate.js';
import type { Plan } from '../analysis/importance-plan.js';
import { trialsToNarrow } from '../analysis/importance.js';
import type { AnswerTo, Question } from '../analysis/questions.js';
import type { Code } from '../codes/code.js';
import { groupBy } from '../group.js';
import type { Resources } from '../platform/resources.js';
import { now } from '../trials/backend.js';
import { flopsOfSample } from '../trials/importance/sample.js';
import type { ImportanceTask } from '../trials/kinds/importance.js';
import type { SplittingTask } from '../trials/kinds/splitting.js';
import { unlessAborted } from '../trials/runner.js';
import { announceShard } from '../trials/shards.js';
import { type CurveSettings, type Finished, POPULATION_SIZE } from './curve-settings.js';
import type { Allotment } from './curve-trials.js';
import { isFinished, type ListPoint, type MapPoint, type PointRequest } from './list-rows.js';
import { byImportance, bySplitting } from './list-trials.js';
import { type Answer, type ListTask, StoredList } from './stored-list.js';
import { withDeadline } from './timing.js';

/** Up to this limit, which is a list of 8, every point comes from importance sampling, whatever that takes. */
const LONGEST_WITHOUT_SPLITTING = 3;

/** The flops of a point's tree: for a first look, and at most. A long list has splitting to fall back on. */
export const TREE_FLOPS = { firstLook: 2 ** 22, longList: 2 ** 28, shortList: 2 ** 30 };

/** A long list is split at the points whose trials would take more flops than this, which is about 15 s of one core. */
const MOST_FLOPS = 2 ** 33;

/** The most of a list's time that may go into planning. */
const SHARE_FOR_PLANS = 0.5;

/** A stored task that would take over `MOST_FLOPS` more is given up for a plan that is this many times quicker. */
const WORTH_STARTING_AGAIN = 10;

/** The tasks of a curve: one for each of some points, the cheapest first, and those that share all the others. */
interface Tasks {
  sampled: { task: ImportanceTask; channel: CurveChannel }[];
  splits: { task: SplittingTask; channels: CurveChannel[] }[];
}

/** The task of one point, with about the flops that it still needs. A point that is to be split anew has none yet. */
interface Choice {
  channel: CurveChannel;
  task?: ListTask;
  flops: number;
}

export function importanceTask(
  subject: Pick<ImportanceTask, 'code' | 'seed' | 'limit'>,
  { erasures }: CurveChannel,
  { eps, splits, total }: Plan,
): ImportanceTask {
  return { kind: 'importance', ...subject, eps, ...(erasures !== undefined && { erasures }), splits, total };
}

export class ListCurve {
  /** For each point. */
  private plans?: Plan[];
  private tasks?: Tasks;
  private planningSeconds = 0;

  constructor(
    private readonly code: Code,
    private readonly limit: number,
    private readonly settings: CurveSettings,
    private readonly resources: Resources,
  ) {}

  /** At each point, a value that the list will very likely add to the MAP curve at least. */
  async leastExcess(): Promise<number[]> {
    return (await this.firstPlans()).map(({ pilot }) => pilot.low);
  }

  async announce(map?: readonly MapPoint[]): Promise<void> {
    const { sampled, splits } = await this.chooseTasks(Infinity, map);
    const tasks = [...sampled, ...splits].map(({ task }) => task);
    announceShard(tasks, this.settings.view, this.settings, this.resources.store);
  }

  /** `map` has the MAP curve at each point, and `forPlans` the one to plan by. The points come in the order asked for. */
  async run(decoder: string, seconds: number, map?: readonly MapPoint[], forPlans = map): Promise<Finished<ListPoint>> {
    const { settings, resources } = this;
    const { sampled, splits } = await this.chooseTasks(SHARE_FOR_PLANS * seconds, forPlans);
    const requestAt = (channel: CurveChannel) => ({
      decoder,
      channel,
      precision: settings.precision,
      map: map?.[settings.channels.indexOf(channel)],
    });
    const points: ListPoint[] = [];
    let spent = 0;
    /** The time that is left is shared evenly among the points that are left. The first run also carries the planning. */
    const runFor = (count: number): Allotment => ({
      seconds: Math.max(Number.MIN_VALUE, ((seconds - spent) * count) / (settings.channels.length - points.length)),
      secondsBefore: spent === 0 ? this.planningSeconds : 0,
      onProgress:
        settings.onProgress &&
        ((progress) =>
          settings.onProgress?.({ ...progress, rows: [...progress.rows, ...points.map(({ row }) => row)] })),
    });

    for (const { task, channel } of sampled) {
      const point = await byImportance(requestAt(channel), task, settings, runFor(1), resources);
      if (point) points.push(point);
      spent += point?.row.seconds ?? 0;
    }
    for (const split of splits) {
      const found = await bySplitting(
        split.channels.map(requestAt),
        split.task,
        settings,
        runFor(split.channels.length),
        resources,
      );
      points.push(...found);
      spent += found[0]?.row.seconds ?? 0;
    }
    const places = settings.channels.map(placeOf);
    points.sort((a, b) => places.indexOf(placeOf(a.row)) - places.indexOf(placeOf(b.row)));
    if (settings.shard || settings.signal?.aborted) return { points, seconds: spent };
    resources.store?.announce([...sampled, ...splits].map(({ task }) => ({ task, view: settings.view })));
    const channelOf = ({ row }: ListPoint) => settings.channels[places.indexOf(placeOf(row))];
    return { points: points.map((point) => this.bestOf(point, requestAt(channelOf(point)))), seconds: spent };
  }

  private get stored(): StoredList | undefined {
    const { store } = this.resources;
    return store && new StoredList(store, { code: this.code, seed: this.settings.seed, limit: this.limit });
  }

  /** Another stored task may know the point better than the one that was run. */
  private bestOf(point: ListPoint, request: PointRequest): ListPoint {
    const { stored } = this;
    return stored && stored.tasksFor(request).length > 1 ? stored.answers(request)[0].point : point;
  }

  /** The stored task to go on with. A plan depends on the time that was allowed for it, so a new one might not find that. */
  private storedChoice(channel: CurveChannel, map?: MapPoint): Choice | undefined {
    const { stored } = this;
    const { precision, shard } = this.settings;
    const request = { decoder: '', channel, precision, map };
    // All shards must run the same tasks, and the others know nothing of this file's plain runs.
    const isShared = (task: ListTask) => !shard || this.resources.store?.viewsOf(task).some((view) => view.shard);
    const serves = ({ task, point }: Answer) =>
      !point.isInDoubt &&
      (task.kind === 'importance' || stored?.wasFor(task, request) || (point.row.resolved && !shard));
    const best = stored?.answers(request).find((answer) => isShared(answer.task) && serves(answer));
    if (!best) return undefined;
    const { row, own } = best.point;
    const isOpen = best.task.kind === 'importance' && !this.settings.isFixed && !isFinished(best.point, precision);
    const trials = isOpen ? trialsToNarrow(own, row.trials, DEFAULT_PRECISION * row.bler) - row.trials : 0;
    return { channel, task: best.task, flops: trials * flopsOfSample(this.code.length) };
  }

  private async firstPlans(): Promise<Plan[]> {
    const { channels, minBler } = this.settings;
    this.plans ??= await this.timed(() =>
      Promise.all(channels.map((at) => this.plan(at, minBler, TREE_FLOPS.firstLook))),
    );
    return this.plans;
  }

  private async chooseTasks(seconds: number, map?: readonly MapPoint[]): Promise<Tasks> {
    if (this.tasks) return this.tasks;
    const { channels, signal } = this.settings;
    const stored = channels.map((channel, i) => this.storedChoice(channel, map?.[i]));
    const isKept = (choice?: Choice) => choice !== undefined && choice.flops <= MOST_FLOPS;
    const first = stored.every(isKept) ? [] : await this.firstPlans();
    const choose = async (kept: Choice | undefined, i: number, ended: AbortSignal): Promise<Choice> => {
      // Few stored trials overstate the flops, and no stored plan is worse than the first.
      if (kept && (isKept(kept) || first[i].flops <= MOST_FLOPS)) return kept;
      const fresh = await this.freshChoice(channels[i], first[i], map?.[i], ended);
      const cost = fresh.task ? fresh.flops : MOST_FLOPS;
      return kept && !(WORTH_STARTING_AGAIN * cost < kept.flops) ? kept : fresh;
    };
    const choices = await this.timed(() =>
      withDeadline(seconds, signal, (ended) => Promise.all(stored.map((kept, i) => choose(kept, i, ended)))),
    );
    choices.sort((a, b) => a.flops - b.flops || 0);

    const sampled = choices.flatMap(({ task, channel }) => (task?.kind === 'importance' ? { task, channel } : []));
    const toSplit = choices.filter(({ task }) => !task).map(({ channel }) => channel);
    const fresh = toSplit.length > 0 ? await this.timed(() => this.splitting(toSplit)) : undefined;
    const split = choices.flatMap(({ task = fresh, channel }) => (task?.kind === 'splitting' ? { task, channel } : []));
    const splits = groupBy(split, ({ task }) => JSON.stringify([task.size, task.strata])).map((own) => ({
      task: own[0].task,
      channels: own.map(({ channel }) => channel),
    }));
    this.tasks = { sampled, splits };
    return this.tasks;
  }

  /** Improves on the first plan, unless the signal aborts first. */
  private async freshChoice(
    channel: CurveChannel,
    first: Plan,
    map: MapPoint | undefined,
    ended: AbortSignal,
  ): Promise<Choice> {
    const { code, limit } = this;
    const { seed, minBler } = this.settings;
    const maySplit = limit > LONGEST_WITHOUT_SPLITTING;
    const besides = Math.max(minBler, map?.bler ?? 0);
    const question = this.planFor(channel, besides, maySplit ? TREE_FLOPS.longList : TREE_FLOPS.shortList);
    const plan = (first.isCutShort && (await this.answerTo(question, ended))) || first;
    const isSplit = maySplit && !(plan.flops <= MOST_FLOPS);
    return {
      channel,
      flops: plan.flops,
      task: isSplit ? undefined : importanceTask({ code, seed, limit }, channel, plan),
    };
  }

  private async splitting(channels: CurveChannel[]): Promise<SplittingTask> {
    const { code, limit } = this;
    const { seed, minBler } = this.settings;
    const noisy = channels.filter(({ eps }) => eps !== 0).sort((a, b) => placeOf(a) - placeOf(b));
    const least = noisy[0] ?? { n: code.n, eps: 1 };
    const strata = await this.ask({ kind: 'levels', seed, limit, least, minBler });
    return { kind: 'splitting', code, seed, limit, size: POPULATION_SIZE, strata };
  }

  private planFor(channel: CurveChannel, besides: number, mostFlops: number) {
    return { kind: 'plan', seed: this.settings.seed, limit: this.limit, channel, besides, mostFlops } as const;
  }

  private plan(channel: CurveChannel, besides: number, mostFlops: number): Promise<Plan> {
    return this.ask(this.planFor(channel, besides, mostFlops));
  }

  /** Throws the signal's reason as soon as the run is aborted. */
  private async ask<Q extends Question>(question: Q) {
    const { signal } = this.settings;
    const answer = await this.answerTo(question, signal);
    if (!answer) throw signal?.reason;
    return answer;
  }

  /** Nothing if the signal aborts first. */
  private async answerTo<Q extends Question>(question: Q, signal?: AbortSignal): Promise<AnswerTo<Q> | undefined> {
    const known = this.resources.searches.answers(this.code);
    const key = JSON.stringify(question);
    if (!known.has(key) && !signal?.aborted) {
      const answer = await unlessAborted(this.resources.hostThreads.ask(this.code, question, signal), signal);
      if (answer) known.set(key, answer);
    }
    return known.get(key) as AnswerTo<Q> | undefined;
  }

  private async timed<T>(work: () => Promise<T>): Promise<T> {
    const began = now();
    const result = await work();
    this.planningSeconds += now() - began;
    return result;
  }
}
