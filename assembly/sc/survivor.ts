// The last-survivor trial of docs/curves.md, four at a time.
import { WEIGHT_SHIFT } from '../../src/trials/trial-format';
import { blocks, dimension, matrix, outcomes, sent, sentCount, slots, solutions, sorted } from '../layout';
import { orderOf, positionAt, survivorErasures } from '../shuffle';
import { and, CELL, clear, get, put, word, xor, zero } from '../vector';
import { insertRow, isOpen, writeSolution } from './basis';
import { rank, runPasses, solveEquations, spacing, variablesBefore } from './wide';
import { openWholeWindow } from './window';

/** Stores the outcomes of the four trials that have been shuffled, from `outcomes[index]` on. */
export function surviveFour(index: u32): void {
  const erasures = survivorErasures();
  put(sorted, i32x4(0, 1, 2, 3));
  openWholeWindow();
  runPasses(sorted, true);

  const forms = matrix + CELL * slots;
  clear(solutions, solutions + 4 * CELL * blocks);
  let most: u32 = 0;
  for (let t: u32 = 0; t < 4; t++) {
    solveEquations(t, false);
    const variables = variablesBefore(dimension, t);
    let erased = erasures;
    for (let open = variables - rank; open > 1 && erased > 0;) {
      erased--;
      const position = positionAt(orderOf(t), erased);
      if (insertRow(forms + CELL * position + 4 * t, spacing)) open--;
    }
    let last: u32 = 0;
    while (last < variables && !isOpen(last)) last++;
    writeSolution(solutions + 4 * t, variables, last);
    store<u32>(outcomes + 4 * (index + t), erased);
    most = max(most, variables);
  }
  const results = outcomes + 4 * index;
  put(results, i32x4.add(get(results), i32x4.shl(weigh(forms, solutions, (most + 31) / 32), WEIGHT_SHIFT)));
}

/** For each word, how many of the sent positions have a form that its solution makes 1. */
function weigh(forms: u32, solutions: u32, passes: u32): v128 {
  const step = spacing;
  const one = i32x4.splat(1);
  let weights = zero();
  for (let j: u32 = 0; j < sentCount; j++) {
    const form = forms + CELL * word(sent, j);
    let sum = zero();
    for (let p: u32 = 0; p < passes; p++) sum = xor(sum, and(get(form + step * p), get(solutions + CELL * p)));
    sum = xor(sum, i32x4.shr_u(sum, 16));
    sum = xor(sum, i32x4.shr_u(sum, 8));
    sum = xor(sum, i32x4.shr_u(sum, 4));
    sum = xor(sum, i32x4.shr_u(sum, 2));
    weights = i32x4.add(weights, and(xor(sum, i32x4.shr_u(sum, 1)), one));
  }
  return weights;
}
