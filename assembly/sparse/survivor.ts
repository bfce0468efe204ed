// The last survivor on a code's own checks. It writes every column in terms of the D variables that stay open, and then
// takes each revealed position as one more equation.
import { OUTCOME_ERASED, OUTCOME_SIZE } from '../../src/trials/trial-format';
import { and, CELL, countOnes, get, word, xor, zero } from '../vector';
import { becomesPivot, equationsEnd, rankOfEquations } from './equations';
import { flip, solve, spread } from './hidden';
import { columnCount, order, pivotRows, reach } from './layout';
import { inactivate, inactivateRest, variables } from './trial';

/** For a trial that has been peeled. */
export function findSurvivor(erasures: u32, outcome: u32): void {
  inactivate();
  inactivateRest();
  const open = variables - rankOfEquations();
  const rowBytes = CELL * ((open + 127) / 128);
  reach(<u64>equationsEnd + <u64>rowBytes * (variables + columnCount + 2 * open + 1));
  const ofVariables = equationsEnd;
  const ofColumns = ofVariables + rowBytes * variables;
  const reveals = ofColumns + rowBytes * columnCount;
  const ofOpen = reveals + rowBytes * open;
  const survivor = ofOpen + rowBytes * open;
  solve(variables, ofVariables, rowBytes);
  spread(ofVariables, ofColumns, rowBytes);

  memory.fill(pivotRows, 0, 4 * open);
  let erased = erasures;
  for (let rank: u32 = 0; rank + 1 < open && erased > 0;) {
    erased--;
    memory.copy(reveals + rowBytes * rank, ofColumns + rowBytes * word(order, erased), rowBytes);
    rank += <u32>becomesPivot(reveals + rowBytes * rank, open);
  }

  solve(open, ofOpen, CELL);
  memory.fill(survivor, 0, rowBytes);
  for (let v: u32 = 0; v < open; v++) flip(survivor, v, load<u32>(ofOpen + CELL * v));
  let weight: u32 = 0;
  for (let i: u32 = 0; i < erased; i++) weight += product(ofColumns + rowBytes * word(order, i), survivor, rowBytes);
  store<u32>(outcome + 4 * OUTCOME_SIZE, weight);
  store<u32>(outcome + 4 * OUTCOME_ERASED, erased);
}

function product(a: u32, b: u32, rowBytes: u32): u32 {
  let shared = zero();
  for (let at: u32 = 0; at < rowBytes; at += CELL) shared = xor(shared, and(get(a + at), get(b + at)));
  return countOnes(shared) & 1;
}
