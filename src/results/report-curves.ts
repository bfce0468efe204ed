// The curves of one code and seed, from what is stored.
import { ALL_LISTS, limitOf, listOf, readDecoders } from '../analysis/decoders.js';
import { DEFAULT_PRECISION } from '../analysis/resolved.js';
import { KernelHere } from '../backends/cpu/here.js';
import { joinedCurve } from '../spectrum/join.js';
import { runHere } from '../spectrum/search/jobs.js';
import { curveRows } from '../sweeps/curve-rows.js';
import { type ListPoint, matchToMap } from '../sweeps/list-rows.js';
import type { CurveRow } from '../sweeps/rows.js';
import { outcomeOf } from '../trials/runner.js';
import type { SurvivorTask } from '../trials/task.js';
import type { Entry, Ledger } from './ledger.js';
import { StoredList } from './report-lists.js';

export interface CurveWishes {
  decoders?: readonly string[];
  eps?: readonly number[];
  precision?: number;
}

/** `entries` are the survivor task and those of the lists, as far as they have trials. */
export function storedCurves(ledger: Ledger, entries: readonly Entry[], wishes: CurveWishes): CurveRow[] {
  const tasks = entries.map(({ task }) => task);
  const survivors = tasks.find((task) => task.kind === 'survivor');
  const ofLists = tasks.filter((task) => task.kind === 'splitting' || task.kind === 'importance');
  const kernel = new KernelHere();
  const views = entries.flatMap((entry) => entry.views);
  const precision = wishes.precision ?? views[views.length - 1].precision ?? DEFAULT_PRECISION;

  function mapRows(task: SurvivorTask, eps: readonly number[]): CurveRow[] {
    const outcome = outcomeOf<SurvivorTask>(ledger.piecesFor(task));
    const request = { task, tally: outcome.tally, eps, precision, minBler: 0 };
    return curveRows(request, runHere(task.code, joinedCurve(request, true)), outcome);
  }

  function storedList(decoder: string, eps: readonly number[]): ListPoint[] {
    const limit = limitOf(decoder);
    const own = ofLists.filter((task) => task.limit === limit);
    const map = own.length > 0 && limit > 0 && survivors ? mapRows(survivors, eps) : undefined;
    if (own.length === 0 || (limit > 0 && !map)) return [];
    const list = new StoredList(ledger, own, kernel);
    const points = eps.map((at, i) => list.pointAt({ decoder, eps: at, precision, map: map?.[i] }));
    const seconds = Number((list.seconds + (map?.[0].seconds ?? 0)).toFixed(6));
    return points.map((point) => ({ ...point, row: { ...point.row, seconds } }));
  }

  function rowsOf(decoder: string, eps: readonly number[]): CurveRow[] {
    if (decoder === ALL_LISTS) return allLists(eps);
    if (limitOf(decoder) < tasks[0].code.k) return storedList(decoder, eps).map(({ row }) => row);
    return survivors ? mapRows(survivors, eps).map((row) => ({ ...row, decoder })) : [];
  }

  function allLists(eps: readonly number[]): CurveRow[] {
    const rows: CurveRow[] = [];
    const longest = Math.max(...ofLists.map((task) => task.limit));
    for (let limit = 0; limit <= longest; limit++) {
      const points = storedList(listOf(limit), eps);
      rows.push(...points.map(({ row }) => row));
      if (limit > 0 && points.length > 0 && matchToMap(points, precision) === 'yes') return rows;
    }
    return longest + 1 === tasks[0].code.k ? [...rows, ...rowsOf(listOf(longest + 1), eps)] : rows;
  }

  // With nothing stored but the MAP curve, that is given whatever decoders are wished for direct trials.
  const wished = wishes.decoders && ofLists.length > 0 ? readDecoders(wishes.decoders, 'fail') : undefined;
  const points = new Map<string, Set<number>>();
  for (const view of views) {
    for (const decoder of wished ?? view.decoders ?? ['map'])
      points.set(decoder, new Set([...(points.get(decoder) ?? []), ...(wishes.eps ?? view.eps ?? [])]));
  }
  const rows = [...points].flatMap(([decoder, eps]) => rowsOf(decoder, [...eps]));
  return [...new Map(rows.map((row) => [`${row.decoder} ${row.eps}`, row])).values()];
}
