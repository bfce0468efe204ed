// Which trials a shard runs. Its share of a first total is one range. When the total is raised, the new trials are
// shared out on their own, so that no shard runs what another has paid for.
import { membersOf, type Task } from './kinds/index.js';
import { between, gapsIn } from './ranges.js';
import type { Piece, ShardPlan, Store, View } from './store.js';
import { endOf, type Range } from './task.js';

export type Shard = Pick<ShardPlan, 'index' | 'count'>;

/** Where share `index` of this many trials starts. The product can pass 2^53. */
const boundary = (trials: number, index: number, count: number): number =>
  Number((BigInt(trials) * BigInt(index)) / BigInt(count));

/** The trials that the user has asked for, and the shard that is to run its share of them. */
export interface Quota {
  trials?: number;
  shard?: Shard;
}

/** Which of a task's trials a sweep may run, and what it asks of them. */
export interface Share {
  windows: Range[];
  isShard: boolean;
  view: View;
}

/** The first trials up to the quota, or this shard's share of them. */
export function shareOf(task: Task, view: View, { trials, shard }: Quota, store?: Store): Share {
  const count = trials === undefined ? Number.MAX_SAFE_INTEGER : Math.ceil(trials / membersOf(task));
  if (!shard) return { windows: [{ start: 0, count }], isShard: false, view };
  const plan = planShard(task, shard, count, store);
  return { windows: windowsOf(plan), isShard: true, view: { ...view, shard: plan } };
}

/** A shard stores its plan for every task before it runs any, so that all shards later extend them in the same way. */
export function announceShard(tasks: readonly Task[], view: View, quota: Quota, store?: Store): void {
  if (quota.shard) store?.announce(tasks.map((task) => ({ task, view: shareOf(task, view, quota, store).view })));
}

function windowsOf({ index, count, totals }: ShardPlan): Range[] {
  const windows = totals.map((total, i) => {
    const before = totals[i - 1] ?? 0;
    const start = before + boundary(total - before, index, count);
    return between(start, before + boundary(total - before, index + 1, count));
  });
  return windows.filter((window) => window.count > 0);
}

/** The plan for a total of `trials`, in the light of those that the store has seen for this task. */
function planShard(task: Task, { index, count }: Shard, trials: number, store?: Store): ShardPlan {
  const plan = (totals: number[]): ShardPlan => ({ index, count, totals });
  const known = (store?.viewsOf(task) ?? []).flatMap(({ shard }) => (shard?.count === count ? [shard.totals] : []));
  const same = known.findLast((totals) => totals.at(-1) === trials);
  if (same) return plan(same);

  const stored = store?.piecesFor(task) ?? [];
  const latest = known.at(-1) ?? evidentTotal(stored, plan([trials]));
  const isDone = windowsOf(plan(latest)).every((window) => gapsIn(window, stored).length === 0);
  if (isDone && latest.some((total) => total > trials)) return plan(latest);
  return plan([...latest.filter((total) => total < trials), trials]);
}

/** For a file that records no plan: the lower total, if there is one, of which its trials are this shard's share. */
function evidentTotal(stored: readonly Piece[], wanted: ShardPlan): number[] {
  const { index, count } = wanted;
  const [trials] = wanted.totals;
  const last = stored.at(-1);
  if (!last) return [];
  const isFinished = last.stop === 'trials';
  const [window] = windowsOf(wanted);
  // An unfinished share shows its total only by where it starts, and share 0 always starts at 0.
  if (!isFinished && endOf(last) > window.start) return [];
  const total = isFinished ? totalWith(endOf(last), index + 1, count) : totalWith(last.start, index, count);
  return total > 0 && total < trials && last.start <= boundary(total, index, count) ? [total] : [];
}

/** Of the totals whose share `index` starts at this trial, the one with the most zeros at its end. */
function totalWith(trial: number, index: number, count: number): number {
  if (index === 0) return 0;
  const least = Math.ceil((trial * count) / index);
  const most = Math.ceil(((trial + 1) * count) / index) - 1;
  let unit = 1;
  while (unit <= most && most - (most % (10 * unit)) >= least) unit *= 10;
  return most - (most % unit);
}
