// One step of a schedule as straight-line expressions.
import { range } from '../../../gf2/bits.js';
import type { Schedule, Step } from '../../schedule.js';
import { FREE, FROZEN, LEFT, MERGE, REPETITION, RIGHT, SUM_WORDS, SUMS } from '../../step-format.js';
import { type Expressions, type Value, ZERO } from './expressions.js';

/** How a kernel keeps its cells, flags, variables and equations. */
export interface Keeping {
  e: Expressions;
  cells: Value[];
  /** All ones for the trials that have position j of the step's node erased. */
  erased(step: Step, j: number): Value;
  /** A new variable for the trials in the mask. */
  inactivate(mask: Value): Value;
  equation(step: Step, value: Value): void;
}

export function unrollStep({ length, sums }: Schedule, step: Step, target: Keeping): void {
  const { e, cells } = target;
  const { op, size, start } = step;
  const half = size / 2;
  const out = 2 * length + start;
  const erased = (j: number) => target.erased(step, j);
  const offset = (j: number) => (step.dynamic ? cells[out + j] : ZERO);
  const equation = (value: Value) => step.slots > 0 && target.equation(step, value);

  function repetition(): void {
    let value = e.xor(cells[size], offset(0));
    let isOpen = erased(0);
    for (let j = 1; j < size; j++) {
      const read = e.xor(cells[size + j], offset(j));
      value = e.choose(isOpen, read, value);
      equation(e.without(e.xor(read, value), erased(j)));
      isOpen = e.and(isOpen, erased(j));
    }
    value = e.xor(value, target.inactivate(isOpen));
    for (const j of range(size)) cells[out + j] = e.xor(offset(j), value);
  }

  /** The check fills in the first erasure, and later ones are variables. With no erasure, it is an equation. */
  function parity(): void {
    let check = offset(0);
    let hasErasure = ZERO;
    const firsts = range(size).map((j) => {
      const fresh = j > 0 ? target.inactivate(e.and(erased(j), hasErasure)) : ZERO;
      const isFirst = e.without(erased(j), hasErasure);
      cells[out + j] = e.xor(cells[size + j], fresh);
      check = e.xor(check, cells[out + j]);
      hasErasure = e.or(hasErasure, erased(j));
      return isFirst;
    });
    const unused = e.without(check, hasErasure);
    equation(unused);
    for (const j of range(size)) cells[out + j] = e.xor(cells[out + j], e.and(check, firsts[j]));
    cells[out] = e.xor(cells[out], unused);
  }

  if (op === LEFT) for (const j of range(half)) cells[half + j] = e.xor(cells[size + j], cells[size + half + j]);
  else if (op === RIGHT) {
    for (const j of range(half))
      cells[half + j] = e.choose(erased(half + j), e.xor(cells[size + j], cells[out + j]), cells[size + half + j]);
  } else if (op === MERGE) for (const j of range(half)) cells[out + j] = e.xor(cells[out + j], cells[out + half + j]);
  else if (op === SUMS) {
    for (const j of range(size)) {
      const [cell, ...sources] = sums.subarray(SUM_WORDS * (start + j), SUM_WORDS * (start + j + 1));
      cells[cell] = sources.reduce((sum: Value, source) => e.xor(sum, cells[source]), ZERO);
    }
  } else if (op === FROZEN) {
    for (const j of range(size)) {
      equation(e.without(e.xor(cells[size + j], offset(j)), erased(j)));
      cells[out + j] = offset(j);
    }
  } else if (op === FREE) {
    for (const j of range(size)) cells[out + j] = e.xor(cells[size + j], target.inactivate(erased(j)));
  } else if (op === REPETITION) repetition();
  else parity();
}
