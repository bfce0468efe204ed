// Chooses a few constraints anew, so that they leave as few light codewords as can be. Such words cause most of a good
// design's failures, and trials see them too seldom to choose among sums.
//
// With those constraints taken away the code has more light words, which are listed. A word of weight d costs ε^d if it
// meets all the new constraints.
import { type Code, informationSet, makeCode } from '../codes/code.js';
import { add, type Bits, flip, fromSupport, has, popcount, range, support, zeros } from '../gf2/bits.js';
import { PURPOSE_DESIGN } from '../random/purposes.js';
import { uniforms } from '../random/stream.js';
import { searchExactly } from '../spectrum/search/exact.js';
import { constraintValue, treeOf } from '../spectrum/search/tree.js';

export interface RetuneJob {
  kind: 'retune';
  /** The frozen bits whose sums may change. */
  bits: number[];
  eps: number;
  /** The most steps for listing words. Choosing the sums takes about as long again. */
  mostSteps: number;
  seed: number;
  trial: number;
}

export interface RetuneResult {
  rows: [number, number[]][];
  /** By how much the listed words' union bound has fallen. */
  gain: number;
}

interface Word {
  u: Bits;
  cost: number;
}

/** Each sum is chosen this many times, with the others as they then are. */
const VISITS = 4;

/** Choosing a sum takes time as the square of k, times the words. That product is kept within this many steps' worth. */
const CHOOSING_PER_STEP = 60;

export function retune(code: Code, job: RetuneJob): RetuneResult {
  const random = uniforms(job.seed, job.trial, 1, PURPOSE_DESIGN);
  const words = lightWords(code, job);
  const information = informationSet(code);
  // A check is its bit together with its sum, so a word meets it if they have an even number of ones in common.
  const checks = job.bits.map((bit) => fromSupport(code.length, [bit, ...(code.frozen.get(bit) ?? [])]));
  const meeting = (some: readonly Bits[]) =>
    words.filter(({ u }) => some.every((check) => !constraintValue(check, u, 0)));
  const costOf = () => meeting(checks).reduce((sum, { cost }) => sum + cost, 0);
  const before = costOf();
  for (let visit = 0; visit < VISITS; visit++) {
    job.bits.forEach((bit, i) => {
      const sources = information.filter((source) => source < bit);
      checks[i] = betterCheck(checks[i], sources, meeting(checks.toSpliced(i, 1)), random);
    });
  }
  return { rows: job.bits.map((bit, i) => [bit, support(checks[i]).slice(0, -1)]), gain: before - costOf() };
}

/** The words of the code without the job's constraints, up to the highest weight that its steps allow, lightest first. */
function lightWords(code: Code, { bits, eps, mostSteps }: RetuneJob): Word[] {
  const frozen = new Map([...code.frozen].filter(([bit]) => !bits.includes(bit)));
  const tree = treeOf(makeCode({ ...code, frozen, distanceBound: 1 }));
  const costs = [1];
  while (costs.length <= code.n) costs.push(costs[costs.length - 1] * eps);
  const mostWords = (CHOOSING_PER_STEP * mostSteps) / code.k ** 2;
  let listed: Word[] = [];
  for (let mostWeight = 2, stepsLeft = mostSteps; mostWeight <= code.n; mostWeight += 2) {
    const found: Word[] = [];
    const job = {
      kind: 'exact' as const,
      mostWeight,
      prefixes: [{ bits: 0, u: zeros(code.length) }],
      mostSteps: stepsLeft,
      salt: 0,
    };
    const { steps, unfinished } = searchExactly(tree, job, (u, weight) => {
      if (weight > 0 && found.length <= mostWords) found.push({ u: u.slice(), cost: costs[weight] });
    });
    if (unfinished.length > 0 || found.length > mostWords) break;
    listed = found;
    stepsLeft -= steps;
    // The next weight would take several times as long again.
    if (2 * steps > stepsLeft || 2 * found.length > mostWords) break;
  }
  return listed.sort((a, b) => b.cost - a.cost);
}

/** A change of a check: the words whose meeting it turns round, and the terms that it adds or removes. */
interface Change {
  words: Bits;
  terms: Bits;
}

/**
 * The check, or one that fewer of these words meet. As in information-set decoding, it first rules out as many of the
 * lightest words as there are terms to choose, and then makes any single change that helps.
 */
function betterCheck(check: Bits, sources: readonly number[], given: readonly Word[], random: () => number): Bits {
  const words = given
    .map(({ u, cost }) => ({ u, cost, rank: random() }))
    .sort((a, b) => b.cost - a.cost || a.rank - b.rank);
  const length = 32 * check.length;
  const changes = sources.map((source): Change => ({
    words: zeros(words.length),
    terms: fromSupport(length, [source]),
  }));
  const met = zeros(words.length);
  words.forEach(({ u }, w) => {
    if (!constraintValue(check, u, 0)) flip(met, w);
    for (let s = 0; s < sources.length; s++) if (has(u, sources[s])) flip(changes[s].words, w);
  });
  const costOf = costCounter(words);
  const kept: Change = { words: met, terms: check.slice() };
  const forced: Change = { words: met.slice(), terms: check.slice() };

  const unused = new Set(changes);
  for (let w = 0; w < words.length && unused.size > 0; w++) {
    const pivot = changes.find((change) => has(change.words, w) && unused.has(change));
    if (!pivot) continue;
    unused.delete(pivot);
    for (const other of [...changes, forced]) if (other !== pivot && has(other.words, w)) apply(other, pivot);
  }
  for (const state of [kept, forced]) {
    for (let cost = costOf(state.words), hasImproved = true; hasImproved;) {
      hasImproved = false;
      for (const change of changes) {
        const after = costOf(state.words, change.words);
        if (after >= cost) continue;
        apply(state, change);
        cost = after;
        hasImproved = true;
      }
    }
  }
  return (costOf(forced.words) < costOf(kept.words) ? forced : kept).terms;
}

function apply(target: Change, change: Change): void {
  add(target.words, change.words);
  add(target.terms, change.terms);
}

/** Returns a function that adds up the costs of a set of the words, or of the sum of two sets. */
function costCounter(words: readonly Word[]): (set: Bits, added?: Bits) => number {
  const none = zeros(words.length);
  // The words are in order of cost, so nearly every 32 of them have the same.
  const sharedCosts = range(none.length).map((w) =>
    words[32 * w].cost === words[32 * w + 31]?.cost ? words[32 * w].cost : 0,
  );
  return (set, added = none) => {
    let total = 0;
    for (let w = 0; w < set.length; w++) {
      const members = set[w] ^ added[w];
      total += sharedCosts[w] * popcount(members);
      if (sharedCosts[w] > 0) continue;
      for (let rest = members; rest !== 0; rest &= rest - 1)
        total += words[32 * w + 31 - Math.clz32(rest & -rest)].cost;
    }
    return total;
  };
}
