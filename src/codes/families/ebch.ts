import { InputError } from '../../errors.js';
import { type Bits, flip, fromSupport, isPowerOfTwo, range, zeros } from '../../gf2/bits.js';
import { cyclotomicCosets, leastPrimitivePolynomial, powersOfAlpha } from '../../gf2/field.js';
import { type Code, makeCode, MAX_LENGTH, puncture } from '../code.js';
import type { Keys } from '../keys.js';
import { fromParityChecks } from '../matrix.js';
import { reliabilityOrder } from '../reliability.js';
import { type Family, requireDimension } from './family.js';
import { rmPolarCode } from './reed-muller.js';

/** The extended narrow-sense BCH codes of length n, from the largest down, each with its designed distance. */
function designs(n: number): { k: number; distance: number }[] {
  const list = [{ k: n, distance: 1 }];
  let k = n - 1;
  for (const { leader, members } of cyclotomicCosets(n)) {
    list.push({ k, distance: leader + 1 });
    k -= members;
  }
  return [...list, { k, distance: n }];
}

const dimensionsOf = (n: number): number[] => designs(n).map((design) => design.k);

/** Position j stands for the field element whose polynomial-basis digits spell j. `key` is how the user gave k. */
function extendedBch(n: number, k: number, keys: Keys, key: string): Code {
  const dimensions = dimensionsOf(n);
  requireDimension(`eBCH code of length ${n}`, key, k, dimensions);
  const { distance } = designs(n)[dimensions.indexOf(k)];
  const least = leastPrimitivePolynomial(n);
  const powers = powersOfAlpha(n, keys.integer('poly', 1) ?? least);
  if (!powers) {
    throw new InputError(
      `poly= must be a primitive polynomial of degree ${Math.log2(n)}, such as 0x${least.toString(16)}`,
    );
  }
  const rows: Bits[] = k < n ? [fromSupport(n, range(n))] : [];
  // Each root gives a check for each binary digit of the positions' elements, raised to its exponent.
  for (const { leader } of cyclotomicCosets(n).filter((coset) => coset.leader <= distance - 2)) {
    for (let digit = 1; digit < n; digit *= 2) {
      const row = zeros(n);
      powers.forEach((element, log) => {
        const raised = powers[(log * leader) % (n - 1)];
        if (raised & digit) flip(row, element);
      });
      rows.push(row);
    }
  }
  return makeCode({ ...fromParityChecks({ columns: n, rows }, 'natural'), distanceBound: distance });
}

export const ebch: Family = {
  summary: 'extended narrow-sense BCH',
  dimensions: dimensionsOf,
  keys: ['poly'],
  build: (n, k, keys) => extendedBch(n, k, keys, 'k ='),
};

const bchDimensions = (n: number): number[] => (n > 0 && isPowerOfTwo(n + 1) ? dimensionsOf(n + 1).slice(1) : []);

/** More positions than this would bury the message. */
const MOST_LISTED = 16;

/** The code that has this size, if one has. The textbooks shorten positions that follow each other in cyclic order. */
function adviceOnBch(n: number, k: number): string {
  if (n < 2) return '';
  if (isPowerOfTwo(n) && dimensionsOf(n).includes(k)) return `: try ebch:${n},${k}`;
  const length = 2 ** Math.ceil(Math.log2(n + 1));
  const count = length - 1 - n;
  if (length > MAX_LENGTH || k < 1 || !bchDimensions(length - 1).includes(k + count))
    return ', and no shortened BCH code has this size either';
  const parent = `bch:${length - 1},${k + count}`;
  const powers = powersOfAlpha(length, leastPrimitivePolynomial(length)) ?? [];
  const positions = [...powers].slice(0, count).map((element) => element - 1);
  const advice =
    count > MOST_LISTED ? 'give it those positions with ,shorten=' : `try ${parent},shorten=${positions.join('+')}`;
  return `. This size is ${parent} shortened by ${count}: ${advice}`;
}

/** The extended code without its position 0, which is the overall parity. */
export const bch: Family = {
  summary: 'narrow-sense BCH, for n = 2^m − 1',
  example: '63,36',
  keys: ['poly'],
  takesAnyLength: true,
  dimensions: bchDimensions,
  build(n, k, keys) {
    if (bchDimensions(n).length === 0)
      throw new InputError(`n must be one less than a power of two${adviceOnBch(n, k)}`);
    requireDimension(`BCH code of length ${n}`, 'k =', k, bchDimensions(n));
    return puncture(extendedBch(n + 1, k, keys, 'k ='), [0]);
  },
};

/** The largest eBCH code with the distance of the RM-polar code, or else the smallest that holds k bits. */
function defaultParent(n: number, k: number, keys: Keys): number {
  const { distanceBound } = rmPolarCode(n, k, keys);
  const parents = designs(n).filter((design) => design.k >= k);
  return (parents.find((design) => design.distance >= distanceBound) ?? parents[parents.length - 1]).k;
}

/** Trifonov and Miloslavskaya's subcode: the parent's least reliable information bits are frozen to 0. */
export const ebchPolar: Family = {
  summary: 'an eBCH code with its least reliable bits frozen',
  keys: ['parent', 'design', 'poly'],
  build(n, k, keys) {
    const parent = extendedBch(n, keys.integer('parent', k, n) ?? defaultParent(n, k, keys), keys, 'parent=');
    const information = reliabilityOrder(n, keys.design()).filter((i) => !parent.frozen.has(i));
    const kept = new Set(information.slice(0, k));
    const sourcesOf = (i: number) => (parent.frozen.get(i) ?? []).filter((source) => kept.has(source));
    const frozenBits = range(n).filter((i) => !kept.has(i));
    const frozen = new Map(frozenBits.map((i) => [i, sourcesOf(i)]));
    return makeCode({ length: n, frozen, distanceBound: parent.distanceBound });
  },
};
