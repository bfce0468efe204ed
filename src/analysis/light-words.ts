// What the codewords of one weight add to the MAP curve, from their number. docs/method.md derives it.
import { binomialAbove, logChoose } from './binomial.js';
import { clopperPearson, type Estimate, type Interval } from './interval.js';

export interface LightWords extends Interval {
  weight: number;
  count: number;
}

/** count·ε^d, without an underflow on the way. */
export const unionTerm = (count: number, weight: number, eps: number): number =>
  Math.exp(Math.log(count) + weight * Math.log(eps));

/**
 * The chance that one of the words is erased, and is the first codeword to be, as the erasures come in random order.
 * `lasted` has, for a sample of the words, the most erasures that left each alone. Without it, the words are taken to
 * come first always, and the lower end is 0.
 */
export function firstErased(n: number, words: LightWords, eps: number, lasted: readonly number[] = []): Estimate {
  const { weight, count, low, high } = words;
  if (lasted.length === 0) return { bler: unionTerm(count, weight, eps), low: 0, high: unionTerm(high, weight, eps) };
  const laterThan = lastErasureAfter(n, weight, eps);
  const beaten = lasted.reduce((sum, erased) => sum + laterThan[erased], 0);
  // That interval is made for counts. It is wider than it need be for shares between 0 and 1.
  const lost = clopperPearson(beaten, lasted.length);
  return {
    bler: unionTerm(count * (1 - beaten / lasted.length), weight, eps),
    low: unionTerm(low * (1 - lost.high), weight, eps),
    high: unionTerm(high * (1 - lost.low), weight, eps),
  };
}

/** For each t: given that a word of this weight is erased, the chance that its last position is after the first t. */
function lastErasureAfter(n: number, weight: number, eps: number): Float64Array {
  const above = binomialAbove(n, eps);
  const logCondition = weight * Math.log(eps) + logChoose(n, weight);
  const chances = new Float64Array(n + 1);
  for (let t = n - 1; t >= weight; t--) {
    const logNext = logChoose(t, weight - 1) + Math.log(above[t]) - logCondition;
    chances[t] = Math.min(1, chances[t + 1] + Math.exp(logNext));
  }
  return chances.fill(1, 0, weight);
}
