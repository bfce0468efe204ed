// From the populations of a splitting task to the failures of a list that MAP decoding does not share.
import type { SplittingTally, SplittingTask } from '../trials/kinds/splitting.js';
import type { Descent } from '../trials/splitting.js';
import { type CurveChannel, erasureChances } from './channel.js';
import { type Estimate, gammaInterval } from './interval.js';

/** With fewer populations, their spread says too little of a skewed distribution. */
const LEAST_POPULATIONS = 32;

/** An estimate that is as good as this many independent lines of descent has met the commoner kinds of pattern. */
const LEAST_ANCESTORS = 200;

/** The upper end supposes one more population, which stands out this many times as far as the highest did. */
const UNSEEN_POPULATION = 2.5;

export interface SplittingEstimate extends Estimate {
  /** Whether there are enough populations, and enough ancestors in them, to rely on the interval. */
  isTrusted: boolean;
}

function sum(values: Iterable<number>): number {
  let total = 0;
  for (const value of values) total += value;
  return total;
}

/** What one population says at one point. */
interface Finding {
  /** The chance of overflow, and the part of it that no other estimate has. */
  overflow: number;
  wanted: number;
  /** A bound on what lies below the last level. */
  below: number;
  /** How many ancestors the population had at the stage that adds most. */
  ancestors: number;
}

function findingOf(
  { strata, size, limit }: SplittingTask,
  stratum: number,
  descent: Descent,
  terms: Float64Array,
): Finding {
  const { levels } = strata[stratum];
  const [top] = levels;
  let overflow = sum(terms.subarray(top));
  // From the top level up, a list is ambiguous, and every pattern is in the first stratum.
  let wanted = limit === 0 && stratum === 0 ? overflow : 0;
  let largest = { added: 0, ancestors: size };
  // The chance of overflow at the top of a stage.
  let chance = 1;
  descent.ancestors.forEach((ancestors, stage) => {
    let added = 0;
    for (let erased = levels[stage] - 1; erased >= levels[stage + 1]; erased--) {
      const ofMember = (terms[erased] * chance) / size;
      const overflowing = descent.overflowing[top - 1 - erased];
      overflow += ofMember * overflowing;
      added += ofMember * (overflowing - descent.ambiguous[top - 1 - erased]);
    }
    wanted += added;
    if (added > largest.added) largest = { added, ancestors };
    chance *= descent.overflowing[top - 1 - levels[stage + 1]] / size;
  });
  const below = chance * sum(terms.subarray(0, levels[descent.ancestors.length]));
  return { overflow, wanted, below, ancestors: largest.ancestors };
}

/** Student's 97.5 % point over the normal one, by a series that is a little on the high side. */
const studentFactor = (degrees: number): number => 1 + 1.21 / degrees + 1.44 / degrees ** 2 + 2.9 / degrees ** 3;

/** For a list of one path this is its whole BLER. For a longer one it is the chance that it overflows while D = 0. */
export function splittingEstimate(
  task: SplittingTask,
  tally: SplittingTally,
  channel: CurveChannel,
): SplittingEstimate {
  const terms = erasureChances(channel);
  const trials = tally.populations.map(({ descents }) => descents.map((each, i) => findingOf(task, i, each, terms)));
  const count = trials.length;
  const totals = (of: (finding: Finding) => number) => trials.map((findings) => sum(findings.map(of)));
  const meanOf = (of: (finding: Finding) => number) => sum(totals(of)) / count;
  const bler = meanOf(({ wanted }) => wanted);
  const allowance = meanOf(({ below }) => below);
  if (count < 2) return { bler, low: 0, high: 1, isTrusted: false };

  // In units of the chance of overflow, so that no square underflows.
  const unit = meanOf(({ overflow }) => overflow);
  if (unit === 0) return { bler, low: 0, high: allowance, isTrusted: true };
  const values = totals(({ wanted }) => wanted / unit);
  const mean = bler / unit;
  const variance = sum(values.map((value) => (value - mean) ** 2)) / (count - 1) / count;
  // Where no population stands out, one more member may count.
  const most = values.reduce((a, b) => Math.max(a, b));
  const grain = Math.max(most - mean, 1 / task.size) / count;
  const { low, high } = gammaInterval(mean, variance * studentFactor(count - 1) ** 2, UNSEEN_POPULATION * grain);

  const ancestors = (count * mean ** 2) / meanOf((each) => (each.wanted / unit) ** 2 / each.ancestors);
  const isTrusted = count >= LEAST_POPULATIONS && (bler === 0 || ancestors >= LEAST_ANCESTORS);
  return { bler, low: unit * low, high: Math.min(1, unit * high + allowance), isTrusted };
}
