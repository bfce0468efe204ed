// The four kinds of leaf. Each turns its input into partial sums, and its frozen bits into equations. A name that ends
// in 2 is the same thing in the second plane.
import { DYNAMIC, FLAGS, INFORMATION, SLOT, START } from '../../src/backends/step-format';
import { column, field, firsts, flags, pending } from '../layout';
import { and, CELL, get, or, put, without, xor, zero } from '../vector';
import { get2, hasSecond, put2 } from './planes';

/** The lanes whose variable of this pass has started, in each plane. */
const SERVED: u32 = <u32>memory.data(2 * CELL, CELL);
const SERVED2: u32 = SERVED + CELL;

export function startServing(): void {
  put(SERVED, zero());
  put(SERVED2, zero());
}

/** The lanes whose variable starts here, in one plane. A variable may be added to an erased message, whatever it is. */
function claim(waiting: u32, served: v128): v128 {
  const lanes = get(waiting);
  put(waiting, and(lanes, served));
  return without(lanes, served);
}

function claim2<P>(waiting: u32, served: v128): v128 {
  return hasSecond<P>() ? claim(waiting, served) : zero();
}

/** All ones if the step before has put the leaf's offset into its partial sums. Otherwise they hold nothing yet. */
function offsetMask(step: u32): v128 {
  return i32x4.splat(-(<i32>field(step, DYNAMIC)));
}

/** The partial sums are the offset. Each known input must equal it. */
export function frozen<P>(step: u32, input: u32, size: u32, output: u32): void {
  const erased = flags + CELL * field(step, FLAGS);
  const equations = column + CELL * field(step, SLOT);
  const hasOffset = offsetMask(step);
  let j: u32 = 0;
  do {
    const offset = and(get(output + j), hasOffset);
    const offset2 = and(get2<P>(output + j), hasOffset);
    const isErased = get(erased + j);
    put(output + j, offset);
    put2<P>(output + j, offset2);
    put(equations + j, without(xor(get(input + j), offset), isErased));
    put2<P>(equations + j, without(xor(get2<P>(input + j), offset2), isErased));
    j += CELL;
  } while (j < size);
}

/** The first known input decides the bit, and each later one must agree. The offset is 0 at the last position. */
export function repetition<P>(step: u32, input: u32, size: u32, output: u32): void {
  const erased = flags + CELL * field(step, FLAGS);
  const first = firsts + CELL * field(step, START);
  const equations = column + CELL * field(step, SLOT) - CELL;
  const waiting = pending + CELL * field(step, INFORMATION);
  const hasOffset = offsetMask(step);
  let value = claim(waiting, get(SERVED));
  let value2 = claim2<P>(waiting, get(SERVED2));
  put(SERVED, or(get(SERVED), value));
  put(SERVED2, or(get(SERVED2), value2));
  let j: u32 = 0;
  do {
    const decides = get(first + j);
    value = or(value, and(xor(get(input + j), and(get(output + j), hasOffset)), decides));
    value2 = or(value2, and(xor(get2<P>(input + j), and(get2<P>(output + j), hasOffset)), decides));
    j += CELL;
  } while (j < size);

  put(output, xor(and(get(output), hasOffset), value));
  put2<P>(output, xor(and(get2<P>(output), hasOffset), value2));
  j = CELL;
  do {
    const sum = xor(and(get(output + j), hasOffset), value);
    const sum2 = xor(and(get2<P>(output + j), hasOffset), value2);
    const isErased = get(erased + j);
    put(output + j, sum);
    put2<P>(output + j, sum2);
    put(equations + j, without(xor(get(input + j), sum), isErased));
    put2<P>(equations + j, without(xor(get2<P>(input + j), sum2), isErased));
    j += CELL;
  } while (j < size);
}

/** The check fills in the first erasure, and later ones are variables. With no erasure, it is an equation. */
export function parity<P>(step: u32, input: u32, size: u32, output: u32): void {
  const first = firsts + CELL * field(step, START);
  const waiting = pending + CELL * field(step, INFORMATION) - CELL;
  const hasOffset = offsetMask(step);
  let served = get(SERVED);
  let served2 = get(SERVED2);
  let check = xor(get(input), and(get(output), hasOffset));
  let check2 = xor(get2<P>(input), and(get2<P>(output), hasOffset));
  let j = CELL;
  do {
    const fresh = claim(waiting + j, served);
    const fresh2 = claim2<P>(waiting + j, served2);
    const sum = xor(get(input + j), fresh);
    const sum2 = xor(get2<P>(input + j), fresh2);
    served = or(served, fresh);
    served2 = or(served2, fresh2);
    check = xor(check, sum);
    check2 = xor(check2, sum2);
    put(output + j, sum);
    put2<P>(output + j, sum2);
    j += CELL;
  } while (j < size);
  put(SERVED, served);
  put(SERVED2, served2);

  let filled = zero();
  j = CELL;
  do {
    const isFirst = get(first + j);
    filled = or(filled, isFirst);
    put(output + j, xor(get(output + j), and(check, isFirst)));
    put2<P>(output + j, xor(get2<P>(output + j), and(check2, isFirst)));
    j += CELL;
  } while (j < size);
  put(output, xor(get(input), without(check, filled)));
  put2<P>(output, xor(get2<P>(input), without(check2, filled)));
  const equation = column + CELL * field(step, SLOT);
  const anyErased = or(filled, get(first));
  put(equation, without(check, anyErased));
  put2<P>(equation, without(check2, anyErased));
}

export function free<P>(step: u32, input: u32, size: u32, output: u32): void {
  const waiting = pending + CELL * field(step, INFORMATION);
  let served = get(SERVED);
  let served2 = get(SERVED2);
  let j: u32 = 0;
  do {
    const fresh = claim(waiting + j, served);
    const fresh2 = claim2<P>(waiting + j, served2);
    served = or(served, fresh);
    served2 = or(served2, fresh2);
    put(output + j, xor(get(input + j), fresh));
    put2<P>(output + j, xor(get2<P>(input + j), fresh2));
    j += CELL;
  } while (j < size);
  put(SERVED, served);
  put(SERVED2, served2);
}
