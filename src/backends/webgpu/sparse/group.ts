// Inactivates and eliminates for as many trials as have room for their records at once. Each has a thread, which may need
// many dispatches. The host looks at every trial a few times, in plain loops, as it must keep up with a GPU.
import { range } from '../../../gf2/bits.js';
import type { Limits } from '../device/limits.js';
import { HEADER_WORDS, MOST_TURNS, type Params, roundUp, TILE } from '../layout.js';
import { type Dispatch, groupsOf } from '../work.js';
import { makingEquations, markingHidden, type EquationShape } from './equations.js';
import { COLUMN_BITS, EQUATION_BITS, FINISHED, type DeviceGraph, stuckLayout, UNSOLVED, weightsOf } from './layout.js';
import { untilFinished } from './rounds.js';
import type { Submit, Submits } from './submits.js';

/** One thread eliminates in about the cube of this. Beyond it the CPU, with its wider rows, is the quicker. */
const MOST_VARIABLES = 2048;

/** A revealed position closes a variable unless no hidden word covers it. A trial that needs more than this is the host's. */
const REVEALS = { ofVariable: 2, besides: 64 };

export interface StuckGoal {
  /** Whether to count the sent positions that hidden codewords cover. */
  countsBits: boolean;
  /** For a survivor trial, how many positions it erases. It reveals them until one codeword is left. */
  erasures?: number;
  /** Whether the targets are taken as known. */
  knowsTargets?: boolean;
}

export interface Solved {
  /** D, or for a survivor the positions that it reveals. It is `UNSOLVED` for a trial with more variables or rows than fit. */
  outcomes: Uint32Array;
  unknown: Uint32Array;
}

/** Nothing if the device has no room for a tile of trials. */
export function planGroups(graph: DeviceGraph, { scratchWords, threads }: Limits, goal: StuckGoal) {
  // Half of the cells are for sums, and half for equations. A tile of threads must fit in each.
  const fittingPasses = TILE * Math.floor(scratchWords / 2 / (graph.checkCount + 1) / TILE);
  const variableRoom = Math.min(MOST_VARIABLES, graph.columns, 32 * fittingPasses);
  const layout = stuckLayout(graph, variableRoom, goal.countsBits, goal.erasures !== undefined);
  const fitting = TILE * Math.floor(scratchWords / layout.recordWords / TILE);
  const canName = graph.checkCount > 0 && graph.checkCount <= 2 ** COLUMN_BITS;
  return fitting > 0 && fittingPasses > 0 && canName ? { layout, mostTrials: Math.min(fitting, threads) } : undefined;
}

const variablesIn = (sizes: number): number => sizes >>> EQUATION_BITS;
const equationsIn = (sizes: number): number => sizes & ((1 << EQUATION_BITS) - 1);

/** The most variables of a trial that has at most `room`. */
function mostVariablesOf(sizes: Uint32Array, room: number): number {
  let most = 1;
  for (let i = 0; i < sizes.length; i++)
    if (variablesIn(sizes[i]) <= room) most = Math.max(most, variablesIn(sizes[i]));
  return most;
}

function mostEquationsOf(sizes: Uint32Array, room: number): number {
  let most = 1;
  for (let i = 0; i < sizes.length; i++)
    if (equationsIn(sizes[i]) <= room) most = Math.max(most, equationsIn(sizes[i]));
  return most;
}

function areFinished(words: Uint32Array, first: number): boolean {
  for (let i = first; i < words.length; i++) if ((words[i] & FINISHED) === 0) return false;
  return true;
}

type Opening = Pick<Submit, 'dispatches' | 'cellWords' | 'first'>;

export class StuckGroup {
  private readonly params: Params;

  constructor(
    private readonly batch: Submits,
    private readonly layout: ReturnType<typeof stuckLayout>,
    private readonly count: number,
    private readonly goal: StuckGoal,
  ) {
    const { erasures = 0, knowsTargets = false } = goal;
    this.params = { ...layout, outcomesAt: HEADER_WORDS, count, erasures, knowsTargets: Number(knowsTargets) };
  }

