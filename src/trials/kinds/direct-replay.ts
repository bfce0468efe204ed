// One direct trial, by the readable decoders.
import { tannerOf } from '../../codes/checks.js';
import { type Code, hasPolarForm } from '../../codes/code.js';
import { iterationsOf } from '../../decoder/decoders.js';
import { messageForms } from '../../decoder/inactivation.js';
import { encodeForms } from '../../decoder/words.js';
import { type Bits, has, support } from '../../gf2/bits.js';
import { Inactivation } from '../../peeling/inactivation.js';
import { Peeling } from '../../peeling/peeling.js';
import { decodeZero } from '../replay.js';

/** The histogram of one trial. */
const once = (value: number): number[] => [...new Array<number>(value).fill(0), 1];

export function countsBySc(code: Code, erased: Bits) {
  const { inactivations, unresolved } = decodeZero(code, (j) => has(erased, j));
  const ambiguity = unresolved[code.length - 1];
  const peak = ambiguity > 0 ? [] : once(Math.max(...unresolved));
  return { inactivations: once(inactivations), ambiguity: once(ambiguity), peak, unresolved };
}

function peelingOf(code: Code, erased: Bits): Peeling {
  const { graph, sent, punctured } = tannerOf(code);
  const columns = support(erased).map((j) => sent[j]);
  return new Peeling(graph, columns.concat(punctured));
}

export function countsByPeeling(code: Code, erased: Bits, findsAmbiguity: boolean) {
  const peeling = peelingOf(code, erased);
  const iterations = peeling.peel();
  const isStuck = peeling.left > 0;
  const counts = { stuck: Number(isStuck), iterations: isStuck ? [] : once(iterations) };
  if (!findsAmbiguity) return counts;
  return { ...counts, ambiguity: once(isStuck ? new Inactivation(peeling).ambiguity : 0) };
}

/** How many sent positions the decoder leaves unknown. Under MAP they are those where some hidden codeword has a 1. */
export function unknownPositions(code: Code, erased: Bits, decoder: string): number {
  if (decoder === 'map' && hasPolarForm(code)) {
    const pass = decodeZero(code, (j) => has(erased, j));
    return encodeForms(code, messageForms(code, pass)).filter((form) => form !== 0n).length;
  }
  const { sent } = tannerOf(code);
  const peeling = peelingOf(code, erased);
  if (decoder === 'map') {
    const values = new Inactivation(peeling).values();
    return sent.filter((column) => values[column] === null).length;
  }
  peeling.peel(iterationsOf(decoder));
  return sent.filter((column) => peeling.isErased[column]).length;
}
