// Two ways to give dynamic frozen bits to a code that only picks an information set.
import { InputError } from '../errors.js';
import { add, type Bits, flip, range, support, zeros } from '../gf2/bits.js';
import { coins } from '../random/stream.js';
import { type Code, informationSet, makeCode } from './code.js';
import type { Keys } from './keys.js';

/** The keys that `precoded` reads. */
export const PRECODING_KEYS = ['dynamic', 'conv'];

/**
 * Ties each of the `last` frozen bits to a random subset of those of the `first` information bits that precede it, as in
 * the paper's Section V. The order in which coins are tossed fixes the code behind a seed.
 */
export function randomized(code: Code, seed: number, last = Infinity, first = Infinity): Code {
  const toss = coins(seed);
  const sources = informationSet(code).slice(0, first);
  const indices = range(code.length).filter((i) => code.frozen.has(i));
  const frozen = new Map(code.frozen);
  for (const i of indices.slice(Math.max(0, indices.length - last))) {
    const chosen = sources.filter((source) => source < i && toss());
    frozen.set(i, chosen);
  }
  return makeCode({ length: code.length, frozen });
}

/** The taps c_0, c_1, … of `conv=`, which is in octal with c_0 as its leading binary digit. */
export function tapsOf(keys: Keys): number[] {
  const written = keys.matching('conv', /^(0o?)?[1-7][0-7]{0,20}$/, 'a polynomial in octal, such as 133') ?? '133';
  const taps = [...BigInt(`0o${written.replace(/^0o?/, '')}`).toString(2)].map(Number);
  if (/^[01]{3,}$/.test(written) && !written.startsWith('0')) {
    const meant = BigInt(`0b${written}`).toString(8);
    keys.note(
      `conv=${written} is read as octal, and has ${taps.length} taps: if its digits are the taps, write conv=${meant}`,
    );
  }
  return taps;
}

/** Arıkan's polarization-adjusted convolution: u_i = Σ c_j·v_(i−j), where v is 0 outside the information set. */
export function convolved({ length, frozen: plainFrozen }: Code, taps: readonly number[]): Code {
  const frozen = new Map<number, number[]>();
  // Each v_i that is not 0, as a sum of the information bits of u.
  const v: (Bits | undefined)[] = [];
  for (let i = 0; i < length; i++) {
    const memory = zeros(length);
    taps.forEach((tap, j) => {
      const earlier = v[i - j];
      if (tap === 1 && earlier) add(memory, earlier);
    });
    if (plainFrozen.has(i)) {
      frozen.set(i, support(memory));
    } else {
      flip(memory, i);
      v[i] = memory;
    }
  }
  return makeCode({ length, frozen });
}

/** Applies `dynamic=` or `conv=`, if one is given. */
export function precoded(code: Code, keys: Keys): Code {
  const given = [...PRECODING_KEYS, 'crc'].filter((key) => keys.has(key));
  if (given.length > 1) throw new InputError(`${given[0]}= and ${given[1]}= each set the frozen bits: give only one`);
  const seed = keys.integer('dynamic', 0);
  if (seed !== undefined) return randomized(code, seed);
  return keys.has('conv') ? convolved(code, tapsOf(keys)) : code;
}
