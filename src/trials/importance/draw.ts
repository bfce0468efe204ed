// Draws an erasure pattern, given that a set of bits is erased. It goes from the bits back to the channel, and splits
// each position's state into a pair by the pair's share of its chance. Stored results depend on every detail here.
import type { JointLaw } from './law.js';

/** Writes the pattern at `words[at]`, for the set that the law has taken. `states` is working space, of N bytes. */
export function drawPattern(
  law: JointLaw,
  uniform: () => number,
  states: Uint8Array,
  words: Uint32Array,
  at: number,
): void {
  const { levels } = law;
  states[0] = law.allErased;
  for (let l = 0; l < levels.length - 1; l++) {
    const { kinds, stateCount, firstPair, frontOfPair, backOfPair, chances } = levels[l];
    const { chances: above, stateCount: aboveCount } = levels[l + 1];
    const half = 1 << l;
    for (let j = 0; j < half; j++) {
      const state = states[j];
      const last = firstPair[state + 1] - 1;
      let chosen = last;
      if (firstPair[state] < last) {
        const kind = kinds.ofPosition[j];
        const front = kinds.fronts[kind] * aboveCount;
        const back = kinds.backs[kind] * aboveCount;
        let rest = uniform() * chances[kind * stateCount + state];
        // If rounding leaves a rest at the end, the last pair that can occur is taken.
        for (let pair = firstPair[state]; pair <= last && rest >= 0; pair++) {
          const chance = above[front + frontOfPair[pair]] * above[back + backOfPair[pair]];
          if (chance > 0) chosen = pair;
          rest -= chance;
        }
      }
      states[j] = frontOfPair[chosen];
      states[j + half] = backOfPair[chosen];
    }
  }
  // On the channel a state is 1 if it is erased, and otherwise 0.
  for (let first = 0; first < states.length; first += 32) {
    let word = 0;
    for (let j = Math.min(first + 32, states.length) - 1; j >= first; j--) word = (word << 1) | states[j];
    words[at + first / 32] = word;
  }
}
