export interface Interval {
  low: number;
  high: number;
}

/** An estimate with its 95 % interval. */
export interface Estimate extends Interval {
  bler: number;
}

/** The sighting that an upper end supposes, over the largest that there was. With 1 it falls short twice too often. */
const UNSEEN = 2.5;

/**
 * The 95 % interval of a sum of sightings with a heavy tail, after Fay and Feuer. `grain` is the most that one sighting
 * adds to the sum, and the upper end supposes one more that is larger still.
 */
export function gammaInterval(sum: number, variance: number, grain: number): Interval {
  if (grain === 0) return { low: sum, high: sum };
  // In units of the grain, so that no square overflows.
  const mean = sum / grain;
  const spread = variance / grain / grain;
  const low = sum > 0 ? grain * gammaQuantile(mean, spread, -1.96) : 0;
  return { low: Math.min(low, sum), high: grain * gammaQuantile(mean + UNSEEN, spread + UNSEEN ** 2, 1.96) };
}

/** Wilson and Hilferty's approximation, at this normal quantile. */
function gammaQuantile(mean: number, variance: number, z: number): number {
  const spread = Math.sqrt(variance) / (3 * mean);
  return mean * Math.max(0, 1 - spread ** 2 + z * spread) ** 3;
}

/** The exact 95 % interval of Clopper and Pearson. A fractional count of errors is rounded outwards. */
export function clopperPearson(errors: number, trials: number): Interval {
  if (errors > trials / 2) {
    const { low, high } = clopperPearson(trials - errors, trials);
    return { low: 1 - high, high: 1 - low };
  }
  const [fewest, most] = [Math.floor(errors), Math.ceil(errors)];
  return { low: fewest === 0 ? 0 : limit(fewest, trials, -1), high: most === trials ? 1 : limit(most, trials, 1) };
}

/** The p on the given side of x / n at which counts of x, or further from p, have probability 2.5 %. */
function limit(x: number, n: number, side: 1 | -1): number {
  if (x === 0) return -Math.expm1(Math.log(0.025) / n);
  let [inside, outside] = [x / n, side > 0 ? 1 : 0];
  let p = (x + side * 1.96 * Math.sqrt(x * (1 - x / n))) / n;
  // Newton's method on log(tail), which falls back on halving the bracket.
  for (let step = 0; step < 100; step++) {
    if (!((p - inside) * (outside - p) > 0)) p = (inside + outside) / 2;
    const ratio = tailOverTerm(x, n, p, side);
    const excess = logTerm(x, n, p) + Math.log(ratio / 0.025);
    if (excess > 0) inside = p;
    else outside = p;
    const slope = (side > 0 ? -(n - x) / (1 - p) : x / p) / ratio;
    if (Math.abs(excess / slope) < 1e-13 * p) break;
    p -= excess / slope;
  }
  return p;
}

/** The binomial tail from x away from the mean, over its first term. It has about √x terms that count. */
function tailOverTerm(x: number, n: number, p: number, side: 1 | -1): number {
  const odds = p / (1 - p);
  let sum = 1;
  for (let j = x, term = 1; term > 1e-17 * sum; j -= side) {
    term *= side > 0 ? j / ((n - j + 1) * odds) : ((n - j) * odds) / (j + 1);
    sum += term;
  }
  return sum;
}

/** log P[Bin(n, p) = x] for 0 < x < n, in Loader's saddle-point form, which keeps its digits up to n = 2^53. */
function logTerm(x: number, n: number, p: number): number {
  const gap = x - n * p;
  const deviance = x * Math.log1p(gap / (n * p)) + (n - x) * Math.log1p(-gap / (n * (1 - p)));
  const stirling = stirlingError(n) - stirlingError(x) - stirlingError(n - x);
  return stirling - deviance - 0.5 * Math.log((2 * Math.PI * x * (n - x)) / n);
}

/** log n! less Stirling's formula. */
function stirlingError(n: number): number {
  if (n < 30) return stirlingError(n + 1) + (n + 0.5) * Math.log1p(1 / n) - 1;
  return (1 / 12 - (1 / 360 - 1 / (1260 * n * n)) / (n * n)) / n;
}
