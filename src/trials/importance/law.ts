// Density evolution on several bits of u together. A position's state has a flag for each bit of the set, which says
// whether the position is erased in the message on the way to that bit. Stored results depend on every detail here.
import type { Positions } from '../patterns.js';
import { kindsOf, type LevelKinds, PUNCTURED, SENT, SHORTENED } from './kinds.js';

/** The pairs of states grow as 4 to the power of this, and larger sets would cost more than their samples save. */
export const LARGEST_SET = 6;
const MOST_STATES = 2 ** LARGEST_SET;

/** The two states of the channel. */
export const KNOWN = 0;
export const ERASED = 1;

/** One level. Only the states that can occur there are listed, and they go by their place in that list. */
export class Level {
  stateCount = 0;
  readonly flags = new Uint8Array(MOST_STATES);
  /** The pairs of states of the level above. Those that give state s lie from `firstPair[s]` up to `firstPair[s + 1]`. */
  readonly firstPair = new Uint16Array(MOST_STATES + 1);
  readonly frontOfPair = new Uint8Array(MOST_STATES ** 2);
  readonly backOfPair = new Uint8Array(MOST_STATES ** 2);
  /** The chance of each state, for one kind after another. */
  readonly chances: Float64Array;

  constructor(readonly kinds: LevelKinds) {
    this.chances = new Float64Array(kinds.count * MOST_STATES);
  }
}

/** The joint law of one set at a time, at one ε. */
export class JointLaw {
  /** From the bits of u up to the channel. */
  readonly levels: Level[];
  /** The state of level 0 in which every bit of the set is erased. */
  allErased = 0;
  private readonly stateWithFlags = new Int8Array(MOST_STATES);
  private readonly stateOfPair = new Uint8Array(MOST_STATES ** 2);
  private readonly nextPair = new Uint16Array(MOST_STATES);

  constructor(positions: Positions, eps: number) {
    this.levels = kindsOf(positions).map((kinds) => new Level(kinds));
    const channel = this.levels[this.levels.length - 1];
    channel.stateCount = 2;
    channel.chances.set([1, 0], 2 * SHORTENED);
    channel.chances.set([1 - eps, eps], 2 * SENT);
    channel.chances.set([0, 1], 2 * PUNCTURED);
  }

  /** Works out the law of this set. */
  take(set: readonly number[]): void {
    const { levels } = this;
    const all = 2 ** set.length - 1;
    levels[levels.length - 1].flags[ERASED] = all;
    for (let l = levels.length - 2; l >= 0; l--) {
      let goesRight = 0;
      for (let i = 0; i < set.length; i++) goesRight |= ((set[i] >>> l) & 1) << i;
      this.listPairs(levels[l], levels[l + 1], goesRight);
      evolve(levels[l], levels[l + 1]);
    }
    this.allErased = levels[0].flags.lastIndexOf(all, levels[0].stateCount - 1);
  }

  /** A left child is erased where either half is, and a right child where both are. */
  private listPairs(level: Level, above: Level, goesRight: number): void {
    const { stateWithFlags, stateOfPair, nextPair } = this;
    const { firstPair } = level;
    const count = above.stateCount;
    stateWithFlags.fill(-1);
    firstPair.fill(0);
    level.stateCount = 0;
    for (let a = 0; a < count; a++) {
      for (let b = 0; b < count; b++) {
        const flags = (above.flags[a] & above.flags[b]) | ((above.flags[a] | above.flags[b]) & ~goesRight);
        if (stateWithFlags[flags] < 0) {
          stateWithFlags[flags] = level.stateCount;
          level.flags[level.stateCount] = flags;
          level.stateCount++;
        }
        stateOfPair[a * count + b] = stateWithFlags[flags];
        firstPair[stateWithFlags[flags] + 1]++;
      }
    }
    for (let state = 0; state < level.stateCount; state++) {
      firstPair[state + 1] += firstPair[state];
      nextPair[state] = firstPair[state];
    }
    for (let a = 0; a < count; a++) {
      for (let b = 0; b < count; b++) {
        const state = stateOfPair[a * count + b];
        level.frontOfPair[nextPair[state]] = a;
        level.backOfPair[nextPair[state]] = b;
        nextPair[state]++;
      }
    }
  }
}

function evolve(level: Level, above: Level): void {
  const { kinds, stateCount, firstPair, frontOfPair, backOfPair } = level;
  const { chances } = above;
  for (let kind = 0; kind < kinds.count; kind++) {
    const front = kinds.fronts[kind] * above.stateCount;
    const back = kinds.backs[kind] * above.stateCount;
    for (let state = 0; state < stateCount; state++) {
      let sum = 0;
      for (let pair = firstPair[state]; pair < firstPair[state + 1]; pair++)
        sum += chances[front + frontOfPair[pair]] * chances[back + backOfPair[pair]];
      level.chances[kind * stateCount + state] = sum;
    }
  }
}
