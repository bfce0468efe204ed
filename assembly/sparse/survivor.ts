// The last survivor on a code's own checks. It writes every column in terms of the D variables that stay open, and then
// takes each revealed position as one more equation.
import { OUTCOME_ERASED, OUTCOME_SIZE } from '../../src/trials/trial-format';
import { and, CELL, countOnes, get, word, xor, zero } from '../vector';
import { addInto, becomesPivot, equationsEnd, rankOfEquations } from './equations';
import { checkColumns, checkStarts, columnCount, order, pivotRows, reach, steps } from './layout';
import { inactivate, inactivateRest, NO_CHECK, stepCount, variables } from './trial';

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

function flip(row: u32, bit: u32, by: u32): void {
  store<u32>(row + 4 * (bit / 32), word(row, bit / 32) ^ (by << (bit % 32)));
}

function addRow(target: u32, source: u32, rowBytes: u32): void {
  for (let at: u32 = 0; at < rowBytes; at += CELL) addInto(target + at, get(source + at));
}

function product(a: u32, b: u32, rowBytes: u32): u32 {
  let shared = zero();
  for (let at: u32 = 0; at < rowBytes; at += CELL) shared = xor(shared, and(get(a + at), get(b + at)));
  return countOnes(shared) & 1;
}

/** Writes each of `count` variables in terms of those that have no pivot row. A row's other variables come after its own. */
function solve(count: u32, rows: u32, rowBytes: u32): void {
  memory.fill(rows, 0, rowBytes * count);
  let free: u32 = 0;
  for (let back: u32 = 1; back <= count; back++) {
    const v = count - back;
    const pivot = word(pivotRows, v);
    if (pivot == 0) {
      flip(rows + rowBytes * v, free, 1);
      free++;
      continue;
    }
    flip(pivot, v, 1);
    for (let w = v / 32; w * 32 < count; w++) {
      for (let bits = word(pivot, w); bits != 0; bits &= bits - 1)
        addRow(rows + rowBytes * v, rows + rowBytes * (32 * w + ctz(bits)), rowBytes);
    }
  }
}

/** Takes the steps again, to give each column its row. That of a column which is not settled yet is 0. */
function spread(ofVariables: u32, ofColumns: u32, rowBytes: u32): void {
  memory.fill(ofColumns, 0, rowBytes * columnCount);
  let next = ofVariables;
  for (let step: u32 = 0; step < stepCount; step++) {
    const row = ofColumns + rowBytes * word(steps, 2 * step);
    const check = word(steps, 2 * step + 1);
    if (check == NO_CHECK) {
      addRow(row, next, rowBytes);
      next += rowBytes;
      continue;
    }
    for (let cell: u32 = 0; cell < rowBytes; cell += CELL) {
      let sum = zero();
      for (let at = word(checkStarts, check); at < word(checkStarts, check + 1); at++)
        sum = xor(sum, get(ofColumns + rowBytes * word(checkColumns, at) + cell));
      addInto(row + cell, sum);
    }
  }
}
