// Writes a code's schedule as straight-line WGSL: the twin of assembly/sc/pass.ts, with every cell in a register.
import type { Code } from '../../../codes/code.js';
import { range } from '../../../gf2/bits.js';
import { LARGEST_CARRIER_GROUP } from '../../offsets.js';
import { type Schedule, scheduleOf, type Step } from '../../schedule.js';
import { LEFT } from '../../step-format.js';
import { Refused } from '../device/gpu.js';
import { Expressions, type Statement, mostLive, type Value, ZERO } from './expressions.js';
import { type Keeping, unrollStep } from './step.js';

/** What a kernel does with the results of the pass. `created` counts, in each field, the variables made so far. */
export interface Outputs {
  /** Whether they stay in registers. */
  areKept: boolean;
  /** At width 32, what stands for variable number $0. By default that is its bit, if this pass carries it. */
  variable?: string;
  equation(e: Expressions, bit: number, value: Value, created: Value): void;
  finish(e: Expressions, partialSums: Value[], created: Value): void;
}

export interface UnrolledPass {
  source: string;
  /** The most values that it holds at once. */
  live: number;
}

/** With more live values than this, AMD's compiler spills over 4 KiB a thread. */
const MOST_LIVE = 1200;

/** The pass with the fewest additions that does not hold too many values. `write` makes one from a schedule. */
export function leanestPass<T extends UnrolledPass>(
  code: Code,
  everyBit: boolean,
  write: (schedule: Schedule) => T,
): T {
  for (let group = LARGEST_CARRIER_GROUP; group >= 1; group--) {
    const pass = write(scheduleOf(code, everyBit, group));
    if (pass.live <= MOST_LIVE) return pass;
  }
  throw new Refused('the unrolled kernel would need too many registers');
}

const hex = (word: number): string => `0x${(word >>> 0).toString(16)}u`;

function statement({ form, operands, isEffect }: Statement, index: number): string {
  const names = operands.map((operand) => (typeof operand === 'number' ? `v${operand}` : operand));
  const expression = form.replace(/\$(\d)/g, (_, place: string) => names[Number(place)]);
  return isEffect ? `  ${expression};` : `  let v${index} = ${expression};`;
}

/**
 * The function `unrolledPass`, which reads the array `flags`. Every word holds a field of `width` bits for each trial.
 * In a message those are its variables, and in a word of flags they are positions.
 */
export function unrollPass(schedule: Schedule, width: number, outputs: Outputs): UnrolledPass {
  const { length } = schedule;
  // With a whole word to a trial, `first` says which 32 variables this pass carries.
  const { variable = 'variableBit($0 - first)' } = outputs;
  const e = new Expressions();
  const field = 2 ** width - 1;
  const fieldStarts = (2 ** 32 - 1) / field;
  const flagsOf = new Map([[0, range(Math.ceil(length / width)).map((w) => e.define(`flags[${w}]`))]]);
  const shifted = (word: Value, by: number) => (by === 0 ? word : e.define(`$0 >> ${by}u`, word));
  let created = ZERO;
  let nextVariable: Value = hex(fieldStarts);

  /** Bits of a field beyond a small node's size hold rubbish, which nothing reads. */
  function splitFlags({ flags, children, size }: Step): void {
    const words = flagsOf.get(flags) ?? [];
    const fronts = size > width ? words.slice(0, words.length / 2) : words;
    const backs = size > width ? words.slice(words.length / 2) : [shifted(words[0], size / 2)];
    const left = fronts.map((front, w) => e.or(front, backs[w]));
    const right = fronts.map((front, w) => e.and(front, backs[w]));
    flagsOf.set(children, left);
    flagsOf.set(children + size / 2, right);
  }

  const target: Keeping = {
    e,
    cells: new Array<Value>(schedule.cells).fill(ZERO),
    erased(step, j) {
      const word = (flagsOf.get(step.flags) ?? [])[Math.floor(j / width)];
      if (width === 32) return e.define(`spread($0, ${j % 32}u)`, word);
      return e.define(`($0 & ${hex(fieldStarts)}) * ${hex(field)}`, shifted(word, j % width));
    },
    inactivate(mask) {
      const fresh = e.and(mask, width === 32 ? e.define(variable, created) : nextVariable);
      // A full field is never asked for more, and must not carry into its neighbour.
      nextVariable = e.plus(nextVariable, e.without(fresh, hex(fieldStarts << (width - 1))));
      created = e.plus(created, e.and(mask, hex(fieldStarts)));
      return fresh;
    },
    equation: (step, value) => outputs.equation(e, step.start, value, created),
  };
  for (const step of schedule.steps) {
    if (step.op === LEFT) splitFlags(step);
    unrollStep(schedule, step, target);
  }
  outputs.finish(e, target.cells.slice(2 * length, 3 * length), created);
  const lines = e.needed();
  const source = ['fn unrolledPass(first: u32) {', ...lines.map(statement), '}'].join('\n');
  return { source, live: mostLive(lines, outputs.areKept) };
}
