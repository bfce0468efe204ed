// Trials on the erasure channel at one ε. One tally answers for several decoders, each of which reads a part of it.
import { tannerOf } from '../../codes/checks.js';
import { type Code, hasPolarForm } from '../../codes/code.js';
import { sameCode, sameMatrix } from '../../codes/same.js';
import { InputError, requireInteger } from '../../errors.js';
import { type Bits, has, range, support } from '../../gf2/bits.js';
import { Inactivation } from '../../peeling/inactivation.js';
import { Peeling } from '../../peeling/peeling.js';
import { erasurePattern } from '../../random/stream.js';
import { decodeZero } from '../replay.js';
import type { Range } from '../task.js';
import { APART, type Fields, isChance, isCount, type Kind } from './kind.js';

/**
 * How much is worked out of what depends on the code alone. `flags` gives G, which is all that SC needs. `map` adds the
 * ambiguity. `decode` adds the peak, for every list size. `profile` adds each G_i. Each depth holds those before it.
 * A code without a polar form has only `none`, and `map` without G.
 */
export const DEPTHS = ['none', 'flags', 'map', 'decode', 'profile'] as const;
export type Depth = (typeof DEPTHS)[number];

/** How much is worked out of peeling on the code's own checks: whether it gets stuck, or also how long it takes. */
export const PEELINGS = ['outcome', 'iterations'] as const;
export type PeelingDepth = (typeof PEELINGS)[number];

export interface DirectTask {
  readonly kind: 'direct';
  readonly code: Code;
  readonly seed: number;
  readonly eps: number;
  readonly depth: Depth;
  readonly peeling?: PeelingDepth;
}

/** Histograms are indexed by value and have no trailing zeros. */
export interface DirectTally {
  kind: 'direct';
  trials: number;
  /** From depth `flags`: the histogram of G. */
  inactivations?: number[];
  /** From depth `map`: the histogram of D = G_n. */
  ambiguity?: number[];
  /** From depth `decode`: the histogram of max G_i, over the trials with D = 0. */
  peak?: number[];
  /** At depth `profile`: for each bit of u, the sum of G_i over the trials. */
  unresolved?: number[];
  /** With peeling: in how many trials it left a column erased. */
  stuck?: number;
  /** With peeling's `iterations`: the histogram of those, over the other trials. */
  iterations?: number[];
}

const LISTS = ['inactivations', 'ambiguity', 'peak', 'unresolved', 'iterations'] as const;
type Part = (typeof LISTS)[number] | 'stuck';

export const reaches = (depth: Depth, least: Depth): boolean => DEPTHS.indexOf(depth) >= DEPTHS.indexOf(least);
const peelingRank = ({ peeling }: DirectTask): number => (peeling ? 1 + PEELINGS.indexOf(peeling) : 0);

type Needs = Pick<DirectTask, 'code' | 'depth' | 'peeling'>;

/** The parts that the task's tallies have. */
function partsOf({ code, depth, peeling }: Needs): Part[] {
  const isHeld: Record<Part, boolean> = {
    inactivations: reaches(depth, 'flags') && hasPolarForm(code),
    ambiguity: reaches(depth, 'map'),
    peak: reaches(depth, 'decode'),
    unresolved: reaches(depth, 'profile'),
    stuck: peeling !== undefined,
    iterations: peeling === 'iterations',
  };
  return (Object.keys(isHeld) as Part[]).filter((part) => isHeld[part]);
}

/** A tally with just the parts that the task has. */
export function tallyFor(task: Needs, counts: Omit<DirectTally, 'kind'>): DirectTally {
  const parts = Object.fromEntries(partsOf(task).map((part) => [part, counts[part]]));
  return { kind: 'direct', trials: counts.trials, ...parts };
}

/** Whether two tallies agree, in the parts that they share. */
export function sameCounts(a: DirectTally, b: DirectTally): boolean {
  const others = new Map<string, unknown>(Object.entries(b));
  return Object.entries(a).every(([key, value]) => !others.has(key) || String(value) === String(others.get(key)));
}

export const needsChecks = ({ code, peeling }: DirectTask): boolean => peeling !== undefined || !hasPolarForm(code);

const peelAlike = ({ code: a }: DirectTask, { code: b }: DirectTask): boolean =>
  a.checks !== undefined && b.checks !== undefined && sameMatrix(a.checks, b.checks);

