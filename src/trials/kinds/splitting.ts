// Splitting, for the chance that a list overflows. Each trial is a whole population of erasure patterns.
import type { Code } from '../../codes/code.js';
import { listHolding } from '../../decoder/decoders.js';
import { InputError, requireInteger } from '../../errors.js';
import { popcount, range } from '../../gf2/bits.js';
import { isRecord } from '../../text.js';
import { outlineOf } from '../patterns.js';
import { replayAsking } from '../replay.js';
import { type Descent, descents, type Splitting, type Stratum } from '../splitting.js';
import { mostOnes, topOf } from '../strata.js';
import type { Range } from '../task.js';
import { APART, type Fields, type TaskKind } from './kind.js';

export interface SplittingTask extends Splitting {
  readonly kind: 'splitting';
  readonly code: Code;
}

export interface SplittingTally {
  kind: 'splitting';
  trials: number;
  /** By trial, in rising order, with a descent for each stratum. */
  populations: { trial: number; descents: Descent[] }[];
}

export const splitting: TaskKind<SplittingTask, SplittingTally> = {
  command: 'curve',
  cost: 'population',
  members: ({ size }) => size,
  identity: ({ limit, size, strata }) => [limit, size, strata.map(({ ones, levels }) => [ones, levels])],
  needsChecks: () => false,
  version: () => 1,
  text: ({ limit }) => ` with ${listHolding(limit).name}, where a trial is a population`,
  taskFrom,
  empty: () => splittingTally([]),
  add: (a, b) => splittingTally([...a.populations, ...b.populations]),
  tallyFrom,
  forEachCount({ populations }, visit) {
    for (const population of populations) {
      const counts = population.descents.flatMap(({ overflowing, ambiguous }) => [...overflowing, ...ambiguous]);
      counts.forEach((count, index) => visit(population.trial * (APART + 1) + index, count));
    }
  },
  replay(task, { start, count }) {
    const descentsOf = (trial: number) => replayAsking(task, descents(outlineOf(task.code), task, trial));
    return splittingTally(range(count).map((t) => ({ trial: start + t, descents: descentsOf(start + t) })));
  },
};

export function splittingTally(populations: SplittingTally['populations']): SplittingTally {
  return { kind: 'splitting', trials: populations.length, populations: populations.sort((a, b) => a.trial - b.trial) };
}

/** Keeps a job from taking all of a worker's memory. */
const LARGEST_POPULATION = 2 ** 13;

function taskFrom(fields: Fields, code: Code, seed: number): SplittingTask {
  const limit = requireInteger('"limit"', fields.limit, 0, code.k - 1);
  const size = requireInteger('"size"', fields.size, 2, LARGEST_POPULATION);
  const outline = outlineOf(code);
  const strata: Stratum[] = [];
  for (const stratum of Array.isArray(fields.strata) ? fields.strata.filter(isRecord) : []) {
    const least = (strata.at(-1)?.ones ?? -1) + 1;
    const ones = requireInteger('the next of "ones"', stratum.ones, least, mostOnes(outline));
    if (outline.information.filter((i) => popcount(i) <= ones).length <= limit)
      throw new InputError('expected each stratum to have enough information bits to overflow');
    strata.push({ ones, levels: levelsFrom(stratum.levels, topOf(outline, limit, ones)) });
  }
  if (strata.at(-1)?.ones !== mostOnes(outline)) throw new InputError('expected "strata" that end with all bits');
  return { kind: 'splitting', code, seed, limit, size, strata };
}

function levelsFrom(given: unknown, top: number): number[] {
  if (!Array.isArray(given) || given.length < 2 || given[0] !== top)
    throw new InputError(`expected "levels" to fall from ${top}`);
  const levels = [top];
  for (const level of given.slice(1))
    levels.push(requireInteger('the next of "levels"', level, 0, levels[levels.length - 1] - 1));
  return levels;
}

function tallyFrom(fields: Fields, task: SplittingTask, { start, count }: Range): SplittingTally {
  const { populations } = fields;
  if (!Array.isArray(populations) || populations.length !== count)
    throw new InputError(`expected ${count} "populations"`);
  return splittingTally(
    populations.map((population: unknown, i) => {
      const trial = start + i;
      const isItsTrial = isRecord(population) && population.trial === trial;
      const given: unknown[] = isItsTrial && Array.isArray(population.descents) ? population.descents : [];
      const found = task.strata.flatMap(({ levels }, j) => descentFrom(given[j], task.size, levels) ?? []);
      if (found.length < task.strata.length)
        throw new InputError(`expected the counts of population ${trial} at the task's levels`);
      return { trial, descents: found };
    }),
  );
}

function descentFrom(fields: unknown, size: number, levels: readonly number[]): Descent | undefined {
  if (!isRecord(fields)) return undefined;
  const { overflowing, ambiguous, ancestors } = fields;
  const areCounts = (list: unknown): list is number[] =>
    Array.isArray(list) && list.every((count) => Number.isInteger(count) && count >= 0 && count <= size);
  if (!areCounts(overflowing) || !areCounts(ambiguous) || !areCounts(ancestors) || ancestors.includes(0))
    return undefined;
  const hasEnded = ancestors.length === levels.length - 1 || overflowing.at(-1) === 0;
  const hasItsLength = overflowing.length === levels[0] - levels[ancestors.length];
  const refills = new Set(levels.map((level) => levels[0] - level));
  const isPossible = (count: number, i: number) =>
    ambiguous[i] <= count && (refills.has(i) || count <= overflowing[i - 1]);
  const isSound = hasEnded && hasItsLength && ambiguous.length === overflowing.length && overflowing.every(isPossible);
  return isSound ? { overflowing, ambiguous, ancestors } : undefined;
}
