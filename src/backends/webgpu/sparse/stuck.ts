// Finds D for the trials on which peeling got stuck. Each has a thread, which may need many dispatches.
import { range } from '../../../gf2/bits.js';
import { HEADER_WORDS, MOST_THREADS, MOST_TURNS, type Params, roundUp, TILE } from '../layout.js';
import { type Dispatch, groupsOf } from '../work.js';
import type { GraphBatch } from './batch.js';
import { FINISHED, recordLayout, STEP_BITS, weightsOf } from './layout.js';
import type { Submit } from './submits.js';

/** One thread eliminates in about the cube of this. Beyond it the CPU, with its wider rows, is the quicker. */
const MOST_VARIABLES = 2048;

/** A submit has this many dispatches of a kernel that goes on where it stopped. Needless ones cost little. */
const ROUNDS = 8;

/** D for each of these trials of the batch. Nothing for one that has more variables than fit. */
export async function ambiguitiesOf(batch: GraphBatch, trials: readonly number[]): Promise<(number | undefined)[]> {
  const { graph, memory } = batch;
  const { scratchWords, threads } = memory.limits;
  const fittingQuads = Math.floor(scratchWords / (4 * graph.checkCount));
  const layout = recordLayout(graph, Math.min(MOST_VARIABLES, graph.columns, 128 * fittingQuads));
  const fitting = TILE * Math.floor(scratchWords / layout.recordWords / TILE);
  if (fitting === 0 || fittingQuads === 0 || graph.checkCount === 0) return trials.map(() => undefined);

  const found: (number | undefined)[][] = [];
  for (const { first, count } of groupsOf(0, trials.length, Math.min(fitting, threads)))
    found.push(await new Group(batch, layout, trials.slice(first, first + count)).ambiguities());
  return found.flat();
}

/** For each word of flags with some of these rising trials: its number, a bit for each of them, and the first one's index. */
function byWord(trials: readonly number[]): number[] {
  const listed: number[] = [];
  for (const [index, trial] of trials.entries()) {
    if (listed.at(-3) !== trial >>> 5) listed.push(trial >>> 5, 0, index);
    listed[listed.length - 2] |= 1 << (trial % 32);
  }
  return listed;
}

/** As many stuck trials as have room for their records at once. */
class Group {
  private readonly params: Params;

  constructor(
    private readonly batch: GraphBatch,
    private readonly layout: ReturnType<typeof recordLayout>,
    private readonly trials: readonly number[],
  ) {
    const { length: count } = trials;
    const places = { outcomesAt: HEADER_WORDS, ticketsAt: HEADER_WORDS + count };
    this.params = { ...layout, ...places, count };
  }

  async ambiguities(): Promise<(number | undefined)[]> {
    const { graph, memory } = this.batch;
    const outcomes = await this.findSteps();
    const variables = outcomes.map((outcome) => outcome >>> STEP_BITS);
    const fits = variables.map((count) => count <= this.layout.limit);
    const most = (values: number[]) => values.reduce((high, value, i) => (fits[i] ? Math.max(high, value) : high), 1);
    const quads = Math.ceil(most(variables) / 128);
    const steps = most(outcomes.map((outcome) => outcome % 2 ** STEP_BITS));

    const found: (number | undefined)[][] = [];
    const fitting = memory.limits.scratchWords / (4 * quads * graph.checkCount);
    for (const { first, count } of groupsOf(0, fits.length, Math.min(fitting, MOST_THREADS / quads))) {
      const own = fits.slice(first, first + count);
      const solved = await this.solve({ first, count, passQuads: quads }, steps, own);
      found.push(solved.map((ambiguity, i) => (own[i] ? ambiguity : undefined)));
    }
    return found.flat();
  }

  private async findSteps(): Promise<number[]> {
    const { batch, trials } = this;
    const { columns, checkCount } = batch.graph;
    const listed = byWord(trials);
    const words = listed.length / 3;
    const start = await batch.kernel('start-stuck');
    const opening = groupsOf(0, checkCount + Math.ceil(columns / 32), MOST_THREADS / words).map(({ first, count }) =>
      this.dispatch(start, count * words, { begin: first, end: first + count, paddedCount: words }),
    );
    const inactivate = await batch.kernel('inactivate');
    const roundAt = (stage: number) => this.dispatch(inactivate, trials.length, { stage, end: MOST_TURNS });
    const first: Submit['first'] = (_, counters) => {
      const outcomesAndList = new Uint32Array(trials.length + listed.length);
      outcomesAndList.set(listed, trials.length);
      batch.memory.gpu.device.queue.writeBuffer(counters, 4 * HEADER_WORDS, outcomesAndList);
    };
    return this.untilFinished({ dispatches: opening, first }, roundAt, { first: 0, isAwaited: trials.map(() => true) });
  }

  private async solve(part: Required<Pick<Params, 'first' | 'count' | 'passQuads'>>, steps: number, fits: boolean[]) {
    const { batch } = this;
    const threads = part.count * part.passQuads;
    const quads = threads * batch.graph.checkCount;
    const clear = await batch.clearing('clear-sums', quads);
    const substitute = await batch.kernel('substitute');
    const opening = groupsOf(0, steps, MOST_TURNS / (1 + weightsOf(batch.task.code).column)).map(({ first, count }) =>
      this.dispatch(substitute, threads, { ...part, begin: first, end: first + count }),
    );
    const solve = await batch.kernel('solve-stuck', { HAS_LATER: part.passQuads > 1 });
    const turns = Math.floor((2 * MOST_TURNS) / (1 + part.passQuads));
    const roundAt = (stage: number) => this.dispatch(solve, part.count, { ...part, stage, end: turns });
    const first: Submit['first'] = (encoder, counters) => {
      encoder.clearBuffer(counters, 4 * (HEADER_WORDS + part.first), 4 * part.count);
    };
    return this.untilFinished({ dispatches: [clear, ...opening], first, cellWords: 4 * quads }, roundAt, {
      first: part.first,
      isAwaited: fits,
    });
  }

  /** Does the opening, and then rounds until each awaited trial has an outcome. */
  private async untilFinished(
    opening: Omit<Submit, 'words'>,
    roundAt: (round: number) => Dispatch,
    { first, isAwaited }: { first: number; isAwaited: boolean[] },
  ): Promise<number[]> {
    const recordWords = this.layout.recordWords * roundUp(this.trials.length, TILE);
    for (let done = 0; done < this.mostRounds; done += ROUNDS) {
      const before = done === 0 ? opening : { dispatches: [] };
      const dispatches = [...before.dispatches, ...range(ROUNDS).map((i) => roundAt(done + i))];
      const read = await this.batch.submit({ ...before, dispatches, recordWords, words: first + isAwaited.length });
      const outcomes = [...read.subarray(first)];
      if (outcomes.every((outcome, i) => outcome >= FINISHED || !isAwaited[i]))
        return outcomes.map((outcome) => outcome - FINISHED);
    }
    throw new Error('a kernel left a trial unfinished, so none of its counts are used');
  }

  /** No trial takes more turns than one for each check and variable, and one for each 1 of a row and variable. */
  private get mostRounds(): number {
    const { checkCount, tables } = this.batch.graph;
    const turns =
      tables.words.length + (checkCount + weightsOf(this.batch.task.code).row + 2) * (this.layout.limit + 32);
    return Math.ceil((turns * MOST_VARIABLES) / 128 / MOST_TURNS);
  }

  private dispatch(pipeline: GPUComputePipeline, threads: number, params: Params): Dispatch {
    return { pipeline, threads, params: { ...this.params, ...params } };
  }
}