export const direct: Kind<DirectTask, DirectTally> = {
  cost: 1,
  identity: ({ eps, depth, peeling }) => (peeling ? [eps, depth, peeling] : [eps, depth]),
  needsChecks,
  version: (task) => (needsChecks(task) ? 2 : 1),
  text: ({ eps }) => ` at eps ${eps}`,
  relatives: {
    identity: ({ eps }) => [eps],
    answers(stored, wanted) {
      if (!reaches(stored.depth, wanted.depth) || peelingRank(stored) < peelingRank(wanted)) return false;
      if (wanted.peeling && !peelAlike(stored, wanted)) return false;
      return wanted.depth === 'none' || sameCode(stored.code, wanted.code);
    },
    overlap: (a, b) => peelAlike(a, b) || (a.depth !== 'none' && b.depth !== 'none' && sameCode(a.code, b.code)),
    fullness: (task) => partsOf(task).length,
  },
  taskFrom,
  empty(task) {
    const unresolved = reaches(task.depth, 'profile') ? new Array<number>(task.code.length).fill(0) : [];
    return tallyFor(task, {
      trials: 0,
      inactivations: [],
      ambiguity: [],
      peak: [],
      unresolved,
      stuck: 0,
      iterations: [],
    });
  },
  add,
  tallyFrom,
  forEachCount(tally, visit) {
    LISTS.forEach((part, which) => tally[part]?.forEach((count, index) => visit(which * APART + index, count)));
    if (tally.stuck) visit(LISTS.length * APART, tally.stuck);
  },
  replay: (task, { start, count }) =>
    range(count).reduce((sum, t) => add(sum, replayTrial(task, start + t)), direct.empty(task)),
};

function taskFrom(fields: Fields, code: Code, seed: number): DirectTask {
  const { eps } = fields;
  const depth = DEPTHS.find((name) => name === fields.depth);
  const peeling = PEELINGS.find((name) => name === fields.peeling);
  if (!depth || !isChance(eps)) throw new InputError('expected a direct task with "eps" and "depth"');
  if (peeling !== fields.peeling || (peeling ? !code.checks : depth === 'none'))
    throw new InputError('expected "peeling" to be outcome or iterations, on a code with checks');
  if (!hasPolarForm(code) && depth !== 'none' && depth !== 'map')
    throw new InputError('expected a "depth" of none or map, as the code has no polar form');
  return { kind: 'direct', code, seed, eps, depth, ...(peeling && { peeling }) };
}

/** The sum has the parts that both have. */
function add(a: DirectTally, b: DirectTally): DirectTally {
  const sum: DirectTally = { kind: 'direct', trials: a.trials + b.trials };
  for (const part of LISTS) {
    const x = a[part];
    const y = b[part];
    if (!x || !y) continue;
    const longer = x.length > y.length ? x : y;
    sum[part] = longer.map((_, i) => (x[i] ?? 0) + (y[i] ?? 0));
  }
  if (a.stuck !== undefined && b.stuck !== undefined) sum.stuck = a.stuck + b.stuck;
  return sum;
}

function tallyFrom(fields: Fields, task: DirectTask, { count: trials }: Range): DirectTally {
  const { k, length } = task.code;
  function counts(part: Part, most: number, total?: number): number[] {
    const list = fields[part];
    if (!Array.isArray(list) || list.length > most || !list.every(isCount))
      throw new InputError(`expected "${part}" to be a list of at most ${most} counts`);
    const sum = (list as number[]).reduce((a, b) => a + b, 0);
    if (sum !== (total ?? sum))
      throw new InputError(`expected "${part}" to add up to ${total} trials, but it adds up to ${sum}`);
    return list as number[];
  }
  const tally: DirectTally = { kind: 'direct', trials };
  for (const part of partsOf(task)) {
    if (part === 'stuck') tally.stuck = requireInteger('"stuck"', fields.stuck, 0, trials);
    else if (part === 'iterations') tally.iterations = counts(part, length + 1, trials - (tally.stuck ?? 0));
    else if (part === 'unresolved') tally.unresolved = counts(part, length);
    else tally[part] = counts(part, k + 1, part === 'peak' ? tally.ambiguity?.[0] : trials);
  }
  if (tally.unresolved && tally.unresolved.length < length)
    throw new InputError(`expected ${length} sums in "unresolved"`);
  return tally;
}

/** The histogram of one trial. */
const once = (value: number): number[] => [...new Array<number>(value).fill(0), 1];

function replayTrial(task: DirectTask, trial: number): DirectTally {
  const { code, seed, eps, depth } = task;
  const erased = erasurePattern(seed, trial, eps, code.n);
  const bySc = depth !== 'none' && hasPolarForm(code) && countsBySc(code, erased);
  return tallyFor(task, { trials: 1, ...bySc, ...(needsChecks(task) && countsByPeeling(task, erased)) });
}

function countsBySc(code: Code, erased: Bits): Partial<DirectTally> {
  const { inactivations, unresolved } = decodeZero(code, (j) => has(erased, j));
  const ambiguity = unresolved[code.length - 1];
  const peak = ambiguity > 0 ? [] : once(Math.max(...unresolved));
  return { inactivations: once(inactivations), ambiguity: once(ambiguity), peak, unresolved };
}

function countsByPeeling({ code, depth }: DirectTask, erased: Bits): Partial<DirectTally> {
  const { graph, sent, punctured } = tannerOf(code);
  const peeling = new Peeling(
    graph,
    support(erased)
      .map((j) => sent[j])
      .concat(punctured),
  );
  const iterations = peeling.peel();
  const isStuck = peeling.left > 0;
  const counts = { stuck: Number(isStuck), iterations: isStuck ? [] : once(iterations) };
  if (depth === 'none' || hasPolarForm(code)) return counts;
  return { ...counts, ambiguity: once(isStuck ? new Inactivation(peeling).ambiguity : 0) };
}
