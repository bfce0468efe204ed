// One trial again, on the readable SC decoder: to check a kernel, or to show a codeword that one found.
import { type Code, hasPolarForm } from '../codes/code.js';
import { Equations } from '../decoder/equations.js';
import { inactivationPass, messageForms, type Pass } from '../decoder/inactivation.js';
import { encodeForms } from '../decoder/words.js';
import { blockWords, has, range } from '../gf2/bits.js';
import { erasureOrder } from '../random/stream.js';
import { survivorOnGraph } from './chain.js';
import { type Asking, askingWith } from './patterns.js';
import { survivorErasures } from './task.js';
import { VERDICT_AMBIGUOUS, VERDICT_OVERFLOWS } from './trial-format.js';

/** Whether a decode fails depends on the erasures alone, so trials send the zero codeword. */
export function decodeZero(code: Code, isErased: (position: number) => boolean): Pass {
  const word = range(code.n).map((j) => (isErased(j) ? null : 0n));
  return inactivationPass(code, word, false);
}

/** Decodes the pattern with this index among some `Patterns`. */
function replayPattern(code: Code, words: Uint32Array, index: number): Pass {
  const pattern = words.subarray(index * blockWords(code.length));
  return decodeZero(code, (position) => has(pattern, code.sent[position]));
}

function verdictOf({ unresolved }: Pass, limit: number): number {
  if (Math.max(...unresolved) <= limit) return 0;
  const isAmbiguous = limit > 0 && unresolved[unresolved.length - 1] > 0;
  return VERDICT_OVERFLOWS | (isAmbiguous ? VERDICT_AMBIGUOUS : 0);
}

export function replayAsking<T>({ code, limit }: { code: Code; limit: number }, decoding: Asking<T>): T {
  return askingWith(decoding, ({ words, count }) =>
    Uint32Array.from(range(count), (index) => verdictOf(replayPattern(code, words, index), limit)),
  );
}

/** G of one survivor trial. */
export function survivorInactivations({ code, seed }: { code: Code; seed: number }, trial: number): number {
  const erased = new Set(erasureOrder(seed, trial, code.n, survivorErasures(code)));
  return decodeZero(code, (j) => erased.has(j)).inactivations;
}

/** Reveals the erased positions, last drawn first, until one non-zero codeword is left. */
export function replaySurvivor({ code, seed }: { code: Code; seed: number }, trial: number) {
  if (!hasPolarForm(code)) return survivorOnGraph(code, seed, trial);
  const order = erasureOrder(seed, trial, code.n, survivorErasures(code));
  const isErased = new Set(order);
  const pass = decodeZero(code, (j) => isErased.has(j));
  const forms = encodeForms(code, messageForms(code, pass));
  const revealed = new Equations();
  let erased = order.length;
  const ambiguity = pass.inactivations - pass.equations.rank;
  while (ambiguity - revealed.rank > 1) {
    erased--;
    revealed.add(forms[order[erased]]);
  }
  const bits = forms.map((form) => Number(revealed.substitute(form) !== 0n));
  return { erased, weight: bits.filter(Boolean).length, codeword: bits.join('') };
}
