// The codes, lists and ε on which curves of lists are screened, and a floor to hold them to.
import { densityEvolution } from '../src/codes/density.js';
import type { Code } from '../src/index.js';
import { xoshiro } from '../src/random/generators.js';

export interface Screened {
  /** The name of a code, or the size and list for which one is to be designed. */
  code: string | { n: number; k: number; list: number };
  /** A list of at most 8, and one of 16 or 32. */
  lists: [number, number];
  /** As shares of the largest ε that the code could bear. 0.01 is always added. */
  shares: number[];
  seed: number;
}

/** No constant was tuned on seeds from here on. */
const FIRST_SEED = 20_001;

export function screenedCodes(count: number): Screened[] {
  const next = xoshiro([7, 0x9e3779b9, 0x243f6a88, 0xb7e15162]);
  const pick = <T>(choices: readonly T[]): T => choices[next() % choices.length];
  const dimension = (n: number) => Math.round((n * (20 + (next() % 51))) / 100);
  const families = [
    (n: number) => `polar:${n},${dimension(n)},crc=${pick(['crc6', 'crc11', 'crc16'])},design=${pick([0.2, 0.3, 0.5])}`,
    (n: number) => {
      const sent = Math.round(n * pick([0.6, 0.75, 0.9, 1]));
      return `5g:${sent},${Math.max(20, dimension(sent))}`;
    },
    (n: number) => `polar:${n},${dimension(n)},crc=${pick(['crc11', 'crc16'])}`,
    (n: number) => `pac:${n},${dimension(n)}`,
  ];
  return Array.from({ length: count }, (_, i) => {
    const n = pick([64, 128, 128, 256, 256, 512]);
    const isDesigned = i % 15 === 14;
    const short = Math.min(n, 128);
    return {
      code: isDesigned ? { n: short, k: dimension(short), list: pick([2, 8, 32]) } : families[i % families.length](n),
      lists: [pick([2, 4, 8]), pick([16, 32])],
      shares: [pick([0.1, 0.2]), pick([0.35, 0.5])],
      seed: FIRST_SEED + i,
    };
  });
}

export const epsOf = ({ n, k }: Code, shares: readonly number[]): number[] => [
  0.01,
  ...shares.map((share) => Number((share * (1 - k / n)).toFixed(3))),
];

/**
 * The largest ε_j for which bit j, and the bits that it forces, make more than log2 L information bits with no frozen bit
 * between them. It is worked out here, apart from the floor that `curve` uses.
 */
export function floorOf(code: Code, list: number, eps: number): number {
  let floor = 0;
  for (const [j, chance] of densityEvolution(code, eps).entries()) {
    let inRow = 0;
    for (let i = 0; i <= j && chance > floor; i++) {
      if (code.frozen.has(i)) inRow = 0;
      else if ((i | j) === j) inRow++;
      if (2 ** inRow > list) floor = chance;
    }
  }
  return floor;
}
