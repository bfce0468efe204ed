// The mean BLER of all codes with one information set, and what changing each bit would do to it.
//
// If a frozen bit is a random sum, and is not erased, it removes one of G_i variables with probability 1 − 2^−G_i. So G_i
// is a Markov chain once the erasure flags of u are known, and those do not depend on the code. The chain is followed
// for 32 patterns at a time, one a bit. A pass backwards and a pass forwards then give the effect of every single change.
import { PURPOSE_ENSEMBLE } from '../random/purposes.js';
import { words } from '../random/stream.js';
import type { Positions } from '../trials/patterns.js';

/** Patterns are drawn at an ε that is a whole number of these steps. */
export const TILT_STEPS = 64;

/** With more variables than this, an equation removes one all but surely. */
const MOST_COINS = 8;

/** Coins are read from a table of this many words, from a random place for each group of patterns. */
const COIN_WORDS = 2 ** 15;

export interface EnsembleJob {
  kind: 'ensemble';
  seed: number;
  /** The groups of 32 patterns to take. */
  start: number;
  count: number;
  /** The channel's ε, and the higher one, in TILT_STEPS, at which patterns are drawn so that failures are common. */
  eps: number;
  tilt: number;
  /** The most variables that the list can hold. */
  limit: number;
  /**
   * The bits of u that are not fixed by shortening, and for each of several codes a 1 for each that carries
   * information.
   */
  bits: readonly number[];
  sets: readonly Uint8Array[];
  /** Whether to find the changes too, which is for the first set. */
  wantsChanges: boolean;
}

/** Sums over the patterns, each weighed by how much likelier it is at ε than as drawn. */
export interface EnsembleResult {
  /** For each set: the failures, the same without weights, and the failures' numbers of erasures. */
  failures: number[];
  drawnFailures: number[];
  erasures: number[];
  /** For each bit: what freezing or unfreezing it would add to the failures. */
  changes: Float64Array;
}

export function sampleEnsemble(positions: Positions, job: EnsembleJob): EnsembleResult {
  const zeros = () => job.sets.map(() => 0);
  const result = {
    failures: zeros(),
    drawnFailures: zeros(),
    erasures: zeros(),
    changes: new Float64Array(job.bits.length),
  };
  const patterns = new Patterns(positions, job);
  const chain = new Chain(job, patterns);
  for (let group = job.start; group < job.start + job.count; group++) {
    patterns.draw(group);
    job.sets.forEach((set, s) => {
      const failed = s === 0 && job.wantsChanges ? chain.withChanges(set, result.changes) : chain.failures(set);
      for (let rest = failed; rest !== 0; rest &= rest - 1) {
        const lane = 31 - Math.clz32(rest & -rest);
        result.failures[s] += patterns.weights[lane];
        result.erasures[s] += patterns.weights[lane] * patterns.erasures[lane];
        result.drawnFailures[s]++;
      }
    });
  }
  return result;
}

/** One group of 32 patterns. */
class Patterns {
  /** For each bit of u, the lanes in which it is erased. */
  readonly flags: Int32Array;
  readonly erasures = new Int32Array(32);
  readonly weights = new Float64Array(32);
  /** Random words, of which bit i of u takes MOST_COINS from `coinsAt` + i · MOST_COINS. */
  readonly coins: Int32Array;
  coinsAt = 0;
  private readonly weightOf: Float64Array;
  private readonly counter = new Int32Array(14);

  constructor(
    private readonly positions: Positions,
    private readonly job: EnsembleJob,
  ) {
    const n = positions.sent.length;
    this.flags = new Int32Array(positions.length);
    this.coins = new Int32Array(COIN_WORDS + MOST_COINS * positions.length).map(
      words(job.seed, job.start, 1, PURPOSE_ENSEMBLE),
    );
    this.weightOf = likelihoodRatios(n, job.eps, job.tilt / TILT_STEPS);
  }

  draw(group: number): void {
    const { flags, counter } = this;
    const { length, sent, punctured } = this.positions;
    const next = words(this.job.seed, group, 0, PURPOSE_ENSEMBLE);
    this.coinsAt = next() & (COIN_WORDS - 1);
    flags.fill(0);
    counter.fill(0);
    for (const j of punctured) flags[j] = -1;
    const { tilt } = this.job;
    for (const j of sent) {
      // Each binary digit of ε, from the last to the first, halves the chance and then adds a half or not.
      let erased = 0;
      for (let digit = tilt & -tilt; digit < TILT_STEPS; digit *= 2)
        erased = tilt & digit ? erased | next() : erased & next();
      flags[j] = erased;
      for (let place = 0; erased !== 0; place++) {
        counter[place] ^= erased;
        erased &= ~counter[place];
      }
    }
    for (let lane = 0; lane < 32; lane++) {
      let count = 0;
      for (let place = 0; place < counter.length; place++) count |= ((counter[place] >>> lane) & 1) << place;
      this.erasures[lane] = count;
      this.weights[lane] = this.weightOf[count];
    }
    for (let half = length >> 1; half >= 1; half >>= 1) {
      for (let j = 0; j < length; j = (j + half + 1) & ~half) {
        const front = flags[j];
        flags[j] |= flags[j + half];
        flags[j + half] &= front;
      }
    }
  }

