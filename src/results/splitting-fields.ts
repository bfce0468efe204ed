// A splitting task and its populations, from JSON fields that come from outside.
import type { Code } from '../codes/code.js';
import { InputError, requireInteger } from '../errors.js';
import { isRecord } from '../formats/text.js';
import { popcount } from '../gf2/bits.js';
import { outlineOf } from '../trials/patterns.js';
import { mostOnes, topOf } from '../trials/strata.js';
import { type Descent, type SplittingTally, splittingTally } from '../trials/tally.js';
import { type Range, type SplittingTask, type Stratum } from '../trials/task.js';

/** Keeps a job from taking all of a worker's memory. */
const LARGEST_POPULATION = 2 ** 13;

export function splittingFrom(fields: Record<string, unknown>, code: Code, seed: number): SplittingTask {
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

export function populationsFrom(fields: Record<string, unknown>, task: SplittingTask, range: Range): SplittingTally {
  const { populations } = fields;
  if (!Array.isArray(populations) || populations.length !== range.count)
    throw new InputError(`expected ${range.count} "populations"`);
  return splittingTally(
    populations.map((population: unknown, i) => {
      const trial = range.start + i;
      const isItsTrial = isRecord(population) && population.trial === trial;
      const given: unknown[] = isItsTrial && Array.isArray(population.descents) ? population.descents : [];
      const descents = task.strata.flatMap(({ levels }, j) => descentFrom(given[j], task.size, levels) ?? []);
      if (descents.length < task.strata.length)
        throw new InputError(`expected the counts of population ${trial} at the task's levels`);
      return { trial, descents };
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
