// Takes the steps of stuck trials again: to make their equations, and to find where their hidden codewords are 1.
import { MOST_THREADS, type Params, roundUp, TILE } from '../layout.js';
import { type Dispatch, groupsOf } from '../work.js';
import { heldConstants, weightsOf } from './layout.js';
import type { Submit, Submits } from './submits.js';

/** Each check of a column that is taken without a loop costs three accesses, whether the column has it or not. */
const MOST_HELD = 6;

/** Trials that have room for their equations at once, and how large those are. */
export type EquationShape = Params &
  Required<Pick<Params, 'firstSolved' | 'count' | 'passQuads' | 'mostEquations' | 'sumsAt'>>;

type Substitution = Pick<Submit, 'dispatches' | 'cellWords'>;

/** How many words there is room for in the sums of one check. */
const wordsPerCheck = ({ graph, memory }: Submits, { sumsAt }: EquationShape): number =>
  Math.floor((memory.limits.scratchWords - 4 * sumsAt) / (graph.checkCount + 1));

/** For trials with at most this many variables. */
export async function makingEquations(batch: Submits, shape: EquationShape, variables: number): Promise<Substitution> {
  // A quad of variables to a thread is half the work of a word to a thread, but a quarter as many threads have room.
  const isWide = variables > 32 && wordsPerCheck(batch, shape) / 4 >= batch.memory.limits.busyThreads;
  const passWords = isWide ? 4 : 1;
  const passes = Math.ceil(variables / (32 * passWords));
  const pipeline = await batch.kernel('keep-equations', { WIDE: isWide }, isWide ? 'quad-sums' : 'word-sums');
  const threadsEach = (4 * shape.passQuads) / passWords;
  const keep = (params: EquationShape) => [
    { pipeline, threads: params.count * threadsEach, turns: shape.mostEquations, params },
  ];
  return substituting(batch, shape, { variables, passes, passWords, marks: false }, keep);
}

/** Once the equations are solved. Each round takes 32 hidden codewords of each trial. */
export async function markingHidden(batch: Submits, shape: EquationShape, variables: number, round: number) {
  const pipeline = await batch.kernel('find-hidden');
  const ofRound = { ...shape, stage: round };
  const turnsEach = variables + 2 * shape.passQuads;
  const finding = groupsOf(0, variables, batch.memory.limits.roundTurns / turnsEach).map(({ first, count }) => ({
    pipeline,
    threads: shape.count,
    turns: count * turnsEach,
    params: { ...ofRound, begin: first, end: first + count },
  }));
  const marking = await substituting(batch, ofRound, { variables, passes: 1, passWords: 1, marks: true }, () => []);
  return { dispatches: [...finding, ...marking.dispatches], cellWords: marking.cellWords };
}

/** Sums take far more room than equations, so the trials take turns at it. `after` ends the turn of some. */
async function substituting(
  batch: Submits,
  shape: EquationShape,
  { variables, passes, passWords, marks }: { variables: number; passes: number; passWords: number; marks: boolean },
  after: (params: EquationShape) => Dispatch[],
): Promise<Substitution> {
  const { checkCount, columns } = batch.graph;
  const { column } = weightsOf(batch.code);
  const constants = {
    ...heldConstants(column, MOST_HELD),
    WIDE: passWords > 1,
    BITS: marks,
    REVEALS: !marks && Boolean(shape.reveals),
  };
  const pipeline = await batch.kernel('substitute', constants, passWords > 1 ? 'quad-sums' : 'word-sums');
  const { busyThreads, reusedWords, roundTurns } = batch.memory.limits;
  const stretches = groupsOf(0, Math.min(columns, checkCount + variables), roundTurns / (1 + column.most));

  const fittingThreads = TILE * Math.floor(wordsPerCheck(batch, shape) / passWords / TILE);
  const wantedThreads = roundUp(reusedWords / passWords / (checkCount + 1), busyThreads);
  const threads = Math.min(fittingThreads, Math.max(passes, wantedThreads), MOST_THREADS / 4);
  const parts = groupsOf(shape.firstSolved, shape.count, threads / passes);
  const sumWords = roundUp(parts[0].count * passes, TILE) * (checkCount + 1) * passWords;
  const clear = await batch.clearing('clear-sums', sumWords / 4, shape);
  const dispatches = parts.flatMap((part) => {
    const params = { ...shape, ...part, passes };
    const taking = stretches.map(({ first, count }) => ({
      pipeline,
      threads: part.count * passes,
      turns: count * (1 + column.usual),
      params: { ...params, begin: first, end: first + count },
    }));
    return [clear, ...taking, ...after(params)];
  });
  return { dispatches, cellWords: 4 * shape.sumsAt + sumWords };
}
