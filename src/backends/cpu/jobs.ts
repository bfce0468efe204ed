// The jobs that the CPU kernel gets for direct trials, and for minimal failing sets.
import { traceOf } from '../../channels/index.js';
import { hasTargets, type Symbols, symbolsOf } from '../../codes/problem.js';
import type { PivotalTask } from '../../trials/kinds/pivotal.js';
import type { Weighing } from '../../trials/pivotal.js';
import type { Range } from '../../trials/task.js';
import type { GraphTask, ScTask } from '../graph.js';
import { MOST_LISTED, MOST_ROW_WORDS } from '../source-format.js';
import { rowWordsOf, type Source, type Sourced, sourceOf } from '../source.js';

/** The first `count` trials of a source. */
interface OfSource {
  source: Source;
  count: number;
}

/** At the depth `none` only the random stream runs, as a yardstick. */
export type DirectJob = OfSource & Pick<ScTask, 'depth' | 'bits' | 'sifts'>;
export type GraphJob = OfSource & Pick<GraphTask, 'peeling' | 'findsAmbiguity' | 'bits'>;

/** A trial first tries with `guess` symbols erased. That changes only its time. */
export type PivotalJob = Weighing & Symbols & Range & { guess: number };

/** Keeps the kernel's 32-bit counters from wrapping. */
const MOST_COUNTED = 2 ** 28;

/** The most trials that one job can have. */
export function mostTrialsOf(task: Sourced): number {
  if (traceOf(task)) return Math.floor(MOST_ROW_WORDS / rowWordsOf(task));
  return hasTargets(task.code) ? MOST_LISTED : MOST_COUNTED;
}

export function directJob(task: ScTask, part: Range): DirectJob {
  const { depth, bits, sifts } = task;
  return { depth, bits, sifts, source: sourceOf(task, part), count: part.count };
}

export function graphJob(task: GraphTask, part: Range): GraphJob {
  const { peeling, findsAmbiguity, bits } = task;
  return { peeling, findsAmbiguity, bits, source: sourceOf(task, part), count: part.count };
}

export function pivotalJob({ code, seed, points }: PivotalTask, part: Range): PivotalJob {
  const { symbols, width } = symbolsOf(code);
  // A few more erased columns than there are checks always hide a codeword.
  const guess = Math.max(0, Math.ceil((code.n - code.k) / width)) + 2;
  return { seed, points, symbols, width, guess, ...part };
}
