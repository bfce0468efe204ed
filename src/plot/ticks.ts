import { scaleLinear } from 'd3-scale';
import { range } from '../gf2/bits.js';
import type { Axis } from './chart.js';

/** With more decades than this, the faint lines between them would merge. */
const MOST_DIVIDED_DECADES = 9;

const ROUND_STEPS = [1, 2, 3, 4, 5, 10, 20, 50, 100, 200, 500, 1000];

/** Labelled ticks, for about `room` labels of ordinary width, and on a log axis of few decades the faint ones between. */
export function ticksOf({ extent, scale }: Axis, room: number): { major: number[]; minor: number[] } {
  if (scale === 'linear' || scale === 'count') {
    const ticks = scaleLinear(extent, [0, 1]).ticks(Math.max(2, room));
    return { major: scale === 'count' ? ticks.filter(Number.isInteger) : ticks, minor: [] };
  }
  const [from, to] = scale === 'log' ? extent.map(Math.log10) : extent;
  // The ends are often whole powers, which a logarithm can miss by a rounding error.
  const least = Math.ceil(from - 1e-9);
  const most = Math.floor(to + 1e-9);
  const powers = range(most - least + 1).map((i) => least + i);
  // These labels are short, so nearly twice as many fit.
  const leastStep = Math.ceil((most - least) / (1.8 * room)) || 1;
  const step = ROUND_STEPS.find((round) => round >= leastStep) ?? leastStep;
  const labelled = powers.filter((power) => power % step === 0);
  if (scale === 'exponent') return { major: labelled, minor: [] };
  const divided = powers.length > MOST_DIVIDED_DECADES ? [] : powers;
  const minor = divided.flatMap((power) => [2, 3, 4, 5, 6, 7, 8, 9].map((digit) => digit * 10 ** power));
  return { major: labelled.map((power) => 10 ** power), minor: minor.filter((value) => value < extent[1]) };
}

/** An axis of list sizes up to 2^this has them in digits, and a longer one as powers. */
export const MOST_EXPONENT_IN_DIGITS = 12;
