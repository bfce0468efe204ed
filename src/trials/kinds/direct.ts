// Trials on one channel at one ε. One tally answers for several decoders, each of which reads a part of it.
import { erasuresFrom, erasuresText, identityOf } from '../../channels/index.js';
import { type Code, hasPolarForm, requireClassical } from '../../codes/code.js';
import { hasTargets } from '../../codes/problem.js';
import { sameCode, sameMatrix } from '../../codes/same.js';
import { sameUse, symbolCount } from '../../codes/use.js';
import { versionOfCode } from '../../codes/version.js';
import { decoderNamed, iterationsOf } from '../../decoder/decoders.js';
import { type Depth, DEPTHS, type PeelingDepth, peelingRank, PEELINGS, reaches } from '../../decoder/depths.js';
import { InputError, requireInteger } from '../../errors.js';
import { range } from '../../gf2/bits.js';
import { sumOf } from '../../sum.js';
import { isRecord } from '../../text.js';
import { type Drawing, symbolsOfTrial } from '../erasures.js';
import type { Range } from '../task.js';
import { addSums, NONE_UNKNOWN, sumsFrom, sumsOf, type Unknown, unknownBy } from '../unknown.js';
import { countsByPeeling, countsBySc, countsOfAmbiguity, unknownPositions } from './direct-replay.js';
import { APART, type Fields, isCount, type TaskKind } from './kind.js';

export interface DirectTask extends Drawing {
  readonly kind: 'direct';
  readonly depth: Depth;
  readonly peeling?: PeelingDepth;
  /** The decoders whose unknown positions are counted, in the order of `inBitOrder`. The task must answer each of them. */
  readonly bits?: readonly string[];
}

/** Histograms are indexed by value and have no trailing zeros. */
export interface DirectTally {
  kind: 'direct';
  trials: number;
  /** From depth `flags`: the histogram of G. */
  inactivations?: number[];
  /** From depth `map`: the histogram of D = G_n, or of the part of D that the targets show. */
  ambiguity?: number[];
  /** From depth `decode`: the histogram of max G_i, over the trials with D = 0. */
  peak?: number[];
  /** At depth `profile`: for each bit of u, the sum of G_i over the trials. */
  unresolved?: number[];
  /** With peeling: in how many trials it left a column erased, or a target. */
  stuck?: number;
  /** With peeling's `iterations`: the histogram of those, over the other trials. */
  iterations?: number[];
  /** For each decoder of the task's `bits`. */
  unknown?: Unknown;
}

/** The limits of bp in rising order, then bp itself, and last map. */
export const inBitOrder = (decoders: readonly string[]): string[] =>
  [...new Set(decoders)].sort((a, b) => iterationsOf(a) - iterationsOf(b) || (a < b ? -1 : 1));

const LISTS = ['inactivations', 'ambiguity', 'peak', 'unresolved', 'iterations'] as const;
type Part = (typeof LISTS)[number] | 'stuck' | 'unknown';

type Needs = Pick<DirectTask, 'code' | 'depth' | 'peeling' | 'bits'>;

/** The parts that the task's tallies have. */
function partsOf({ code, depth, peeling, bits }: Needs): Part[] {
  const isHeld: Record<Part, boolean> = {
    inactivations: reaches(depth, 'flags') && hasPolarForm(code),
    ambiguity: reaches(depth, 'map'),
    peak: reaches(depth, 'decode'),
    unresolved: reaches(depth, 'profile'),
    stuck: peeling !== undefined,
    iterations: peeling === 'iterations',
    unknown: bits !== undefined,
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
  return Object.entries(a).every(
    ([key, value]) => !others.has(key) || JSON.stringify(value) === JSON.stringify(others.get(key)),
  );
}

export const needsChecks = ({ code, peeling }: DirectTask): boolean => peeling !== undefined || !hasPolarForm(code);

const peelAlike = ({ code: a }: DirectTask, { code: b }: DirectTask): boolean =>
  a.checks !== undefined && b.checks !== undefined && sameMatrix(a.checks, b.checks) && sameUse(a, b);

function versionOf(task: DirectTask): number {
  if (task.channel || versionOfCode(task.code) === 3) return 3;
  return needsChecks(task) || task.bits ? 2 : 1;
}

export const direct: TaskKind<DirectTask, DirectTally> = {
  command: 'simulate',
  cost: 1,
  onlyPeels: ({ depth }) => depth === 'none',
  work: ({ depth, peeling }) => [depth, peeling],
  identity: (task) => [identityOf(task), task.depth, task.peeling, task.bits].filter((field) => field !== undefined),
  needsChecks,
  version: versionOf,
  text: (task) => ` ${erasuresText(task)}`,
  relatives: {
    identity: (task) => [identityOf(task)],
    answers(stored, wanted) {
      if (!reaches(stored.depth, wanted.depth) || peelingRank(stored.peeling) < peelingRank(wanted.peeling))
        return false;
      if (wanted.peeling && !peelAlike(stored, wanted)) return false;
      if (wanted.bits?.some((decoder) => !stored.bits?.includes(decoder))) return false;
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
      unknown: unknownBy(task.bits ?? [], () => NONE_UNKNOWN),
    });
  },
  add,
  tallyFrom,
  forEachCount(tally, visit) {
    LISTS.forEach((part, which) => tally[part]?.forEach((count, index) => visit(which * APART + index, count)));
    if (tally.stuck) visit(LISTS.length * APART, tally.stuck);
    const sums = Object.values(tally.unknown ?? {}).flat();
    sums.forEach((sum, index) => visit((LISTS.length + 1) * APART + index, sum));
  },
  replay: (task, { start, count }) =>
    range(count).reduce((sum, t) => add(sum, replayTrial(task, start + t)), direct.empty(task)),
};

