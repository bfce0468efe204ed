// The work behind a figure, cut into jobs that can take turns: one for each code, and one more for its `bp`.
import { requireDecodable, requireWholeBlocks } from '../../src/analysis/block-errors.js';
import { type Code, hasPolarForm } from '../../src/codes/code.js';
import { type Decoder, namesOf, readDecoders } from '../../src/decoder/decoders.js';
import { InputError } from '../../src/errors.js';
import { groupBy } from '../../src/group.js';
import { needsMinimalSets, requirePivotalCurve } from '../../src/sweeps/pivotal-curve.js';
import type { CurveRow, SimulationRow } from '../../src/sweeps/rows.js';
import type { Run } from '../compare/runs.js';

export type Measured = SimulationRow | CurveRow;

export interface Job {
  code: Code;
  decoders: string[];
  /** The trials of its last whole turn, and the time that all its turns took. */
  done: number;
  seconds: number;
  /** The trials of its next turn. */
  next: number;
  rows: Map<string, Measured>;
}

/** Why the code cannot have this decoder in this run. Nothing if it can. */
function lackOf(code: Code, decoder: Decoder, run: Run): string | undefined {
  try {
    requireDecodable(code, [decoder]);
    if (run.profile) requireWholeBlocks(code, 'a profile of G');
    if (run.command === 'curve' && needsMinimalSets(code))
      requirePivotalCurve(code, { decoders: [decoder], points: { eps: run.eps } });
    return undefined;
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    return error.message;
  }
}

/** The decoders of the run that the code can have, and why it cannot have the others. */
export function decodersFor(code: Code, run: Run): { decoders: Decoder[]; lacks: string[] } {
  const all = readDecoders(run.decoders, 'fail');
  const lacks = all.map((decoder) => lackOf(code, decoder, run));
  return { decoders: all.filter((_, i) => !lacks[i]), lacks: lacks.filter((lack) => lack !== undefined) };
}

/** A trial costs about n², and a first turn has this much work. It is over in a moment. */
const FIRST_TURN = { work: 2 ** 26, leastTrials: 2, mostTrials: 512 };

/** A turn has at most this many times the trials of the last, and is meant to take about this long. */
const TURN = { growth: 8, seconds: 1 };

export function jobsOf(code: Code, run: Run): Job[] {
  const affordable = Math.max(FIRST_TURN.leastTrials, Math.floor(FIRST_TURN.work / code.length ** 2));
  // A run that stops at its precision is short, and would start its plans anew in each turn.
  const next = run.precision ? run.trials : Math.min(run.trials, FIRST_TURN.mostTrials, affordable);
  const groups = groupBy(decodersFor(code, run).decoders, ({ peeling }) => String(peeling !== undefined));
  return groups.map((decoders) => ({ code, decoders: namesOf(decoders), done: 0, seconds: 0, next, rows: new Map() }));
}

/** Working out one point of a long code's curve holds up the worker for a twentieth of a second. */
const LONG_POINTS_AT_ONCE = 3;

/** The run's points, in portions between which the page's calls get their turn. They all share the same trials. */
export function portionsOf({ code }: Job, { eps }: Run): number[][] {
  if (hasPolarForm(code) || needsMinimalSets(code)) return [eps];
  return groupBy(eps, (point) => String(Math.floor(eps.indexOf(point) / LONG_POINTS_AT_ONCE)));
}

/** Notes a whole turn that took this long, and sizes the next. */
export function afterTurn(job: Job, run: Run, seconds: number): void {
  const fitting = Math.ceil(((job.next - job.done) * TURN.seconds) / seconds);
  job.done = job.next;
  job.seconds += seconds;
  // Each turn also works out the rows, which for a long code takes longer than a few trials. So they grow in any case.
  const more = Math.min((TURN.growth - 1) * job.done, Math.max(fitting, Math.ceil(job.done / 4)));
  job.next = Math.min(run.trials, job.done + more);
}
