// A pass serves one variable of each lane, or two. Most of its time goes on following the schedule, so the second costs
// little. It has a plane of its own: a copy of the cells and of the column, PLANE bytes further on.
// A function with the parameter <P> is compiled once for each number of planes, and tests it at no cost.
import { PLANE } from '../layout';
import { zero } from '../vector';

export type OnePlane = u8;
export type TwoPlanes = u16;

export function hasSecond<P>(): bool {
  return sizeof<P>() == sizeof<TwoPlanes>();
}

/** The cell of the second plane, or zero if there is none. */
export function get2<P>(address: u32): v128 {
  return hasSecond<P>() ? v128.load(address, PLANE) : zero();
}

export function put2<P>(address: u32, value: v128): void {
  if (hasSecond<P>()) v128.store(address, value, PLANE);
}