function taskFrom(fields: Fields, code: Code, seed: number): DirectTask {
  const erasures = erasuresFrom(fields, symbolCount(code));
  const depth = DEPTHS.find((name) => name === fields.depth);
  const peeling = PEELINGS.find((name) => name === fields.peeling);
  if (!depth) throw new InputError('expected a direct task with "eps" and "depth"');
  if (peeling !== fields.peeling || (peeling ? !code.checks : depth === 'none'))
    throw new InputError('expected "peeling" to be outcome or iterations, on a code with checks');
  if ((!hasPolarForm(code) || hasTargets(code)) && depth !== 'none' && depth !== 'map')
    throw new InputError('expected a "depth" of none or map, as the code has targets or no polar form');
  const task: DirectTask = { kind: 'direct', code, seed, ...erasures, depth, ...(peeling && { peeling }) };
  if (fields.bits !== undefined) requireClassical(code, '"bits"');
  return fields.bits === undefined ? task : { ...task, bits: bitsFrom(fields.bits, task) };
}

function bitsFrom(given: unknown, { depth, peeling }: DirectTask): string[] {
  function isAnswered(name: string): boolean {
    const decoder = decoderNamed(name);
    if (decoder?.name !== name || !decoder.hasBitRate) return false;
    return reaches(depth, decoder.depth) && peelingRank(peeling) >= peelingRank(decoder.peeling);
  }
  const bits = Array.isArray(given) ? given.map(String) : [];
  if (bits.length === 0 || !bits.every(isAnswered) || String(bits) !== String(inBitOrder(bits)))
    throw new InputError('expected "bits" to name decoders that the task answers, with those of bp first');
  return bits;
}

/** In how many of the trials the decoder of this name, which is map or one of bp, leaves something open. */
export function failuresOf(
  { trials, ambiguity = [], iterations, stuck = 0 }: Omit<DirectTally, 'kind'>,
  decoder: string,
): number {
  if (decoder === 'map') return trials - (ambiguity[0] ?? 0);
  return (iterations ?? []).slice(iterationsOf(decoder) + 1).reduce((sum, count) => sum + count, stuck);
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
  if (a.unknown && b.unknown) sum.unknown = addUnknown(a.unknown, b.unknown);
  return sum;
}

function addUnknown(a: Unknown, b: Unknown): Unknown {
  const shared = Object.keys(a).filter((decoder) => decoder in b);
  return unknownBy(shared, (decoder) => addSums(a[decoder], b[decoder]));
}

function tallyFrom(fields: Fields, task: DirectTask, { count: trials }: Range): DirectTally {
  const { n, k, length, css } = task.code;
  const unknown = isRecord(fields.unknown) ? fields.unknown : {};
  function counts(part: Part, most: number, total?: number): number[] {
    const list = fields[part];
    if (!Array.isArray(list) || list.length > most || !list.every(isCount))
      throw new InputError(`expected "${part}" to be a list of at most ${most} counts`);
    const sum = sumOf(list as number[]);
    if (sum !== (total ?? sum))
      throw new InputError(`expected "${part}" to add up to ${total} trials, but it adds up to ${sum}`);
    return list as number[];
  }
  const tally: DirectTally = { kind: 'direct', trials };
  for (const part of partsOf(task)) {
    if (part === 'stuck') tally.stuck = requireInteger('"stuck"', fields.stuck, 0, trials);
    else if (part === 'iterations') tally.iterations = counts(part, length + 1, trials - (tally.stuck ?? 0));
    else if (part === 'unknown')
      tally.unknown = unknownBy(task.bits ?? [], (name) => sumsFrom(unknown[name], n, failuresOf(tally, name)));
    else if (part === 'unresolved') tally.unresolved = counts(part, length);
    else tally[part] = counts(part, (css ? 2 * k : k) + 1, part === 'peak' ? tally.ambiguity?.[0] : trials);
  }
  if (tally.unresolved && tally.unresolved.length < length)
    throw new InputError(`expected ${length} sums in "unresolved"`);
  return tally;
}

function replayTrial(task: DirectTask, trial: number): DirectTally {
  const { code, depth, peeling, bits = [] } = task;
  const erased = symbolsOfTrial(task, trial);
  const bySc = depth !== 'none' && hasPolarForm(code) && countsBySc(code, erased);
  const byPeeling = peeling && countsByPeeling(code, erased);
  const onGraph = depth === 'map' && (!hasPolarForm(code) || hasTargets(code)) && countsOfAmbiguity(code, erased);
  const unknown = unknownBy(bits, (decoder) => sumsOf(unknownPositions(code, erased, decoder), code.n));
  return tallyFor(task, { trials: 1, ...bySc, ...byPeeling, ...onGraph, unknown });
}
