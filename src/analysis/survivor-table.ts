// The cells of a survivor tally, laid out for sums. A long code has 100,000 of them, and a point of its curve is worked
// out once for each search that it tries.
import { chainsOf, type RevealedTally } from '../trials/kinds/reveals.js';
import { type Chain, lastSizeOf } from '../trials/kinds/stopping.js';
import { logChoose } from './binomial.js';
import { chancesAbove, type CurveChannel, erasureChances } from './channel.js';

/** Far below any BLER that is given. Most of a long code's terms are 0, and arithmetic near underflow is many times as slow. */
const NEGLIGIBLE = 1e-305;

/**
 * Σ_{j ≤ w} P[j erasures]·C(j, d) / C(w, d): the chance of at most w erasures that still cover a survivor of weight d.
 * It goes on from its value `sum` at w = `from`, by a recurrence that has only positive terms below 1.
 */
export function survival(terms: Float64Array, d: number, from: number, sum: number, to: number): number {
  for (let w = from + 1; w <= to; w++) sum = terms[w] === 0 && sum < NEGLIGIBLE ? 0 : (sum * (w - d)) / w + terms[w];
  return sum;
}

/**
 * The chance of at most w erasures with which peeling still fails, given that the chain was at its first size with w. At
 * j erasures the next position to be revealed is in a set of size s with the chance s / j, whatever comes after it.
 */
function chainSurvival(terms: Float64Array, [erased, , ...sizes]: Chain): number {
  const atLink = new Float64Array(sizes.length + 1);
  atLink[0] = 1;
  let sum = 0;
  for (let j = erased; j >= sizes[sizes.length - 1]; j--) {
    for (let i = sizes.length - 1; i >= 0; i--) {
      const leaving = (atLink[i] * sizes[i]) / j;
      sum += terms[j] * atLink[i];
      atLink[i + 1] += leaving;
      atLink[i] = j > sizes[i] ? atLink[i] - leaving : 0;
    }
  }
  return sum;
}

/** Its entries are in rising order of weight. Chains come first, each under its last size and its first erasures. */
class SurvivorTable {
  readonly weights: Int32Array;
  readonly counts: Float64Array;
  readonly mostErased: number;
  /** How many trials ended with each number of erasures. */
  private readonly byErased = new Map<number, number>();
  private readonly logGrains = new Map<number, number>();
  private readonly erased: Int32Array;
  private readonly chains: readonly Chain[];
  private latest?: { channel: CurveChannel; terms: Float64Array; values: Float64Array };

  constructor(
    private readonly n: number,
    tally: RevealedTally,
  ) {
    this.chains = chainsOf(tally);
    const cells = this.chains.map((chain) => [lastSizeOf(chain), chain[0], chain[1]]).concat(tally.cells);
    this.weights = new Int32Array(cells.map((cell) => cell[0]));
    this.erased = new Int32Array(cells.map((cell) => cell[1]));
    this.counts = new Float64Array(cells.map((cell) => cell[2]));
    this.erased.forEach((erased, i) => this.byErased.set(erased, (this.byErased.get(erased) ?? 0) + this.counts[i]));
    this.mostErased = [...this.byErased.keys()].reduce((most, erased) => Math.max(most, erased), 0);
  }

  logGrain(weight: number): number {
    const { n, mostErased } = this;
    if (weight > mostErased) return Infinity;
    const known = this.logGrains.get(weight);
    if (known !== undefined) return known;
    let sightings = 0;
    for (const [erased, count] of this.byErased)
      sightings += count * Math.exp(logChoose(erased, weight) - logChoose(mostErased, weight));
    const logGrain = logChoose(n, weight) - logChoose(mostErased, weight) - Math.log(sightings);
    this.logGrains.set(weight, logGrain);
    return logGrain;
  }

  /** The chance of each number of erasures, and what a trial of each cell says of the BLER. */
  at(channel: CurveChannel): { terms: Float64Array; values: Float64Array } {
    if (this.latest?.channel === channel) return this.latest;
    const terms = erasureChances(channel);
    const values = this.weighed(terms, chancesAbove(channel)).map((value) => Math.min(1, value));
    this.latest = { channel, terms, values };
    return this.latest;
  }

  /** For each cell: the sum over w of `terms[w]` times its chance of failure with w erasures. `above` adds up later terms. */
  weighed(terms: Float64Array, above: Float64Array): Float64Array {
    const { weights, erased } = this;
    const values = new Float64Array(weights.length);
    this.chains.forEach((chain, i) => {
      values[i] = above[erased[i]] + chainSurvival(terms, chain);
    });
    let survives = 0;
    for (let i = this.chains.length; i < values.length; i++) {
      const d = weights[i];
      const isFirstOfWeight = i === 0 || weights[i - 1] !== d;
      if (isFirstOfWeight) survives = terms[d];
      survives = survival(terms, d, isFirstOfWeight ? d : erased[i - 1], survives, erased[i]);
      values[i] = above[erased[i]] + survives;
    }
    return values;
  }
}

const tables = new WeakMap<RevealedTally, SurvivorTable>();

export function tableOf(n: number, tally: RevealedTally): SurvivorTable {
  const table = tables.get(tally) ?? new SurvivorTable(n, tally);
  tables.set(tally, table);
  return table;
}