  weigh(lanes: number): number {
    let sum = 0;
    for (let rest = lanes; rest !== 0; rest &= rest - 1) sum += this.weights[31 - Math.clz32(rest & -rest)];
    return sum;
  }
}

/**
 * For each number of erasures, how much likelier such a pattern is at ε. Only products are used, so every JavaScript
 * engine gets the same digits.
 */
export function likelihoodRatios(n: number, eps: number, drawnAt: number): Float64Array {
  return new Float64Array(n + 1).map((_, erased) => {
    let ratio = 1;
    // The two kinds of factor take turns, so that the product stays within range.
    for (let j = 0; j < n; j++) ratio *= (j * erased) % n < erased ? eps / drawnAt : (1 - eps) / (1 - drawnAt);
    return ratio;
  });
}

/** G_i in 32 lanes. Entry g of a state has the lanes with at least g variables, so entry 0 has all. */
class Chain {
  private readonly limit: number;
  private readonly bits: Int32Array;
  private readonly state: Int32Array;
  /** Entry g has the lanes that will fail if they now have g variables. */
  private readonly doomed: Int32Array;
  /** The same before each bit, supposing that it were changed. */
  private readonly doomedIfChanged: Int32Array;

  constructor(
    { limit, bits }: EnsembleJob,
    private readonly patterns: Patterns,
  ) {
    this.limit = limit;
    this.bits = Int32Array.from(bits);
    this.state = new Int32Array(limit + 2);
    this.doomed = new Int32Array(limit + 2);
    this.doomedIfChanged = new Int32Array(bits.length * (limit + 1));
  }

  /** The lanes whose list overflows, or that end with a variable open. */
  failures(set: Uint8Array): number {
    this.state.fill(0).fill(-1, 0, 1);
    let overflowed = 0;
    for (let b = 0; b < set.length; b++) overflowed |= this.step(b, set[b]);
    return overflowed | this.state[1];
  }

  /** The same, and it adds the effect of changing each bit to `changes`. */
  withChanges(set: Uint8Array, changes: Float64Array): number {
    const { state, doomedIfChanged, limit, patterns } = this;
    const failed = this.lookBack(set);
    state.fill(0).fill(-1, 0, 1);
    let overflowed = 0;
    for (let b = 0; b < set.length; b++) {
      const at = b * (limit + 1);
      let failsIfChanged = overflowed;
      for (let g = 0; g <= limit; g++) failsIfChanged |= state[g] & doomedIfChanged[at + g];
      if (failsIfChanged !== failed)
        changes[b] += patterns.weigh(failsIfChanged & ~failed) - patterns.weigh(failed & ~failsIfChanged);
      overflowed |= this.step(b, set[b]);
    }
    return failed;
  }

  /** Takes the state past one bit, and returns the lanes that overflow there. */
  private step(b: number, isInformation: number): number {
    const { state, limit } = this;
    const erased = this.patterns.flags[this.bits[b]];
    if (isInformation) {
      if (erased === 0) return 0;
      const overflowing = erased & state[limit];
      for (let g = limit; g > 0; g--) state[g] |= erased & state[g - 1];
      return overflowing;
    }
    if ((state[1] & ~erased) === 0) return 0;
    // The equation holds each variable by a coin's toss, and is of use if it holds any.
    const { coins, coinsAt } = this.patterns;
    let consolidating = 0;
    for (let g = Math.min(limit, MOST_COINS); g > 0; g--)
      consolidating |= state[g] & coins[coinsAt + MOST_COINS * b + g - 1];
    consolidating &= ~erased;
    for (let g = 1; g <= limit; g++) state[g] = (state[g] & ~consolidating) | state[g + 1];
    return 0;
  }

  /** Fills `doomedIfChanged`, from the last bit to the first. Returns the lanes that fail. */
  private lookBack(set: Uint8Array): number {
    const { doomed, doomedIfChanged, limit, bits } = this;
    const { flags, coins, coinsAt } = this.patterns;
    doomed.fill(-1).fill(0, 0, 1);
    for (let b = set.length - 1; b >= 0; b--) {
      const erased = flags[bits[b]];
      const isInformation = set[b] === 1;
      let consolidating = 0;
      let withOneLess = 0;
      for (let g = 0; g <= limit; g++) {
        const asItIs = doomed[g];
        const asInformation = asItIs | (erased & doomed[g + 1]);
        const asFrozen = (asItIs & ~consolidating) | withOneLess;
        doomed[g] = isInformation ? asInformation : asFrozen;
        doomedIfChanged[b * (limit + 1) + g] = isInformation ? asFrozen : asInformation;
        withOneLess = asItIs;
        if (g < MOST_COINS) consolidating |= ~erased & coins[coinsAt + MOST_COINS * b + g];
      }
    }
    return doomed[0];
  }
}
