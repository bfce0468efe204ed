// Rows from stored ranges, without running a trial.
import { needsOf, requireDecodable, withAllLists } from '../analysis/errors.js';
import { type Decoder, readDecoders, type Ties } from '../decoder/decoders.js';
import { InputError, printable } from '../errors.js';
import { requirePrecision } from '../sweeps/curve-settings.js';
import { readPoints } from '../sweeps/options.js';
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
  /** For a curve, any numbers of erasures, in place of `eps`. */
  erasures?: number | readonly number[];
  precision?: number;
}

/** The entries of one point of `simulate`, or of one code of `curve`, have the same key. */
const keyOf = ({ task }: Entry): string =>
  [subjectHash(task), task.seed, task.kind === 'direct' ? task.eps : 'curve'].join();

export function reportRows(ledger: Ledger, options: ReportOptions = {}): (SimulationRow | CurveRow)[] {
  const points = (options.eps ?? options.erasures) === undefined ? undefined : readPoints(options);
  requirePrecision(options.precision);
  const withTrials = ledger.entries.filter((entry) => entry.stretches.length > 0);
  const rows = groupBy(withTrials, keyOf).flatMap((entries): (SimulationRow | CurveRow)[] => {
    const { task } = entries[entries.length - 1];
    if (task.kind !== 'direct') return storedCurves(ledger, entries, { ...options, points });
    const views = entries.flatMap((entry) => entry.views);
    return !points || points.eps?.includes(task.eps) ? directRows(ledger, task, views, options) : [];
  });
  // A run of MAP alone and one with bp have different keys, and can answer the same row.
  return [...new Map(rows.map((row) => [JSON.stringify(row), row])).values()];
}

function directRows(ledger: Ledger, task: DirectTask, views: View[], options: ReportOptions): SimulationRow[] {
  const outcomes = new Map<string, Outcome<DirectTask> | undefined>();
  function stored(decoder: Decoder, bits?: boolean): Outcome<DirectTask> | undefined {
    const needs = needsOf([decoder], bits);
    const key = JSON.stringify(needs);
    if (!outcomes.has(key)) {
      const pieces = ledger.piecesFor({ ...task, peeling: undefined, bits: undefined, ...needs });
      outcomes.set(key, pieces.length > 0 ? outcomeOf<DirectTask>(pieces) : undefined);
    }
    return outcomes.get(key);
  }

  function outcomeFor(decoder: Decoder, bits?: boolean): Outcome<DirectTask> {
    requireDecodable(task.code, [decoder]);
    const outcome = stored(decoder, bits) ?? stored(decoder);
    if (outcome) return outcome;
    const point = `${printable(task.code.name)} at eps ${task.eps}`;
    const lack = lackOf(task, decoder);
    throw new InputError(`${point} was run ${lack}: run simulate with --decoder ${decoder.name} to add that`);
  }

  // Where bits were counted in only some of the trials, a decoder has a row for those, and one for all.
  const rows = new Map<string, SimulationRow>();
  for (const view of views) {
    const ties = options.ties ?? view.ties ?? 'fail';
    for (const asked of readDecoders(options.decoders ?? view.decoders ?? [], ties, view.bits)) {
      const outcome = outcomeFor(asked, view.bits);
      for (const decoder of withAllLists([asked], outcome.tally)) {
        const key = [decoder.name, ties, outcome.tally.trials].join();
        if (view.bits || !rows.has(key)) rows.set(key, simulationRow(task, outcome, decoder, { ...view, ties }));
      }
    }
  }
  return [...rows.values()];
}

function lackOf({ depth, peeling }: DirectTask, decoder: Decoder): string {
  if (decoder.family === 'bp') return peeling ? 'without counting iterations' : 'without bp';
  if (depth === 'map') return peeling ? 'for bp and map' : 'with --no-lists';
  return depth === 'none' ? 'for bp alone' : 'for sc alone';
}
