// Every erasure pattern of a short code, decoded from its list of codewords or by the definition of peeling.
import { popcount, range } from '../../src/gf2/bits.js';
import { encode } from '../../src/node/index.js';
import { slowPeeling } from './sparse.js';

export const choose = (n, k) => range(k).reduce((product, i) => (product * (n - i)) / (i + 1), 1);

/** For each pattern, as a number with a bit for each position: whether MAP fails, and how many positions stay unknown. */
export function byCodewords(code) {
  const fails = new Uint8Array(2 ** code.n);
  const covered = new Uint32Array(2 ** code.n);
  for (let message = 1; message < 2 ** code.k; message++) {
    const word = parseInt([...encode(code, message.toString(2).padStart(code.k, '0'))].reverse().join(''), 2);
    fails[word] = 1;
    covered[word] = word;
  }
  // A pattern hides all that the patterns within it do.
  for (const bit of range(code.n).map((j) => 1 << j)) {
    for (let pattern = bit; pattern < 2 ** code.n; pattern = (pattern + 1) | bit) {
      fails[pattern] |= fails[pattern ^ bit];
      covered[pattern] |= covered[pattern ^ bit];
    }
  }
  return (pattern) => ({ fails: fails[pattern], unknown: popcount(covered[pattern]) });
}

export function byPeeling({ checks }) {
  const sent = range(checks.columns).filter((column) => !checks.punctured.includes(column));
  return (pattern) => {
    const { left } = slowPeeling(checks, [...sent.filter((_, j) => (pattern >> j) & 1), ...checks.punctured]);
    return { fails: Number(left.length > 0), unknown: left.filter((column) => sent.includes(column)).length };
  };
}

/** The exact values for a decoder, which is one of the two above. */
export function exactly(code, decoder) {
  const { n, k } = code;
  const outcomeOf = decoder(code);
  const failures = new Array(n + 1).fill(0);
  const positions = new Array(n + 1).fill(0);
  for (let pattern = 0; pattern < 2 ** n; pattern++) {
    const { fails, unknown } = outcomeOf(pattern);
    failures[popcount(pattern)] += fails;
    positions[popcount(pattern)] += unknown;
  }
  const blerWith = (erasures) => failures[erasures] / choose(n, erasures);
  const meanAt = (eps, counts) => counts.reduce((sum, count, w) => sum + count * eps ** w * (1 - eps) ** (n - w), 0);
  return {
    blerAt: (eps) => meanAt(eps, failures),
    berAt: (eps) => meanAt(eps, positions) / n,
    blerWith,
    overhead: range(n - k + 1).reduce((sum, erasures) => sum + blerWith(erasures), 0),
  };
}
