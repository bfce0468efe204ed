// The chance that a set is erased together with one more bit, for many such bits at once. Bits whose indices start
// with the same digits share the way down from the channel. Stored results depend on every detail here.
import { ERASED, type JointLaw, KNOWN, type Level } from './law.js';

export class OneMoreBit {
  /** About how many multiplications it has done. */
  flops = 0;
  /** By level, as a `Level` has its chances: those of each state with the further bit's flag set. */
  private readonly withFlag: Float64Array[];
  /** By level: the states from which the whole set can still come to be erased. */
  private readonly useful: number[][] = [];

  constructor(private readonly law: JointLaw) {
    const channel = law.levels[law.levels.length - 1];
    this.withFlag = law.levels.map((level) => level.chances.slice());
    for (let kind = 0; kind < channel.kinds.count; kind++)
      this.withFlag[law.levels.length - 1][(ERASED + 1) * kind + KNOWN] = 0;
  }

  /** For the set that the law has taken, and each of these bits, which are in rising order. */
  chancesWith(bits: readonly number[]): Float64Array {
    const { levels, allErased } = this.law;
    this.findUseful();
    const chances = new Float64Array(bits.length);
    const descend = (l: number, from: number, to: number): void => {
      if (l === 0) {
        chances[from] = this.withFlag[0][allErased];
        return;
      }
      let middle = from;
      while (middle < to && ((bits[middle] >>> (l - 1)) & 1) === 0) middle++;
      if (middle > from) {
        this.evolve(l - 1, false);
        descend(l - 1, from, middle);
      }
      if (to > middle) {
        this.evolve(l - 1, true);
        descend(l - 1, middle, to);
      }
    };
    if (bits.length > 0) descend(levels.length - 1, 0, bits.length);
    return chances;
  }

  private findUseful(): void {
    const { levels, allErased } = this.law;
    this.useful[0] = [allErased];
    for (let l = 0; l < levels.length - 1; l++) this.useful[l + 1] = statesBehind(levels[l], this.useful[l]);
  }

  private evolve(l: number, goesRight: boolean): void {
    const { kinds, stateCount, firstPair, frontOfPair, backOfPair } = this.law.levels[l];
    const above = this.law.levels[l + 1];
    const either = above.chances;
    const erased = this.withFlag[l + 1];
    const own = this.withFlag[l];
    for (let kind = 0; kind < kinds.count; kind++) {
      const front = kinds.fronts[kind] * above.stateCount;
      const back = kinds.backs[kind] * above.stateCount;
      for (const state of this.useful[l]) {
        let sum = 0;
        for (let pair = firstPair[state]; pair < firstPair[state + 1]; pair++) {
          const a = front + frontOfPair[pair];
          const b = back + backOfPair[pair];
          sum += goesRight ? erased[a] * erased[b] : erased[a] * either[b] + (either[a] - erased[a]) * erased[b];
        }
        own[kind * stateCount + state] = sum;
        this.flops += firstPair[state + 1] - firstPair[state];
      }
    }
  }
}

/** The states of the level above that some pair joins into one of these. A pair gives the same in either order. */
function statesBehind({ firstPair, frontOfPair }: Level, states: readonly number[]): number[] {
  const found = new Set<number>();
  for (const state of states)
    for (let pair = firstPair[state]; pair < firstPair[state + 1]; pair++) found.add(frontOfPair[pair]);
  return [...found];
}
