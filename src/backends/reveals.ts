// Trials that reveal positions on a code's own checks, as the kernels take them, and how their outcomes become a tally.
import { range } from '../gf2/bits.js';
import { keyOfCell, type SurvivorCell } from '../trials/kinds/cells.js';
import { APART } from '../trials/kinds/kind.js';
import { type RevealedTally, REVEALS, type RevealTask, smallOf } from '../trials/kinds/reveals.js';
import { type Chain, compareChains } from '../trials/kinds/stopping.js';
import {
  OUTCOME_CHAIN,
  OUTCOME_CHAIN_ERASED,
  OUTCOME_ERASED,
  OUTCOME_SIZE,
  OUTCOME_WORDS,
} from '../trials/trial-format.js';

export interface Reveals {
  kind: RevealTask['kind'];
  seed: number;
  /** How many positions a trial starts with. */
  erasures: number;
  /** As in a stopping task. A survivor has no chain. */
  small: number;
}

export function revealsOf(task: RevealTask): Reveals {
  const { kind, code, seed } = task;
  return { kind, seed, erasures: REVEALS[kind].erasures(code), small: smallOf(task) };
}

/** The tally of consecutive trials from `start`. Throws if one is unfinished. */
export function tallyOfReveals(job: Reveals, outcomes: Uint32Array, start: number): RevealedTally {
  const trials = outcomes.length / OUTCOME_WORDS;
  const byCell = new Map<number, number>();
  const byChain = new Map<string, Chain>();
  let witness = 0;
  for (let t = 0, at = 0; t < trials; t++, at += OUTCOME_WORDS) {
    const size = outcomes[at + OUTCOME_SIZE];
    const erased = outcomes[at + OUTCOME_ERASED];
    if (size < 1 || size > erased || erased > job.erasures)
      throw new Error('a kernel left a trial unfinished, so none of its counts are used');
    if (size < outcomes[witness * OUTCOME_WORDS + OUTCOME_SIZE]) witness = t;
    if (size > job.small) {
      byCell.set(keyOfCell(size, erased), (byCell.get(keyOfCell(size, erased)) ?? 0) + 1);
      continue;
    }
    const words = outcomes.subarray(at + OUTCOME_CHAIN_ERASED, at + OUTCOME_WORDS);
    const chain = byChain.get(words.join()) ?? [words[0], 0, ...sizesIn(outcomes, at + OUTCOME_CHAIN)];
    chain[1]++;
    byChain.set(words.join(), chain);
  }
  const keys = [...Float64Array.from(byCell.keys()).sort()];
  const cells = keys.map((key): SurvivorCell => [Math.floor(key / APART), key % APART, byCell.get(key) ?? 0]);
  const chains = REVEALS[job.kind].isByPeeling && { chains: [...byChain.values()].sort(compareChains) };
  return { kind: job.kind, trials, ...chains, cells, witness: start + witness } as RevealedTally;
}

const FALLING_SIZES = range(64).map((i) => 64 - i);

function sizesIn(words: Uint32Array, first: number): number[] {
  return FALLING_SIZES.filter((size) => (words[first + ((size - 1) >>> 5)] >>> (size - 1)) & 1);
}
