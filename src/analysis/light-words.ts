// What the codewords of one weight add to the MAP curve, from their number. docs/curves.md derives it.
import { logChoose } from './binomial.js';
import { chancesAbove, type CurveChannel, logCoverChance } from './channel.js';
import { clopperPearson, type Interval } from './interval.js';
import type { SurvivorEstimate } from './survivor.js';

export interface LightWords extends Interval {
  weight: number;
  count: number;
}

/** count·ε^d, or its like for a fixed number of erasures, without an underflow on the way. */
export const unionTerm = (count: number, weight: number, channel: CurveChannel): number =>
  Math.exp(Math.log(count) + logCoverChance(channel, weight));

/** The words of one weight, and the chance that one which is erased is the first codeword to be. */
export interface LightPart {
  words: LightWords;
  first: Interval & { chance: number };
}

/** For words that have not been isolated. They are taken to come first always, but might never. */
export const UNMEASURED: LightPart['first'] = { chance: 1, low: 0, high: 1 };

/**
 * The chance that an erased word of this weight is the first codeword to be, as the erasures come in random order.
 * `lasted` has, for a sample of the words, the most erasures that left each alone.
 */
export function chanceOfFirst(weight: number, channel: CurveChannel, lasted: readonly number[]): LightPart['first'] {
  const laterThan = lastErasureAfter(weight, channel);
  const beaten = lasted.reduce((sum, erased) => sum + laterThan[erased], 0);
  // That interval is made for counts. It is wider than it need be for shares between 0 and 1.
  const lost = clopperPearson(beaten, lasted.length);
  return { chance: 1 - beaten / lasted.length, low: 1 - lost.high, high: 1 - lost.low };
}

/**
 * Adds light words to the trials' estimate of the other failures. The trials, the counts and each weight's chance of
 * coming first are independent, so their errors add as squares. The counts come from the same paths, so theirs add in
 * full. So do the bounds: the trials' allowance, and the parts that are not measured.
 */
export function withLightWords(
  rest: SurvivorEstimate,
  parts: readonly LightPart[],
  channel: CurveChannel,
): SurvivorEstimate {
  const { allowance } = rest;
  let bler = rest.bler;
  let unmeasured = 0;
  const ofCounts = { below: 0, above: 0 };
  const errors = [{ below: rest.bler - rest.low, above: Math.max(0, rest.high - allowance - rest.bler) }, ofCounts];
  for (const { words, first } of parts) {
    const termOf = (count: number) => unionTerm(count, words.weight, channel);
    bler += termOf(words.count * first.chance);
    ofCounts.above += termOf((words.high - words.count) * first.high);
    if (first === UNMEASURED) {
      unmeasured += termOf(words.count);
      continue;
    }
    ofCounts.below += termOf((words.count - words.low) * first.chance);
    errors.push({
      below: termOf(words.count) * (first.chance - first.low),
      above: termOf(words.count) * (first.high - first.chance),
    });
  }
  const low = bler - Math.hypot(...errors.map(({ below }) => below)) - unmeasured;
  const high = bler + Math.hypot(...errors.map(({ above }) => above)) + allowance;
  const chance = (value: number) => Math.max(0, Math.min(1, value));
  return { bler: chance(bler), low: chance(low), high: chance(high), allowance };
}

/** For each t: given that a word of this weight is erased, the chance that its last position is after the first t. */
function lastErasureAfter(weight: number, channel: CurveChannel): Float64Array {
  const { n } = channel;
  const above = chancesAbove(channel);
  const logCondition = logCoverChance(channel, weight) + logChoose(n, weight);
  const chances = new Float64Array(n + 1);
  for (let t = n - 1; t >= weight; t--) {
    const logNext = logChoose(t, weight - 1) + Math.log(above[t]) - logCondition;
    chances[t] = Math.min(1, chances[t + 1] + Math.exp(logNext));
  }
  return chances.fill(1, 0, weight);
}
