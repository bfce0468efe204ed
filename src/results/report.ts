// Rows from stored ranges, without running a trial.
import { needsOf, requireDecodable, withAllLists } from '../analysis/errors.js';
import { type Decoder, readDecoders, type Ties } from '../decoder/decoders.js';
import { InputError, printable } from '../errors.js';
import { requirePrecision } from '../sweeps/curve-settings.js';
import { readEps } from '../sweeps/options.js';
import { type CurveRow, type SimulationRow, simulationRow } from '../sweeps/rows.js';
import { groupBy } from '../tables/columns.js';
import type { DirectTask } from '../trials/kinds/direct.js';
import { type Outcome, outcomeOf } from '../trials/runner.js';
import type { View } from '../trials/store.js';
import { subjectHash } from './identity.js';
import type { Entry, Ledger } from './ledger.js';
import { storedCurves } from './report-curves.js';

/** Each option that is left out is as the stored runs had it. */
export interface ReportOptions {
  decoders?: readonly string[];
  ties?: Ties;
  /** For a curve, any erasure probabilities. For direct trials, which of the stored points to give. */
  eps?: number | readonly number[];
  precision?: number;
}

/** The entries of one point of `simulate`, or of one code of `curve`, have the same key. */
const keyOf = ({ task }: Entry): string =>
  [subjectHash(task), task.seed, task.kind === 'direct' ? task.eps : 'curve'].join();

export function reportRows(ledger: Ledger, options: ReportOptions = {}): (SimulationRow | CurveRow)[] {
  const eps = options.eps === undefined ? undefined : readEps(options.eps);
  requirePrecision(options.precision);
  const withTrials = ledger.entries.filter((entry) => entry.stretches.length > 0);
  const rows = groupBy(withTrials, keyOf).flatMap((entries): (SimulationRow | CurveRow)[] => {
    const { task } = entries[entries.length - 1];
    if (task.kind !== 'direct') return storedCurves(ledger, entries, { ...options, eps });
    const views = entries.flatMap((entry) => entry.views);
    return !eps || eps.includes(task.eps) ? directRows(ledger, task, views, options) : [];
  });
  // A run of MAP alone and one with bp have different keys, and can answer the same row.
  return [...new Map(rows.map((row) => [JSON.stringify(row), row])).values()];
}

function directRows(ledger: Ledger, task: DirectTask, views: View[], options: ReportOptions): SimulationRow[] {
  const outcomes = new Map<string, Outcome<DirectTask>>();
  function outcomeFor(decoder: Decoder): Outcome<DirectTask> {
    const needs = needsOf([decoder]);
    const known = outcomes.get(JSON.stringify(needs));
    if (known) return known;
    requireDecodable(task.code, [decoder]);
    const pieces = ledger.piecesFor({ ...task, peeling: undefined, ...needs });
    if (pieces.length === 0) {
      const point = `${printable(task.code.name)} at eps ${task.eps}`;
      const lack = lackOf(task, decoder);
      throw new InputError(`${point} was run ${lack}: run simulate with --decoder ${decoder.name} to add that`);
    }
    const outcome = outcomeOf<DirectTask>(pieces);
    outcomes.set(JSON.stringify(needs), outcome);
    return outcome;
  }

  const rows = new Map<string, SimulationRow>();
  for (const view of views) {
    const ties = options.ties ?? view.ties ?? 'fail';
    for (const asked of readDecoders(options.decoders ?? view.decoders ?? [], ties)) {
      const outcome = outcomeFor(asked);
      for (const decoder of withAllLists([asked], outcome.tally))
        if (!rows.has(decoder.name + ties)) rows.set(decoder.name + ties, simulationRow(task, outcome, decoder, ties));
    }
  }
  return [...rows.values()];
}

function lackOf({ depth, peeling }: DirectTask, decoder: Decoder): string {
  if (decoder.family === 'bp') return peeling ? 'without counting iterations' : 'without bp';
  if (depth === 'map') return peeling ? 'for bp and map' : 'with --no-lists';
  return depth === 'none' ? 'for bp alone' : 'for sc alone';
}