  /** `opening` fills the records with the entries and flags of the erased columns. */
  async solveAll(opening: Opening): Promise<Solved> {
    const { count, goal } = this;
    const sizes = await this.findSteps(opening);
    const room = this.batch.memory.limits.scratchWords / 2;
    const variables = mostVariablesOf(sizes, this.layout.variableRoom);
    const passQuads = Math.ceil(variables / 128);
    const reveals = Math.min(goal.erasures ?? 0, REVEALS.ofVariable * variables + REVEALS.besides);
    const mostRows = Math.floor(Math.min(MOST_TURNS, room / (4 * passQuads * TILE)));
    const mostEquations = Math.min(mostRows, mostEquationsOf(sizes, mostRows - reveals) + reveals);

    const solved = { outcomes: new Uint32Array(count), unknown: new Uint32Array(count) };
    const fitting = TILE * Math.floor(room / (4 * passQuads * mostEquations * TILE));
    for (const part of groupsOf(0, count, fitting)) {
      const sumsAt = roundUp(part.count, TILE) * mostEquations * passQuads;
      const shape = {
        ...this.params,
        firstSolved: part.first,
        count: part.count,
        passQuads,
        mostEquations,
        sumsAt,
        reveals,
      };
      const outcomes = await this.solve(shape, variables);
      solved.outcomes.set(outcomes, part.first);
      if (!goal.countsBits) continue;
      const mostOpen =
        reveals > 0 ? 1 : outcomes.reduce((most, open) => (open === UNSOLVED ? most : Math.max(most, open)), 0);
      if (mostOpen > 0) solved.unknown.set(await this.countUnknown(shape, variables, mostOpen), part.first);
    }
    return solved;
  }

  private async findSteps({ dispatches, first }: Opening): Promise<Uint32Array> {
    const { batch } = this;
    const inactivate = await batch.kernel('inactivate');
    const { roundTurns } = batch.memory.limits;
    const ofRound = { threads: this.count, turns: Math.min(roundTurns, batch.graph.ones) };
    const roundAt = (stage: number) => this.dispatch(inactivate, ofRound, { stage, end: roundTurns });
    const placed = dispatches.map(({ pipeline, params, ...size }) => this.dispatch(pipeline, size, params));
    return this.untilFinished({ dispatches: placed, first }, roundAt, { first: 0, count: this.count });
  }

  private async solve(shape: EquationShape, variables: number): Promise<Uint32Array> {
    const { firstSolved, count, passQuads } = shape;
    const solve = await this.batch.kernel('solve-stuck', { HAS_LATER: passQuads > 1 });
    const { roundTurns } = this.batch.memory.limits;
    const end = Math.floor((2 * roundTurns) / (1 + passQuads));
    const ofRound = { threads: count, turns: Math.min(roundTurns, variables * shape.mostEquations) };
    const roundAt = (stage: number) => this.dispatch(solve, ofRound, { ...shape, stage, end });
    const opening = await makingEquations(this.batch, shape, variables);
    return this.untilFinished(opening, roundAt, { first: firstSolved, count });
  }

  private async countUnknown(shape: EquationShape, variables: number, mostOpen: number): Promise<Uint32Array> {
    const { batch } = this;
    for (const round of range(Math.ceil(Math.min(mostOpen, variables) / 32)))
      await batch.submit({ ...(await markingHidden(batch, shape, variables, round)), words: 0 });
    const size = { threads: shape.count, turns: batch.graph.columns / 32 };
    const counting = this.dispatch(await batch.kernel('count-marked'), size, shape);
    const read = await batch.submit({ dispatches: [counting], words: shape.firstSolved + shape.count });
    return withoutMarks(read.subarray(shape.firstSolved));
  }

  /** Clears the outcomes of these trials and does the opening, and then rounds until each has an outcome. */
  private async untilFinished(
    opening: Opening,
    roundAt: (round: number) => Dispatch,
    { first, count }: { first: number; count: number },
  ): Promise<Uint32Array> {
    const recordWords = this.layout.recordWords * roundUp(this.count, TILE);
    function clearing(encoder: GPUCommandEncoder, counters: GPUBuffer): void {
      encoder.clearBuffer(counters, 4 * (HEADER_WORDS + first), 4 * count);
      opening.first?.(encoder, counters);
    }
    const read = await untilFinished(this.batch, {
      opening: { ...opening, first: clearing, recordWords, words: first + count },
      roundAt,
      mostRounds: this.mostRounds,
      isFinished: (words) => areFinished(words, first),
    });
    return withoutMarks(read.subarray(first));
  }

  /** No trial takes more turns than one for each check and variable, and one for each 1 of a row and variable. */
  private get mostRounds(): number {
    const { checkCount, tables } = this.batch.graph;
    const rows = checkCount + weightsOf(this.batch.code).row.most + 2 + (this.goal.erasures ?? 0);
    const turns = tables.words.length + rows * (this.layout.variableRoom + 32);
    return Math.ceil((turns * MOST_VARIABLES) / 128 / this.batch.memory.limits.roundTurns);
  }

  private dispatch(pipeline: GPUComputePipeline, size: Pick<Dispatch, 'threads' | 'turns'>, params: Params): Dispatch {
    return { pipeline, ...size, params: { ...this.params, ...params } };
  }
}

/** In place. */
function withoutMarks(outcomes: Uint32Array): Uint32Array {
  for (let i = 0; i < outcomes.length; i++) outcomes[i] &= ~FINISHED;
  return outcomes;
}
