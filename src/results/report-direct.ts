// The rows of one point of `simulate`, from what is stored.
import { needsOf, withAllLists } from '../analysis/block-errors.js';
import { traceOf } from '../channels/index.js';
import { hasPolarForm } from '../codes/code.js';
import { type Decoder, readDecoders, type Ties } from '../decoder/decoders.js';
import { type SimulationRow, simulationRow } from '../sweeps/rows.js';
import { NO_WORK, sampledWork, type MeanWork } from '../sweeps/work.js';
import type { DirectTask } from '../trials/kinds/direct.js';
import { type Outcome, outcomeOf } from '../trials/runner.js';
import type { View } from '../trials/store.js';
import type { Ledger } from './ledger.js';

export interface DirectWishes {
  decoders?: readonly Decoder[];
  ties?: Ties;
  histograms?: boolean;
  work?: boolean;
}

/** A decoder that the stored trials do not answer for has no row. */
export function storedPoint(
  ledger: Ledger,
  task: DirectTask,
  views: readonly View[],
  wishes: DirectWishes,
): SimulationRow[] {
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
  const { code } = task;
  const has = { nothing: true, checks: code.checks !== undefined, 'whole blocks': hasPolarForm(code) && !code.wanted };

  const histograms = wishes.histograms || views.some((view) => view.histograms) || undefined;
  const hasWork = wishes.work || views.some((view) => view.work);
  const samples = new Map<number, ReturnType<typeof sampledWork>>();
  function workOf(trials: number, decoder: Decoder): MeanWork {
    // The blocks of a trace are not stored.
    if (traceOf(task) || task.code.css) return NO_WORK;
    const sample = samples.get(trials) ?? sampledWork(task, trials);
    samples.set(trials, sample);
    return sample(decoder);
  }

  return views.flatMap((view) => {
    const ties = wishes.ties ?? view.ties ?? 'fail';
    const names = wishes.decoders?.map(({ name }) => name) ?? view.decoders ?? [];
    return readDecoders(names, ties, view.bits)
      .filter(({ needs }) => has[needs])
      .flatMap((asked) => {
        const outcome = stored(asked, view.bits) ?? stored(asked);
        if (!outcome) return [];
        return withAllLists([asked], outcome.tally).map((decoder) => ({
          ...simulationRow(task, outcome, decoder, { ...view, ties, histograms }),
          ...(hasWork && workOf(outcome.tally.trials, decoder)),
          ...storedFailures(views, decoder.name),
        }));
      });
  });
}

/** The first of those that any run or shard has found. */
function storedFailures(views: readonly View[], decoder: string): Pick<SimulationRow, 'failures'> {
  const asked = views.flatMap(({ failures }) => (failures && Object.hasOwn(failures.found, decoder) ? [failures] : []));
  if (asked.length === 0) return {};
  const byTrial = new Map(asked.flatMap(({ found }) => found[decoder]).map((failure) => [failure.trial, failure]));
  const most = Math.max(...asked.map((failures) => failures.most));
  return { failures: [...byTrial.values()].sort((a, b) => a.trial - b.trial).slice(0, most) };
}

/** Why these trials do not answer for a decoder. */
export function lackOf({ depth, peeling }: DirectTask, decoder: Decoder): string {
  if (decoder.peeling) return peeling ? 'without counting iterations' : 'without bp';
  if (depth === 'map') return peeling ? 'for bp and map' : 'with --no-lists';
  return depth === 'none' ? 'for bp alone' : 'for sc alone';
}
