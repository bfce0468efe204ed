// A tally is integer counts only, so the tallies of disjoint ranges add exactly, in any order.
import type { Depth, Task } from './task.js';

/** Histograms are indexed by value and have no trailing zeros. */
export interface DirectTally {
  kind: 'direct';
  trials: number;
  /** The histogram of G. */
  inactivations: number[];
  /** From depth `map`: the histogram of D = G_n. */
  ambiguity?: number[];
  /** From depth `decode`: the histogram of max G_i, over the trials with D = 0. */
  peak?: number[];
  /** At depth `profile`: for each bit of u, the sum of G_i over the trials. */
  unresolved?: number[];
}

/** `count` trials ended with `erased` positions left, and a last codeword of this `weight`. */
export type SurvivorCell = [weight: number, erased: number, count: number];

export interface SurvivorTally {
  kind: 'survivor';
  trials: number;
  /** In rising order of weight, then of erasures. */
  cells: SurvivorCell[];
  /** The first trial whose survivor had the least weight, from which that codeword can be replayed. */
  witness?: number;
}

/** What became of one population. Its lists end early if it died out. */
export interface Descent {
  /** For each number of erasures below the top level, in falling order: how many members overflow there. */
  overflowing: number[];
  /** How many of those are ambiguous too, or belong to the stratum before. */
  ambiguous: number[];
  /** For each stage from one level to the next: how many of the first members had descendants as it began. */
  ancestors: number[];
}

export interface SplittingTally {
  kind: 'splitting';
  trials: number;
  /** By trial, in rising order, with a descent for each stratum. */
  populations: { trial: number; descents: Descent[] }[];
}

/** `count` trials made the list overflow while D = 0, and erased this many `sets`. For SC, D does not matter. */
export type OverflowCell = readonly [sets: number, count: number];

export interface ImportanceTally {
  kind: 'importance';
  trials: number;
  /** In rising order of sets. The other trials are in no cell. */
  overflows: OverflowCell[];
}

export type Tally = DirectTally | SurvivorTally | SplittingTally | ImportanceTally;
export type TallyOf<T extends Task> = Extract<Tally, { kind: T['kind'] }>;

export function emptyTally<T extends Task>(task: T): TallyOf<T> {
  const noSurvivors: Tally = { kind: 'survivor', trials: 0, cells: [] };
  if (task.kind === 'survivor') return noSurvivors as TallyOf<T>;
  const noPopulations: Tally = { kind: 'splitting', trials: 0, populations: [] };
  if (task.kind === 'splitting') return noPopulations as TallyOf<T>;
  if (task.kind === 'importance') return importanceTally(0, []) as Tally as TallyOf<T>;
  const full = { ambiguity: [], peak: [], unresolved: new Array<number>(task.code.length).fill(0) };
  return atDepth({ kind: 'direct', trials: 0, inactivations: [], ...full }, task.depth) as TallyOf<T>;
}

export function atDepth({ ambiguity, peak, unresolved, ...flags }: DirectTally, depth: Depth): DirectTally {
  if (depth === 'flags') return flags;
  if (depth === 'map') return { ...flags, ambiguity };
  return depth === 'decode' ? { ...flags, ambiguity, peak } : { ...flags, ambiguity, peak, unresolved };
}

/** The tally of both ranges, to the depth that they share. */
export function addTallies<T extends Tally>(a: T, b: T): T {
  if (a.kind === 'direct' && b.kind === 'direct') return addDirect(a, b) as T;
  if (a.kind === 'survivor' && b.kind === 'survivor') return addSurvivors(a, b) as T;
  if (a.kind === 'splitting' && b.kind === 'splitting')
    return splittingTally([...a.populations, ...b.populations]) as T;
  if (a.kind === 'importance' && b.kind === 'importance')
    return importanceTally(a.trials + b.trials, [...a.overflows, ...b.overflows]) as T;
  throw new Error('cannot add the tallies of different kinds of task');
}

export function splittingTally(populations: SplittingTally['populations']): SplittingTally {
  return { kind: 'splitting', trials: populations.length, populations: populations.sort((a, b) => a.trial - b.trial) };
}

/** Joins the cells that have the same number of sets. */
export function importanceTally(trials: number, cells: readonly OverflowCell[]): ImportanceTally {
  const bySets = new Map<number, number>();
  for (const [sets, count] of cells) bySets.set(sets, (bySets.get(sets) ?? 0) + count);
  return { kind: 'importance', trials, overflows: [...bySets].sort(([a], [b]) => a - b) };
}

/** Whether two tallies agree, to the depth that they share. */
export function sameCounts(a: DirectTally, b: DirectTally): boolean {
  const others = new Map<string, unknown>(Object.entries(b));
  return Object.entries(a).every(([key, value]) => !others.has(key) || String(value) === String(others.get(key)));
}

function addDirect(a: DirectTally, b: DirectTally): DirectTally {
  const sum: DirectTally = { kind: 'direct', trials: a.trials + b.trials, inactivations: [] };
  for (const key of ['inactivations', 'ambiguity', 'peak', 'unresolved'] as const) {
    const x = a[key];
    const y = b[key];
    if (!x || !y) continue;
    const longer = x.length > y.length ? x : y;
    sum[key] = longer.map((_, i) => (x[i] ?? 0) + (y[i] ?? 0));
  }
  return sum;
}

/** By weight and then by erasures. A list that has run out comes last. */
function compareCells(x?: SurvivorCell, y?: SurvivorCell): number {
  if (!x) return 1;
  if (!y) return -1;
  return x[0] - y[0] || x[1] - y[1];
}

function addSurvivors(a: SurvivorTally, b: SurvivorTally): SurvivorTally {
  const cells: SurvivorCell[] = [];
  for (let i = 0, j = 0; i < a.cells.length || j < b.cells.length;) {
    const x = a.cells[i];
    const y = b.cells[j];
    const order = compareCells(x, y);
    if (order <= 0) i++;
    if (order >= 0) j++;
    if (order === 0) cells.push([x[0], x[1], x[2] + y[2]]);
    else cells.push(order < 0 ? x : y);
  }
  const sum: SurvivorTally = { kind: 'survivor', trials: a.trials + b.trials, cells };
  const leastWeightOf = (tally: SurvivorTally) => tally.cells[0]?.[0];
  const lightest = [a, b].filter((part) => leastWeightOf(part) === leastWeightOf(sum));
  const witnesses = lightest.flatMap((part) => part.witness ?? []);
  if (witnesses.length > 0) sum.witness = Math.min(...witnesses);
  return sum;
}
