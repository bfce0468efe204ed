// Counts every word up to a weight, depth first. A job stops after a while, and hands back the branches that it has
// not been down, so the search can be spread over threads and ended at any time.
import { type Bits, has } from '../../gf2/bits.js';
import { offer, type Samples } from './samples.js';
import { STEPS_PER_WORD, type Suffixes } from './suffix.js';
import { constraintValue, Paths, penalty, type Tree } from './tree.js';

/** The first `bits` bits of a u. */
export interface Prefix {
  bits: number;
  u: Bits;
}

export interface ExactJob {
  kind: 'exact';
  mostWeight: number;
  prefixes: Prefix[];
  /** It stops once it has taken about this many steps. A step is one bit of one path. */
  mostSteps: number;
  salt: number;
}

export interface ExactResult {
  /** By weight. */
  counts: Float64Array;
  samples: Samples;
  /** Without those that only led back to a prefix. */
  steps: number;
  unfinished: Prefix[];
}

/** The other value of an information bit, and the metric that it leads to. */
interface Branch {
  bit: number;
  value: number;
  metric: number;
}

function setBit(u: Bits, bit: number, value: number): void {
  u[bit >>> 5] = (u[bit >>> 5] & ~(1 << (bit & 31))) | (value << (bit & 31));
}

/** `onWord` sees each word that is counted. It must copy `u` to keep it. */
export function searchExactly(
  tree: Tree,
  job: ExactJob,
  onWord?: (u: Bits, weight: number) => void,
  suffixes: Suffixes = [],
): ExactResult {
  const { length, constraints } = tree;
  const { mostWeight, mostSteps } = job;
  const paths = new Paths(tree, 1, true);
  const result: ExactResult = { counts: new Float64Array(mostWeight + 1), samples: [], steps: 0, unfinished: [] };
  const branches: Branch[] = [];
  let retraced = 0;
  const hasStepsLeft = () => result.steps + retraced < mostSteps;

  function count(u: Bits, weight: number): void {
    result.counts[weight]++;
    onWord?.(u, weight);
    offer(result.samples, weight, u, 1, job.salt);
  }

  /** Counts all the words of the path, if a suffix starts at this bit and can do that cheaply. */
  function finishes(u: Bits, bit: number, metric: number): boolean {
    const ending = suffixes[bit]?.endingOf(paths, 0, u, metric, mostWeight);
    if (ending?.reach !== mostWeight) return false;
    result.steps += ending.stepsToFind(mostWeight);
    ending.list(mostWeight, (weight) => {
      result.steps += STEPS_PER_WORD;
      count(u, weight);
    });
    return true;
  }

  /** Follows the best path on from a bit, and notes the branches that it passes. */
  function descend(u: Bits, from: number, startMetric: number): void {
    let metric = startMetric;
    let bit = from;
    for (; bit < length && metric <= mostWeight && !finishes(u, bit, metric); bit++) {
      const message = paths.message(0, bit);
      const constraint = constraints[bit];
      const value = constraint ? constraintValue(constraint, u, 0) : Number(message < 0);
      const otherMetric = metric + Math.abs(message);
      if (!constraint && otherMetric <= mostWeight) branches.push({ bit, value: 1 - value, metric: otherMetric });
      metric += penalty(message, value);
      setBit(u, bit, value);
      paths.decide(0, bit, value);
    }
    result.steps += bit - from;
    if (bit === length && metric <= mostWeight) count(u, metric);
  }

  function search(prefix: Prefix): void {
    const u = prefix.u.slice();
    let metric = 0;
    for (let bit = 0; bit < prefix.bits; bit++) {
      const value = Number(has(u, bit));
      metric += penalty(paths.message(0, bit), value);
      paths.decide(0, bit, value);
    }
    retraced += prefix.bits;
    descend(u, prefix.bits, metric);
    for (let branch = branches.pop(); branch; branch = branches.pop()) {
      setBit(u, branch.bit, branch.value);
      if (hasStepsLeft()) {
        paths.decide(0, branch.bit, branch.value);
        descend(u, branch.bit + 1, branch.metric);
      } else result.unfinished.push({ bits: branch.bit + 1, u: u.slice() });
    }
  }

  for (const prefix of job.prefixes) {
    if (hasStepsLeft()) search(prefix);
    else result.unfinished.push(prefix);
  }
  return result;
}
