// The SC pass on 128 lanes. A lane is one bit of a cell, and carries one variable of one trial in each plane. Variables
// travel independently, so each pass serves every lane's next ones. Which lanes share a trial is up to the caller.
import {
  CELLS, FLAGS, FROZEN, LEFT, MERGE, OP, PARITY, REPETITION, RIGHT, SIZE, START, SUM_WORDS, SUMS,
} from '../../src/backends/step-format'; // prettier-ignore
import { cells, field, flags, length, STEP, sums } from '../layout';
import { and, CELL, get, put, xor, zero } from '../vector';
import { free, frozen, parity, repetition, startServing } from './leaves';
import { get2, put2 } from './planes';
import { firstDynamic } from './window';

/**
 * Runs the steps from `step` to `end`, and leaves their equations in `column`. Before `step`, which is a leaf, all is zero.
 * So the nodes above that leaf have the input 0, which is never written.
 */
export function runPass<P>(step: u32, end: u32): void {
  const base = cells;
  const partialSums = base + 2 * CELL * length;
  const needsSums = end > firstDynamic;
  const firstBit = field(step, START);
  const firstSize = CELL * field(step, SIZE);
  clearBoth<P>(base + firstSize, base + 2 * firstSize);
  clearBoth<P>(partialSums + CELL * firstBit, partialSums + CELL * firstBit + firstSize);
  if (needsSums) clearBoth<P>(partialSums + CELL * length, base + CELL * field(step, CELLS));
  startServing();

  for (; step < end; step += STEP) {
    const size = CELL * field(step, SIZE);
    const half = size / 2;
    const input = base + size;
    const output = partialSums + CELL * field(step, START);
    switch (<i32>field(step, OP)) {
      case LEFT:
        left<P>(input, half);
        break;
      case RIGHT:
        if (field(step, START) <= firstBit) rightOfZero<P>(input, half, output, flagsOfB(step));
        else right<P>(input, half, output, flagsOfB(step));
        break;
      case MERGE:
        if (field(step, START) + field(step, SIZE) / 2 <= firstBit) mergeWithZero<P>(output, half);
        else merge<P>(output, half);
        break;
      case SUMS:
        if (needsSums) addUp<P>(sums + 4 * SUM_WORDS * field(step, START), field(step, SIZE));
        break;
      case FROZEN:
        frozen<P>(step, input, size, output);
        break;
      case REPETITION:
        repetition<P>(step, input, size, output);
        break;
      case PARITY:
        parity<P>(step, input, size, output);
        break;
      default:
        free<P>(step, input, size, output);
    }
  }
}

function flagsOfB(step: u32): u32 {
  return flags + CELL * (field(step, FLAGS) + field(step, SIZE) / 2);
}

function clearBoth<P>(from: u32, end: u32): void {
  for (let at = from; at < end; at += CELL) {
    put(at, zero());
    put2<P>(at, zero());
  }
}

/** a ^ b, unchecked, since an erased message is never used. */
function left<P>(input: u32, half: u32): void {
  let a = input;
  do {
    const b = a + half;
    put(a - half, xor(get(a), get(b)));
    put2<P>(a - half, xor(get2<P>(a), get2<P>(b)));
    a += CELL;
  } while (a < input + half);
}

/** b, or a ^ partial sum where b is erased. */
function rightInput(a: v128, b: v128, known: v128, erased: v128): v128 {
  return xor(b, and(erased, xor(xor(a, known), b)));
}

function right<P>(input: u32, half: u32, partialSums: u32, erasedOfB: u32): void {
  let j: u32 = 0;
  do {
    const a = input + j;
    const b = a + half;
    const known = partialSums + j;
    const erased = get(erasedOfB + j);
    put(a - half, rightInput(get(a), get(b), get(known), erased));
    put2<P>(a - half, rightInput(get2<P>(a), get2<P>(b), get2<P>(known), erased));
    j += CELL;
  } while (j < half);
}

function rightOfZero<P>(input: u32, half: u32, partialSums: u32, erasedOfB: u32): void {
  let j: u32 = 0;
  do {
    const erased = get(erasedOfB + j);
    put(input - half + j, and(get(partialSums + j), erased));
    put2<P>(input - half + j, and(get2<P>(partialSums + j), erased));
    j += CELL;
  } while (j < half);
}

/** For a node whose left child was all zero. */
function mergeWithZero<P>(output: u32, half: u32): void {
  let front = output;
  do {
    put(front, get(front + half));
    put2<P>(front, get2<P>(front + half));
    front += CELL;
  } while (front < output + half);
}

function merge<P>(output: u32, half: u32): void {
  let front = output;
  do {
    const back = front + half;
    put(front, xor(get(front), get(back)));
    put2<P>(front, xor(get2<P>(front), get2<P>(back)));
    front += CELL;
  } while (front < output + half);
}

/** Turns the cells of the sums into addresses, once the host has written them. */
export function placeSums(count: u32): void {
  for (let at = sums; at < sums + 4 * SUM_WORDS * count; at += 4) store<u32>(at, cells + CELL * load<u32>(at));
}

function addUp<P>(sum: u32, count: u32): void {
  const end = sum + 4 * SUM_WORDS * count;
  do {
    const target = load<u32>(sum);
    const a = load<u32>(sum, 4);
    const b = load<u32>(sum, 8);
    const c = load<u32>(sum, 12);
    const d = load<u32>(sum, 16);
    put(target, xor(xor(get(b), get(c)), xor(get(d), get(a))));
    put2<P>(target, xor(xor(get2<P>(b), get2<P>(c)), xor(get2<P>(d), get2<P>(a))));
    sum += 4 * SUM_WORDS;
  } while (sum < end);
}
