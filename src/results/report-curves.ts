// The curves of one code and seed, from what is stored.
import type { CurveChannel, Points } from '../analysis/channel.js';
import { DEFAULT_PRECISION } from '../analysis/gate.js';
import { type Decoder, listHolding, namesOf, readDecoders } from '../decoder/decoders.js';
import { InputError, printable } from '../errors.js';
import { joinedCurve, permitAfter } from '../spectrum/join.js';
import { ANY_SEARCH, runHere } from '../spectrum/search/jobs.js';
import { Searches } from '../spectrum/searches.js';
import { curveRows } from '../sweeps/curve-rows.js';
import { type ListPoint, matchToMap, withTimeOfMap } from '../sweeps/list-rows.js';
import { needsMinimalSets } from '../sweeps/pivotal-curve.js';
import { pivotalRows } from '../sweeps/pivotal-rows.js';
import { channelsFor } from '../sweeps/points.js';
import type { CurveRow } from '../sweeps/rows.js';
import type { PivotalTask } from '../trials/kinds/pivotal.js';
import type { RevealTask } from '../trials/kinds/reveals.js';
import { outcomeOf } from '../trials/runner.js';
import type { View } from '../trials/store.js';
import type { Entry, Ledger } from './ledger.js';
import { storedList } from './report-lists.js';

export interface CurveWishes {
  searches: Searches;
  decoders?: readonly Decoder[];
  points?: Points;
  precision?: number;
  /** Points below this need not be resolved. */
  minBler?: number;
  /** Set if these are the wishes of a stored run. */
  asRun?: View;
}

export const decodersOf = (view: View): Decoder[] => readDecoders(view.decoders ?? ['map'], 'fail');

/** One decoder at some points. */
interface Curve {
  decoder: Decoder;
  channels: CurveChannel[];
  precision: number;
  /** The latest that asked for it. */
  view: View;
}

/** `entries` are the tasks of MAP and of the lists, or that of bp, as far as they have trials. */
export function storedCurves(ledger: Ledger, entries: readonly Entry[], wishes: CurveWishes): CurveRow[] {
  const tasks = entries.map(({ task }) => task);
  const [{ code, seed }] = tasks;
  if (needsMinimalSets(code)) return storedByMinimalSets(ledger, entries, wishes);
  const survivors = tasks.find((task) => task.kind === 'survivor');
  const stopping = tasks.find((task) => task.kind === 'stopping');

  function survivorRows(task: RevealTask, { channels, precision, view }: Curve): CurveRow[] {
    const outcome = outcomeOf<RevealTask>(ledger.piecesFor(task));
    const { minBler = 0, searches } = wishes;
    const request = { task, tally: outcome.tally, channels, precision, minBler, searches };
    const isAsRun = wishes.asRun ?? (wishes.points === undefined && wishes.precision === undefined);
    const permit = isAsRun ? permitAfter(wishes.asRun ?? view, outcome.tally.trials) : ANY_SEARCH;
    return curveRows(request, runHere(task.code, joinedCurve(request, permit)), outcome);
  }

  function listPoints({ name: decoder, limit }: Decoder, curve: Curve): ListPoint[] {
    const isStored = tasks.some((task) => 'limit' in task && task.limit === limit);
    const map = isStored && limit > 0 && survivors ? survivorRows(survivors, curve) : undefined;
    if (!isStored || (limit > 0 && !map)) return [];
    const requests = curve.channels.map((channel, i) => ({
      decoder,
      channel,
      precision: curve.precision,
      map: map?.[i],
    }));
    const found = storedList(ledger, { code, seed, limit }, requests);
    return found ? withTimeOfMap(found, map) : [];
  }

  function oneCurve(curve: Curve): CurveRow[] {
    const { decoder } = curve;
    if (decoder.limit < code.k) return listPoints(decoder, curve).map(({ row }) => row);
    return survivors ? survivorRows(survivors, curve).map((row) => ({ ...row, decoder: decoder.name })) : [];
  }

  function allLists(curve: Curve): CurveRow[] {
    const rows: CurveRow[] = [];
    const longest = Math.max(...tasks.flatMap((task) => ('limit' in task ? task.limit : [])));
    for (let limit = 0; limit <= longest; limit++) {
      const points = listPoints(listHolding(limit), curve);
      rows.push(...points.map(({ row }) => row));
      if (limit > 0 && points.length > 0 && matchToMap(points, curve.precision) === 'yes') return rows;
    }
    return longest + 1 === code.k ? [...rows, ...oneCurve({ ...curve, decoder: listHolding(longest + 1) })] : rows;
  }

  const ways = {
    none: () => [],
    survivors: oneCurve,
    'stopping sets': (curve: Curve) => (stopping ? survivorRows(stopping, curve) : []),
    overflows: oneCurve,
    'each list': allLists,
  };
  return curvesWanted(entries, wishes).flatMap((curve) => ways[curve.decoder.curve](curve));
}

/** These trials answer only at the points that they were run for. */
function storedByMinimalSets(ledger: Ledger, entries: readonly Entry[], wishes: CurveWishes): CurveRow[] {
  if (wishes.decoders?.every(({ curve }) => curve !== 'survivors')) return [];
  const rows = entries.flatMap(({ task, views }) => {
    const isAsked = wishes.asRun
      ? views.some(({ eps }) => String(eps) === String(wishes.asRun?.eps))
      : wishes.points || views.some(({ targets }) => !targets);
    if (task.kind !== 'pivotal' || !isAsked) return [];
    const { precision = DEFAULT_PRECISION, eps = [] } = views[views.length - 1];
    const own = pivotalRows(task, outcomeOf<PivotalTask>(ledger.piecesFor(task)), wishes.precision ?? precision);
    return own.sort((a, b) => eps.indexOf(a.eps) - eps.indexOf(b.eps));
  });
  if (!wishes.points) return rows;
  const { eps = [], erasures } = wishes.points;
  const missing = eps.filter((each) => !rows.some((row) => row.eps === each));
  if (!erasures && missing.length === 0) return rows.filter((row) => eps.includes(row.eps));
  const fault = `the curve of ${printable(entries[0].task.code.name)} answers only at the eps that it was run for`;
  throw new InputError(erasures ? fault : `${fault}: run curve with --eps ${missing.join()}`);
}

/** Each decoder gets the points of all the views that name it, and the precision of the latest. */
function curvesWanted(entries: readonly Entry[], wishes: CurveWishes): Curve[] {
  const { code } = entries[0].task;
  const views = entries.flatMap((entry) => entry.views);
  // Every run of a list but SC runs the survivors too, so their views are in the order of all those runs.
  const ofSurvivors = entries.find(({ task }) => task.kind === 'survivor')?.views ?? [];
  const stored = new Map(views.flatMap(decodersOf).map((decoder) => [decoder.name, decoder]));
  const pointsOf = (own: View[]) => (wishes.points ? [wishes.points] : own.filter(({ targets }) => !targets));
  return (wishes.decoders ?? [...stored.values()]).flatMap((decoder) => {
    const names = (view: View) => namesOf(decodersOf(view)).includes(decoder.name);
    const own = views.some(names) ? views.filter(names) : views;
    const view = ofSurvivors.findLast((each) => own.includes(each)) ?? own[own.length - 1];
    const precision = wishes.precision ?? view.precision ?? DEFAULT_PRECISION;
    return (['eps', 'erasures'] as const).flatMap((kind) => {
      const places = new Set(pointsOf(own).flatMap((points) => points[kind] ?? []));
      return places.size > 0 ? { decoder, channels: channelsFor(code, { [kind]: [...places] }), precision, view } : [];
    });
  });
}
