// The points of a sweep, as users give them: erasure probabilities, numbers of erasures, or target BLERs.
import { type CurveChannel, channelsOf, type Points } from '../analysis/channel.js';
import type { Code } from '../codes/code.js';
import { InputError, printable, requireInteger, requireNumber } from '../errors.js';

export const MOST_POINTS = 10_001;

/** A range's values keep this many digits, which drops the noise of adding steps. toFixed takes no more decimals. */
const EPS_DIGITS = 12;
const MOST_DECIMALS = 100;

/** start, start + step, … up to and including stop, without the rounding errors that adding would pile up. */
export function epsRange(start: number, step: number, stop: number): number[] {
  const count = start === stop ? 1 : Math.floor((stop - start) / step + 1e-9) + 1;
  if (!(count >= 1))
    throw new InputError(
      `steps of ${step} never lead from ${start} to ${stop}: write start:step:stop, such as 0.2:0.01:0.5`,
    );
  if (count > MOST_POINTS) throw new InputError(`that range has ${count} points: the limit is ${MOST_POINTS}`);
  const magnitude = Math.floor(Math.log10(Math.max(Math.abs(start), Math.abs(stop))));
  const digits = Math.min(MOST_DECIMALS, EPS_DIGITS - magnitude);
  return Array.from({ length: count }, (_, i) => Number((start + i * step).toFixed(digits)) || 0);
}

/** The distinct erasure probabilities, in the order given. */
export function readEps(eps: number | readonly number[]): number[] {
  const list = [eps ?? []].flat();
  if (list.length === 0) throw new InputError('give at least one erasure probability, eps');
  for (const value of list)
    requireNumber('eps', value ?? NaN, (x) => x >= 0 && x <= 1, 'a probability from 0 to 1, such as 0.4');
  return [...new Set(list)];
}

/** The points around a target must lie well above the least BLER that has digits to trust. */
const LEAST_TARGET = 1e-280;

/** Each needs a search of its own. */
const MOST_TARGETS = 100;

/** Block error rates to find on a curve, each once. */
export function readTargets(targets: number | readonly number[]): number[] {
  const list = [...new Set([targets].flat())];
  if (list.length === 0 || list.length > MOST_TARGETS)
    throw new InputError(`give from 1 to ${MOST_TARGETS} targets for the BLER, not ${list.length}`);
  for (const value of list)
    requireNumber(
      'a target BLER',
      value ?? NaN,
      (x) => x >= LEAST_TARGET && x < 1,
      `below 1 and at least ${LEAST_TARGET}`,
    );
  return list;
}

/** Numbers of erasures, each once. */
function readErasures(erasures: number | readonly number[]): number[] {
  const list = [...new Set([erasures].flat())];
  if (list.length === 0 || list.length > MOST_POINTS)
    throw new InputError(`give from 1 to ${MOST_POINTS} numbers of erasures, not ${list.length}`);
  return list.map((value) => requireInteger('a number of erasures', value, 0));
}

/** The points of a curve, which are of one kind. */
export function readPoints({ eps, erasures }: Partial<Record<keyof Points, number | readonly number[]>>): Points {
  if (erasures === undefined) return { eps: readEps(eps ?? []) };
  if (eps !== undefined) throw new InputError('a curve takes either eps or erasures, and not both');
  return { erasures: readErasures(erasures) };
}

export function channelsFor({ name, n }: Code, points: Points): CurveChannel[] {
  const tooMany = points.erasures?.find((erasures) => erasures > n);
  if (tooMany) throw new InputError(`${printable(name)} has ${n} positions, so it cannot have ${tooMany} erasures`);
  return channelsOf(n, points);
}
