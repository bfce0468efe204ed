// One direct trial, by the readable decoders. Each function takes the symbols that are erased.
import { type Code, hasPolarForm } from '../../codes/code.js';
import { erasedColumns, problemGraph, columnProblemOf, sentOf } from '../../codes/problem.js';
import { iterationsOf } from '../../decoder/decoders.js';
import { messageForms } from '../../decoder/inactivation.js';
import { encodeForms } from '../../decoder/words.js';
import { range } from '../../gf2/bits.js';
import { Inactivation } from '../../peeling/inactivation.js';
import { Peeling } from '../../peeling/peeling.js';
import { positionsOf } from '../erasures.js';
import { decodeZero } from '../replay.js';

type Erased = readonly number[];

/** The histogram of one trial. */
const once = (value: number): number[] => [...new Array<number>(value).fill(0), 1];

export function passOf(code: Code, erased: Erased) {
  const positions = new Set(positionsOf(code, erased));
  return decodeZero(code, (j) => positions.has(j));
}

export function countsBySc(code: Code, erased: Erased) {
  const { inactivations, unresolved } = passOf(code, erased);
  const ambiguity = unresolved[code.length - 1];
  const peak = ambiguity > 0 ? [] : once(Math.max(...unresolved));
  return { inactivations: once(inactivations), ambiguity: once(ambiguity), peak, unresolved };
}

export const peelingOfSymbols = (code: Code, erased: Erased): Peeling =>
  new Peeling(problemGraph(code), erasedColumns(columnProblemOf(code), erased));

/** D. With targets, the part of it that they show: what is left of D once they are known does not count. */
export function ambiguityOf(code: Code, erased: Erased): number {
  const problem = columnProblemOf(code);
  const ambiguityWith = (columns: number[]) => new Inactivation(new Peeling(problemGraph(code), columns)).ambiguity;
  const columns = erasedColumns(problem, erased);
  if (!problem.targets) return ambiguityWith(columns);
  const isTarget = new Set(problem.targets);
  return ambiguityWith(columns) - ambiguityWith(columns.filter((column) => !isTarget.has(column)));
}

export function countsByPeeling(code: Code, erased: Erased) {
  const { targets } = columnProblemOf(code);
  const peeling = peelingOfSymbols(code, erased);
  const isOpen = () => (targets ? targets.some((column) => peeling.isErased[column]) : peeling.left > 0);
  let iterations = 0;
  while (isOpen() && peeling.peel(1) > 0) iterations++;
  return { stuck: Number(isOpen()), iterations: isOpen() ? [] : once(iterations) };
}

export const countsOfAmbiguity = (code: Code, erased: Erased) => ({ ambiguity: once(ambiguityOf(code, erased)) });

/** How many sent or wanted positions the decoder leaves unknown. Under MAP, some hidden codeword has a 1 in those. */
export function unknownPositions(code: Code, erased: Erased, decoder: string): number {
  if (decoder === 'map' && hasPolarForm(code)) {
    const forms = encodeForms(code, messageForms(code, passOf(code, erased)));
    return (code.wanted ?? range(code.n)).filter((j) => forms[j] !== 0n).length;
  }
  const counted = columnProblemOf(code).targets ?? range(sentOf(columnProblemOf(code)));
  const peeling = peelingOfSymbols(code, erased);
  if (decoder === 'map') {
    const values = new Inactivation(peeling).values();
    return counted.filter((column) => values[column] === null).length;
  }
  peeling.peel(iterationsOf(decoder));
  return counted.filter((column) => peeling.isErased[column]).length;
}
