// Turns the steps of stuck trials into their equations.
import { MOST_THREADS, MOST_TURNS, type Params, roundUp, TILE } from '../layout.js';
import { groupsOf } from '../work.js';
import type { GraphBatch } from './batch.js';
import { heldConstants, weightsOf } from './layout.js';
import type { Submit } from './submits.js';

/** Each check of a column that is taken without a loop costs three accesses, whether the column has it or not. */
const MOST_HELD = 6;

/** Trials that have room for their equations at once, and how large those are. */
export type Shape = Required<Pick<Params, 'firstSolved' | 'count' | 'passQuads' | 'mostEquations' | 'sumsAt'>>;

/** Sums take far more room than the equations among them, so the trials take turns at it. */
export async function makingEquations(
  batch: GraphBatch,
  shape: Shape & Params,
  variables: number,
): Promise<Pick<Submit, 'dispatches' | 'cellWords'>> {
  const { checkCount, columns } = batch.graph;
  const { scratchWords, busyThreads } = batch.memory.limits;
  const wordsPerCheck = Math.floor((scratchWords - 4 * shape.sumsAt) / (checkCount + 1));

  // A quad of variables to a thread is half the work of a word to a thread, but a quarter as many threads have room.
  const isWide = variables > 32 && wordsPerCheck / 4 >= busyThreads;
  const passWords = isWide ? 4 : 1;
  const passes = Math.ceil(variables / (32 * passWords));

  const sums = isWide ? 'quad-sums' : 'word-sums';
  const { column } = weightsOf(batch.task.code);
  const substitute = await batch.kernel('substitute', { ...heldConstants(column, MOST_HELD), WIDE: isWide }, sums);
  const keep = await batch.kernel('keep-equations', { WIDE: isWide }, sums);
  const stretches = groupsOf(0, Math.min(columns, checkCount + variables), MOST_TURNS / (1 + column.most));

  const fittingThreads = Math.min(TILE * Math.floor(wordsPerCheck / passWords / TILE), MOST_THREADS / 4);
  const parts = groupsOf(shape.firstSolved, shape.count, fittingThreads / passes);
  const sumWords = roundUp(parts[0].count * passes, TILE) * (checkCount + 1) * passWords;
  const clear = await batch.clearing('clear-sums', sumWords / 4, shape);
  const dispatches = parts.flatMap((part) => {
    const params = { ...shape, ...part, passes };
    const substituting = stretches.map(({ first, count }) => ({
      pipeline: substitute,
      threads: part.count * passes,
      params: { ...params, begin: first, end: first + count },
    }));
    const keeping = { pipeline: keep, threads: (part.count * shape.passQuads * 4) / passWords, params };
    return [clear, ...substituting, keeping];
  });
  return { dispatches, cellWords: 4 * shape.sumsAt + sumWords };
}
