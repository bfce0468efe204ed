// A code's own checks as the sparse kernels of both back ends take them, and which parts of a task those kernels count.
import { isWorthPeeling } from '../codes/checks.js';
import { hasPolarForm } from '../codes/code.js';
import { hasTargets } from '../codes/problem.js';
import type { PeelingDepth } from '../decoder/depths.js';
import { type Lists, type SparseMatrix, transposed } from '../peeling/graph.js';
import { sumOf } from '../sum.js';
import { type DirectTally, type DirectTask, failuresOf, needsChecks, tallyFor } from '../trials/kinds/direct.js';
import { byTask } from '../trials/kinds/index.js';
import { NONE_UNKNOWN, unknownBy } from '../trials/unknown.js';
import { checkedSums, trimmed } from './counters.js';
import type { Sourced } from './source.js';

/** The columns of check c are `checkColumns` from `checkStarts[c]` up to the next start. Likewise for a column's checks. */
export type GraphTables = Record<'checkStarts' | 'checkColumns' | 'columnStarts' | 'columnChecks', Uint32Array>;

export function graphTables(matrix: SparseMatrix): GraphTables {
  const [checkStarts, checkColumns] = flattened(matrix.rows);
  const [columnStarts, columnChecks] = flattened(transposed(matrix).rows);
  return { checkStarts, checkColumns, columnStarts, columnChecks };
}

export function flattened(lists: Lists): [starts: Uint32Array, items: Uint32Array] {
  const starts = new Uint32Array(lists.length + 1);
  for (const [i, list] of lists.entries()) starts[i + 1] = starts[i] + list.length;
  const items = new Uint32Array(starts[lists.length]);
  for (const [i, list] of lists.entries()) items.set(list, starts[i]);
  return [starts, items];
}

/** Trials on a code's own checks. They always find out whether peeling gets stuck. */
export interface GraphTask extends Sourced {
  readonly peeling: PeelingDepth;
  readonly findsAmbiguity: boolean;
  /** As a direct task has them. */
  readonly bits?: readonly string[];
}

export type GraphCounts = Required<Pick<DirectTally, 'stuck'>> &
  Pick<DirectTally, 'iterations' | 'ambiguity' | 'unknown'>;

/** Trials on a polar form. With `sifts`, only those with D > 0 go on to the graph, where the targets are looked at. */
export interface ScTask extends DirectTask {
  readonly sifts?: boolean;
}

/** The work of one direct task. Both parts draw the same patterns. */
export interface Division {
  bySc?: ScTask;
  byGraph?: GraphTask;
}

/** It is asked where the code has a polar form too, so that either kernel could find D. */
type IsGraphQuicker = (task: DirectTask) => boolean;

/** Asks once for each task, as the answer takes density evolution. */
export function dividing(isGraphQuicker: IsGraphQuicker): (task: DirectTask) => Division {
  const asking = byTask(isGraphQuicker);
  return (task) => divided(task, asking);
}

function divided(task: DirectTask, isGraphQuicker: IsGraphQuicker): Division {
  const { kind, code, seed, eps, channel, depth, peeling = 'outcome' } = task;
  const drawing = { code, seed, eps, channel };
  const isLong = !hasPolarForm(code);
  const needsGraph = isLong || hasTargets(code);
  const findsAmbiguity = depth === 'map' && (needsGraph || (isWorthPeeling(code) && isGraphQuicker(task)));
  // Dense checks are slow on the graph, and a trial with D = 0 leaves no target unknown.
  const sifts = findsAmbiguity && !isLong && !task.peeling && !isWorthPeeling(code);
  const onGraph = task.bits?.filter((decoder) => decoder !== 'map' || findsAmbiguity) ?? [];
  const ofSc = task.bits?.filter((decoder) => !onGraph.includes(decoder)) ?? [];
  const bySc: ScTask = {
    kind,
    ...drawing,
    depth: findsAmbiguity && !sifts ? 'flags' : depth,
    bits: ifAny(ofSc),
    sifts,
  };
  const byGraph = { ...drawing, peeling, findsAmbiguity, bits: ifAny(onGraph) };
  return {
    bySc: isLong || depth === 'none' ? undefined : bySc,
    byGraph: findsAmbiguity || needsChecks(task) ? byGraph : undefined,
  };
}

const ifAny = (list: string[]): string[] | undefined => (list.length > 0 ? list : undefined);

/** The counts of all `trials`, from the graph's counts of those that were sifted out, if any were. */
export function withSifted({ bits = [] }: GraphTask, trials: number, ofFailed?: Partial<DirectTally>) {
  const [, ...hiding] = ofFailed?.ambiguity ?? [];
  const ambiguity = trimmed([hiding.reduce((left, count) => left - count, trials), ...hiding]);
  return { ambiguity, unknown: ofFailed?.unknown ?? unknownBy(bits, () => NONE_UNKNOWN) };
}

/** The tally of a task, from those of its parts. */
export function tallyOfParts(
  task: DirectTask,
  trials: number,
  bySc?: Partial<DirectTally>,
  byGraph?: Partial<DirectTally>,
) {
  const unknown = { ...byGraph?.unknown, ...bySc?.unknown };
  return tallyFor(task, { ...bySc, ...byGraph, trials, unknown });
}

/**
 * What the task has of a kernel's counts, and of its histograms of unknown positions for each of the `bits`. Throws unless
 * every one of the trials is accounted for.
 */
export function checkedCounts(
  task: Pick<GraphTask, 'peeling' | 'findsAmbiguity' | 'bits'> & { n: number },
  counts: Required<Omit<GraphCounts, 'unknown'>>,
  histograms: readonly Uint32Array[],
  trials: number,
): GraphCounts {
  const { stuck, iterations, ambiguity } = counts;
  const { bits = [] } = task;
  for (const counted of [stuck + sumOf(iterations), task.findsAmbiguity ? sumOf(ambiguity) : trials]) {
    if (counted !== trials)
      throw new Error(`a kernel counted ${counted} of ${trials} trials, so none of them are used`);
  }
  const unknown = unknownBy(bits, (decoder) =>
    checkedSums(histograms[bits.indexOf(decoder)], task.n, failuresOf({ trials, ...counts }, decoder)),
  );
  return {
    stuck,
    ...(task.peeling === 'iterations' && { iterations }),
    ...(task.findsAmbiguity && { ambiguity }),
    ...(task.bits && { unknown }),
  };
}
