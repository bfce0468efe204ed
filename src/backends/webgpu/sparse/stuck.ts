// Finds D for the trials on which peeling got stuck.
import { hasTargets } from '../../../codes/problem.js';
import { popcount } from '../../../gf2/bits.js';
import { HEADER_WORDS } from '../layout.js';
import { groupsOf } from '../work.js';
import type { GraphBatch } from './batch.js';
import { type StuckGoal, StuckGroup, planGroups, type Solved } from './group.js';
import { UNSOLVED, weightsOf } from './layout.js';

/** The trials below `count` whose bit is 0. A GPU has millions a second, so this skips the others by the word. */
export function stuckTrials(decoded: Uint32Array, count: number): Uint32Array {
  const trials = new Uint32Array(count - decoded.reduce((sum, word) => sum + popcount(word), 0));
  let found = 0;
  for (let word = 0; found < trials.length; word++) {
    for (let rest = ~decoded[word]; rest !== 0 && found < trials.length; rest &= rest - 1) {
      trials[found] = 32 * word + 31 - Math.clz32(rest & -rest);
      found++;
    }
  }
  return trials;
}

/** For each of these rising trials of the batch. The outcome is its D, less what is left of that once any targets are known. */
export async function solveStuck(batch: GraphBatch, trials: Uint32Array): Promise<Solved> {
  const solved = await solveEach(batch, trials, { countsBits: Boolean(batch.task.bits?.includes('map')) });
  if (!hasTargets(batch.code)) return solved;
  const { outcomes } = solved;
  const hides = (i: number) => outcomes[i] > 0 && outcomes[i] !== UNSOLVED;
  const hiding = trials.filter((_, i) => hides(i));
  const rest = (await solveEach(batch, hiding, { countsBits: false, knowsTargets: true })).outcomes;
  for (let i = 0, next = 0; next < rest.length; i++) {
    if (!hides(i)) continue;
    outcomes[i] = rest[next] === UNSOLVED ? UNSOLVED : outcomes[i] - rest[next];
    next++;
  }
  return solved;
}

async function solveEach(batch: GraphBatch, trials: Uint32Array, goal: StuckGoal): Promise<Solved> {
  const solved = { outcomes: new Uint32Array(trials.length).fill(UNSOLVED), unknown: new Uint32Array(trials.length) };
  const plan = planGroups(batch.graph, batch.memory.limits, goal);
  if (!plan) return solved;
  for (const { first, count } of groupsOf(0, trials.length, plan.mostTrials)) {
    const opening = await starting(batch, trials.subarray(first, first + count));
    const { outcomes, unknown } = await new StuckGroup(batch, plan.layout, count, goal).solveAll(opening);
    solved.outcomes.set(outcomes, first);
    solved.unknown.set(unknown, first);
  }
  return solved;
}

/** Fills the records from the flags. */
async function starting(batch: GraphBatch, trials: Uint32Array) {
  const { columns, checkCount } = batch.graph;
  const listed = byWord(trials);
  const words = listed.length / 3;
  const parts = checkCount + Math.ceil(columns / 32);
  const ticketsAt = HEADER_WORDS + trials.length;
  // A thread stores to 32 records.
  const size = { threads: parts * words, turns: 32 + weightsOf(batch.task.code).row.usual };
  const params = { end: parts, paddedCount: words, ticketsAt };
  return {
    dispatches: [{ pipeline: await batch.kernel('start-stuck'), ...size, params }],
    first: (_: GPUCommandEncoder, counters: GPUBuffer) =>
      batch.memory.gpu.device.queue.writeBuffer(counters, 4 * ticketsAt, listed),
  };
}

/** For each word of flags with some of these rising trials: its number, a bit for each of them, and the first one's index. */
function byWord(trials: Uint32Array): Uint32Array<ArrayBuffer> {
  const spanned = (trials[trials.length - 1] >>> 5) - (trials[0] >>> 5) + 1;
  const listed = new Uint32Array(3 * Math.min(trials.length, spanned));
  let at = -3;
  for (let index = 0; index < trials.length; index++) {
    const word = trials[index] >>> 5;
    if (at < 0 || listed[at] !== word) {
      at += 3;
      listed[at] = word;
      listed[at + 2] = index;
    }
    listed[at + 1] |= 1 << trials[index];
  }
  return listed.subarray(0, at + 3);
}
