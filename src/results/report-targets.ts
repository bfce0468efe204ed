// The ε at target BLERs, from stored curves.
import { DEFAULT_PRECISION } from '../analysis/gate.js';
import { type Decoder, eachOnce } from '../decoder/decoders.js';
import { groupBy } from '../group.js';
import { needsMinimalSets } from '../sweeps/pivotal-curve.js';
import type { CurveRow } from '../sweeps/rows.js';
import { leastBlerFor, targetRows, targetSearch } from '../sweeps/target-rows.js';
import { arePointsFree, requireNamedLists } from '../sweeps/targets.js';
import type { View } from '../trials/store.js';
import type { Entry } from './ledger.js';
import { type CurveWishes, decodersOf } from './report-curves.js';

export interface TargetWishes extends CurveWishes {
  targets?: readonly number[];
}

/** The rows of one code, or of an ensemble's mean. */
type RowsFor = (wishes: CurveWishes) => CurveRow[];

/** For the latest run of each decoder at each list of targets, as it printed them. */
function asRun(views: readonly View[], wishes: TargetWishes, rowsFor: RowsFor): CurveRow[] {
  const ofTargets = views.filter(({ targets }) => targets);
  return groupBy(ofTargets, ({ decoders, targets }) => JSON.stringify([decoders, targets])).flatMap((same) => {
    const view = same[same.length - 1];
    const { eps, targets = [], precision: stored = DEFAULT_PRECISION } = view;
    const decoders = decodersOf(view).filter(({ name }) => wishes.decoders?.some((own) => own.name === name) ?? true);
    const precision = wishes.precision ?? stored;
    const minBler = leastBlerFor(targets, precision);
    const rows = rowsFor({ ...wishes, decoders, points: { eps }, precision, minBler, asRun: view });
    return targetRows(rows, targets, precision);
  });
}

/** `entries` are those of the code, or of one member. Without targets or points in the wishes, the stored targets are given. */
export function storedTargets(entries: readonly Entry[], wishes: TargetWishes, rowsFor: RowsFor): CurveRow[] {
  const { code } = entries[0].task;
  // The views of MAP's task come last, as only they say which searches a run did without.
  const sorted = entries.toSorted((a, b) => Number(a.task.kind === 'survivor') - Number(b.task.kind === 'survivor'));
  const views = sorted.flatMap((entry) => entry.views);
  const { targets } = wishes;
  if (!targets) return wishes.points ? [] : asRun(views, wishes, rowsFor);

  const precision = wishes.precision ?? views[views.length - 1].precision ?? DEFAULT_PRECISION;
  const minBler = leastBlerFor(targets, precision);
  function rowsOf(decoder: Decoder): CurveRow[] {
    const at = (eps: readonly number[]) =>
      rowsFor({ ...wishes, decoders: [decoder], points: { eps }, precision, minBler });
    // These trials answer only at their own points.
    if (needsMinimalSets(code))
      return targetRows(at([...new Set(views.flatMap(({ eps = [] }) => eps))]), targets ?? [], precision);
    const search = targetSearch(code, { targets: targets ?? [], precision, areFree: arePointsFree(code, decoder) });
    let step = search.next();
    while (!step.done) step = search.next(at(step.value.eps));
    return step.value;
  }
  const decoders = wishes.decoders ?? eachOnce(views.flatMap(decodersOf));
  requireNamedLists(decoders);
  return decoders.flatMap(rowsOf);
}
