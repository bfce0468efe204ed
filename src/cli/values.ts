// The values of flags. Each is checked for its range where it is used.
import { InvalidArgumentError } from 'commander';
import { epsRange, MOST_POINTS } from '../sweeps/points.js';

const NUMBER = /^[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?$/i;

function numberIn(text: string, expected: string): number {
  if (NUMBER.test(text.trim())) return Number(text);
  throw new InvalidArgumentError(`Expected ${expected}.`);
}

export const number = (text: string): number =>
  numberIn(text.replaceAll('_', ''), 'a number, such as 1000, 1e6 or 0.05');

/** Lists given twice add up. */
export const names = (text: string, earlier: string[] = []): string[] => [...earlier, ...text.split(',')];

/** The points of each part of a list, after the earlier ones. It stops at the first part that is too much. */
function gathered(text: string, earlier: number[], pointsOf: (part: string) => number[]): number[] {
  const points = [...earlier];
  for (const part of text.split(',')) {
    points.push(...pointsOf(part));
    if (points.length > MOST_POINTS) throw new InvalidArgumentError(`Expected at most ${MOST_POINTS} points in all.`);
  }
  return points;
}

export function epsList(text: string, earlier: number[] = []): number[] {
  const expected = 'probabilities from 0 to 1, as a list such as 0.3,0.35 or as start:step:stop such as 0.2:0.01:0.5';
  const values = gathered(text, earlier, (part) => {
    const numbers = part.split(':').map((piece) => numberIn(piece, expected));
    if (numbers.length !== 1 && numbers.length !== 3) throw new InvalidArgumentError(`Expected ${expected}.`);
    return numbers.length === 1 ? numbers : epsRange(numbers[0], numbers[1], numbers[2]);
  });
  if (values.some((eps) => eps < 0 || eps > 1)) throw new InvalidArgumentError(`Expected ${expected}.`);
  return values;
}

export const blerList = (text: string, earlier: number[] = []): number[] =>
  gathered(text, earlier, (part) => [numberIn(part, 'block error rates, as a list such as 1e-3,1e-6')]);

export function channel(text: string): string {
  if (/:|^(independent|bec)$/i.test(text.trim())) return text;
  throw new InvalidArgumentError('Expected independent, burst:4, scaled:FILE or trace:FILE.');
}

const SECONDS: Record<string, number> = { ms: 0.001, s: 1, m: 60, min: 60, h: 3600, d: 86_400 };

export function duration(text: string): number {
  if (NUMBER.test(text)) return Number(text);
  const parts = [...text.toLowerCase().matchAll(/(\d+\.?\d*|\.\d+) ?(ms|min|[smhd])/gy)];
  if (parts.length === 0 || parts.map(([part]) => part).join('').length !== text.length) {
    throw new InvalidArgumentError('Expected a time such as 90s, 10m, 1h30m or 2d.');
  }
  return parts.reduce((sum, [, amount, unit]) => sum + Number(amount) * SECONDS[unit], 0);
}

export function shard(text: string): { index: number; count: number } {
  const [, index, count] = /^(\d+)\/(\d+)$/.exec(text) ?? [];
  if (!count) throw new InvalidArgumentError('Expected i/N with i counted from 0, such as 0/8.');
  return { index: Number(index), count: Number(count) };
}

export function erasureList(text: string, earlier: number[] = []): number[] {
  const expected =
    'Expected whole numbers, as a list such as 48,56, as start:stop such as 48:64, or as start:step:stop.';
  return gathered(text, earlier, (part) => {
    if (!/^\s*\d+(:\d+){0,2}\s*$/.test(part)) throw new InvalidArgumentError(expected);
    const numbers = part.split(':').map(Number);
    const [start] = numbers;
    const stop = numbers[numbers.length - 1];
    const step = numbers.length === 3 ? numbers[1] : 1;
    if (stop < start || step === 0) throw new InvalidArgumentError(expected);
    return epsRange(start, step, stop);
  });
}
