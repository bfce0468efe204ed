// Rows from stored ranges, without running a trial.
import { depthFor, readDecoders, type Ties } from '../analysis/decoders.js';
import { DEFAULT_PRECISION } from '../analysis/resolved.js';
import { InputError, printable } from '../errors.js';
import { joinedCurve } from '../spectrum/join.js';
import { runHere } from '../spectrum/search/jobs.js';
import { curveRows } from '../sweeps/curve-rows.js';
import { requirePrecision } from '../sweeps/curve.js';
import { readEps } from '../sweeps/options.js';
import { type CurveRow, type SimulationRow, simulationRow } from '../sweeps/rows.js';
import type { Outcome } from '../trials/runner.js';
import { addEfforts, type Effort, type Piece, type View } from '../trials/store.js';
import { addTallies, type TallyOf } from '../trials/tally.js';
import type { DirectTask, SurvivorTask, Task } from '../trials/task.js';
import { taskHash } from './identity.js';
import type { Ledger } from './ledger.js';

/** Each option that is left out is as the stored runs had it. */
export interface ReportOptions {
  decoders?: readonly string[];
  ties?: Ties;
  /** For a curve, any erasure probabilities. For direct trials, which of the stored points to give. */
  eps?: number | readonly number[];
  precision?: number;
}

function outcomeOf<T extends Task>(pieces: readonly Piece[]): Outcome<T> {
  const tally = pieces.map((piece) => piece.tally).reduce(addTallies) as TallyOf<T>;
  return { ...(pieces as readonly Effort[]).reduce(addEfforts), tally, stop: pieces[pieces.length - 1].stop };
}

export function reportRows(ledger: Ledger, options: ReportOptions = {}): (SimulationRow | CurveRow)[] {
  const eps = options.eps === undefined ? undefined : readEps(options.eps);
  requirePrecision(options.precision);

  function directRows(task: DirectTask, views: View[]): SimulationRow[] {
    const asked = views.flatMap((view) => {
      const ties = options.ties ?? view.ties ?? 'fail';
      return readDecoders(options.decoders ?? view.decoders ?? [], ties).map(
        (decoder) => [decoder + ties, { decoder, ties }] as const,
      );
    });
    const outcomes = new Map<string, Outcome<DirectTask>>();
    return [...new Map(asked).values()].map(({ decoder, ties }) => {
      const depth = depthFor([decoder]);
      const outcome = outcomes.get(depth) ?? outcomeOf<DirectTask>(storedPieces({ ...task, depth }, decoder));
      outcomes.set(depth, outcome);
      return simulationRow(task, outcome, decoder, ties);
    });
  }

  function storedPieces(task: DirectTask, decoder: string): Piece[] {
    const pieces = ledger.piecesFor(task);
    if (pieces.length > 0) return pieces;
    throw new InputError(
      `${printable(task.code.name)} at eps ${task.eps} was run for sc alone: run simulate with --decoder ${decoder} to add that`,
    );
  }

  function survivorRows(task: SurvivorTask, views: View[]): CurveRow[] {
    const points = eps ?? [...new Set(views.flatMap((view) => view.eps ?? []))];
    const precision = options.precision ?? views[views.length - 1].precision ?? DEFAULT_PRECISION;
    const outcome = outcomeOf<SurvivorTask>(ledger.piecesFor(task));
    const request = { task, tally: outcome.tally, eps: points, precision, minBler: 0 };
    return curveRows(request, runHere(task.code, joinedCurve(request, true)), outcome);
  }

  const points = new Map<string, { task: Task; views: View[] }>();
  for (const { task, views } of ledger.entries.filter((entry) => entry.stretches.length > 0)) {
    const key = taskHash(task.kind === 'direct' ? { ...task, depth: 'flags' } : task);
    points.set(key, { task, views: [...(points.get(key)?.views ?? []), ...views] });
  }
  return [...points.values()].flatMap(({ task, views }): (SimulationRow | CurveRow)[] => {
    if (task.kind === 'survivor') return survivorRows(task, views);
    return !eps || eps.includes(task.eps) ? directRows(task, views) : [];
  });
}
