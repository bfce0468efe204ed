// Looks for small stopping sets or light codewords by error impulses. It proves only that those which it finds exist.
//
// A **try** tells the min-sum decoder that one position is surely 1, and that each other is probably 0. The columns that then
// look most like a 1 are its likely partners. So the try erases the columns in that order, and sees what they hide.
import { range } from '../../gf2/bits.js';
import { PURPOSE_IMPULSE } from '../../random/purposes.js';
import { uniforms } from '../../random/stream.js';
import { type Orbit, orbitOf, type SetGraph, type Sought } from './graph.js';
import { codewordsAmong, stoppingSetsAmong } from './hidden.js';
import { MOST_COLUMNS, neighbourhoodOf, type Part } from './neighbourhood.js';

export interface ImpulseJob {
  kind: 'impulse';
  sought: Sought;
  seed: number;
  /** The tries from `first` on. */
  first: number;
  count: number;
  /** Only sets up to this size are given. Once it has found a set, it also leaves out those that are much larger. */
  largest: number;
}

/** An orbit, and how many tries met it. */
export interface Sighted extends Orbit {
  times: number;
}

/** No one setting suits every code, so each try draws its own. */
const ITERATIONS = [4, 8, 16];
const NOISE = { least: 0.5, most: 2 };

/** Beliefs are whole numbers, which need no branches. A sent position starts near `unit`, and no message is above `most`. */
const BELIEF = { unit: 64, most: 2 ** 20, forced: -(2 ** 26) };

/** Sets that are more than this much larger than the smallest are too many to list, and add little to an error floor. */
export const SIZES_KEPT = 6;

/** About what a try costs, in the visits of the complete search: for each 1 that it works on, and for its elimination. */
const VISITS = { one: 20, elimination: 20_000 };

export const visitsPerTry = ({ columns, checksOf }: SetGraph): number =>
  VISITS.elimination + VISITS.one * checksOf.items.length * (columns > MOST_COLUMNS ? (3 * MOST_COLUMNS) / columns : 1);

export function searchByImpulses(graph: SetGraph, job: ImpulseJob): Sighted[] {
  const found = new Map<string, Sighted>();
  let { largest } = job;
  for (const number of range(job.count).map((i) => job.first + i)) {
    const root = graph.roots[number % graph.roots.length];
    const part = neighbourhoodOf(graph, root);
    const order = byBelief(part, graph.n, root, uniforms(job.seed, number, 0, PURPOSE_IMPULSE));
    const met = new Set<string>();
    // A codeword is a stopping set too, and often one that peeling does not come to.
    const sets = job.sought === 'stopping sets' ? stoppingSetsAmong(part, order, graph.n, largest) : [];
    for (const positions of sets.concat(codewordsAmong(part, order, graph.n, largest))) {
      largest = Math.min(largest, positions.length + SIZES_KEPT);
      if (positions.length > largest) continue;
      const orbit = orbitOf(positions, graph.period);
      if (met.has(orbit.key)) continue;
      met.add(orbit.key);
      found.set(orbit.key, { ...orbit, times: 1 + (found.get(orbit.key)?.times ?? 0) });
    }
  }
  return [...found.values()];
}

/** The part's columns, with those first that look most like a 1. */
function byBelief(part: Part, n: number, root: number, random: () => number): Int32Array {
  const iterations = ITERATIONS[Math.floor(ITERATIONS.length * random())];
  const noise = NOISE.least + (NOISE.most - NOISE.least) * random();
  const count = part.columns.length;
  const beliefs = new Int32Array(count);
  for (let i = 0; i < count; i++) {
    if (part.columns[i] < n) beliefs[i] = BELIEF.unit * (1 + noise * (random() - 0.5));
    if (part.columns[i] === root) beliefs[i] = BELIEF.forced;
  }
  // The sum over the iterations is steadier than the last one. A key has that sum above the column's number.
  const keys = new Float64Array(count).map((_, i) => i);
  const messages = new Int32Array(part.columnsOf.items.length);
  for (let iteration = 0; iteration < iterations; iteration++) {
    minSum(part, beliefs, messages);
    for (let i = 0; i < count; i++) keys[i] += beliefs[i] * MOST_COLUMNS;
  }
  return new Int32Array(keys.sort().map((key) => key & (MOST_COLUMNS - 1)));
}

const lesser = (a: number, b: number): number => b + ((a - b) & ((a - b) >> 31));

/** `sign` is 0 to keep the number, or -1 to negate it. */
const withSign = (value: number, sign: number): number => (value ^ sign) - sign;

/** One iteration, check by check. A positive belief speaks for 0. */
function minSum({ columnsOf }: Part, beliefs: Int32Array, messages: Int32Array): void {
  const { start, items } = columnsOf;
  for (let check = 0; check + 1 < start.length; check++) {
    const end = start[check + 1];
    let least = BELIEF.most;
    let second = BELIEF.most;
    let signs = 0;
    for (let at = start[check]; at < end; at++) {
      const belief = (beliefs[items[at]] - messages[at]) | 0;
      const size = withSign(belief, belief >> 31);
      const smaller = lesser(size, least);
      second = lesser(second, size + least - smaller);
      least = smaller;
      signs ^= belief;
      messages[at] = belief;
    }
    for (let at = start[check]; at < end; at++) {
      const belief = messages[at];
      // The column with the least size gets the second least, and every other the least.
      const size = least + second - lesser(second, withSign(belief, belief >> 31));
      messages[at] = withSign(size, (signs ^ belief) >> 31);
      beliefs[items[at]] = belief + messages[at];
    }
  }
}
