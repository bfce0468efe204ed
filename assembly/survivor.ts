// The last-survivor trial of docs/method.md, four at a time.
import { PURPOSE_SHUFFLE, WEIGHT_SHIFT } from '../src/trials/trial-format';
import { insertRow, writeSolution } from './basis';
import {
  blocks, dimension, drawn, masks, matrix, orders, outcomes, patterns, sent, sentCount, slots, sorted, states,
} from './layout'; // prettier-ignore
import { seedLanes, shuffle } from './stream';
import { addTo, and, CELL, clear, get, put, word, xor, zero } from './vector';
import { rank, runPasses, solveEquations, spacing, variablesBefore } from './wide';

/** Stores the outcomes of the trials `first` to `first` + 3, from `outcomes[index]` on. */
export function surviveFour(seed: u64, first: u64, index: u32): void {
  const erasures = sentCount - dimension + 2;
  seedLanes(states, seed, first, 0, PURPOSE_SHUFFLE);
  for (let t: u32 = 0; t < 4; t++) {
    const order = orders + 2 * sentCount * t;
    const pattern = patterns + CELL * blocks * t;
    shuffle(order, states + 4 * t, sentCount, erasures);
    for (let b: u32 = 0; b < blocks; b++) put(pattern + CELL * b, get(masks + CELL * (blocks + b)));
    for (let i: u32 = 0; i < erasures; i++) {
      const position = positionAt(order, i);
      addTo(pattern, position / 32, 1 << (position % 32));
    }
    store<u32>(sorted + 4 * t, t);
  }
  runPasses(sorted, true);

  const forms = matrix + CELL * slots;
  const solutions = drawn;
  clear(solutions, solutions + 4 * CELL * blocks);
  let most: u32 = 0;
  for (let t: u32 = 0; t < 4; t++) {
    solveEquations(t, false);
    const variables = variablesBefore(dimension, t);
    let erased = erasures;
    for (let open = variables - rank; open > 1 && erased > 0;) {
      const position = positionAt(orders + 2 * sentCount * t, --erased);
      if (insertRow(forms + CELL * position + 4 * t, spacing)) open--;
    }
    writeSolution(solutions + 4 * t, variables);
    store<u32>(outcomes + 4 * (index + t), erased);
    most = max(most, variables);
  }
  const results = outcomes + 4 * index;
  put(results, i32x4.add(get(results), i32x4.shl(weigh(forms, solutions, (most + 31) / 32), WEIGHT_SHIFT)));
}

function positionAt(order: u32, i: u32): u32 {
  return word(sent, load<u16>(order + 2 * i));
}

/** For each lane, how many of the sent positions have a form that its solution makes 1. */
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
