const logFactorials = [0];

function logFactorial(n: number): number {
  for (let i = logFactorials.length; i <= n; i++) logFactorials.push(logFactorials[i - 1] + Math.log(i));
  return logFactorials[n];
}

/** log C(n, k), for n up to the length of a code. */
export function logChoose(n: number, k: number): number {
  return k < 0 || k > n ? -Infinity : logFactorial(n) - logFactorial(k) - logFactorial(n - k);
}

/** P[Bin(n, ε) = w] for w from 0 to n. */
export function binomialTerms(n: number, eps: number): Float64Array {
  const terms = new Float64Array(n + 1);
  if (eps === 0 || eps === 1) return terms.fill(1, eps * n, eps * n + 1);
  const erased = Math.log(eps);
  const known = Math.log1p(-eps);
  return terms.map((_, w) => Math.exp(logChoose(n, w) + w * erased + (n - w) * known));
}

/** P[Bin(n, ε) > w] for w from 0 to n, summed from the small end so that tiny tails keep their digits. */
export function binomialAbove(n: number, eps: number): Float64Array {
  const terms = binomialTerms(n, eps);
  const sums = new Float64Array(n + 1);
  for (let w = n - 1; w >= 0; w--) sums[w] = Math.min(1, sums[w + 1] + terms[w + 1]);
  return sums;
}
