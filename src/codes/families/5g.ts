// The uplink CA-polar code of 3GPP TS 38.212, for k bits of payload (the standard's A) in n sent bits (its E).
// Comments give the standard's sections.
import { InputError } from '../../errors.js';
import { range } from '../../gf2/bits.js';
import { makeCode } from '../code.js';
import { NAMED_CRCS, withCrc } from '../crc.js';
import { POLAR_SEQUENCE } from './5g-sequence.js';
import type { Family } from './family.js';

const CRC_BITS = 11;

/** Table 5.4.1.1-1. */
// prettier-ignore
const SUB_BLOCKS = [
  0, 1, 2, 4, 3, 5, 6, 7, 8, 16, 9, 17, 10, 18, 11, 19, 12, 20, 13, 21, 14, 22, 15, 23, 24, 25, 26, 28, 27, 29, 30, 31,
];

export const fiveG: Family = {
  summary: 'the uplink CA-polar code of 3GPP TS 38.212, with its rate matching',
  keys: [],
  takesAnyLength: true,
  build(n, k) {
    const length = requireSupported(n, k);
    const interleaved = subBlockOrder(length);

    // 5.4.1.2: a low rate is punctured from the front, and a high one shortened from the back.
    const isPunctured = 16 * (k + CRC_BITS) <= 7 * n;
    const selected = isPunctured ? interleaved.slice(length - n) : interleaved.slice(0, n);
    const unsent = isPunctured ? interleaved.slice(0, length - n) : interleaved.slice(n);

    // 5.4.1.1: the bits of u with those indices are frozen, and under puncturing the first ones too.
    const leading = 4 * n >= 3 * length ? (3 * length) / 4 - n / 2 : (9 * length) / 16 - n / 4;
    const barred = new Set([...unsent, ...range(isPunctured && n < length ? Math.ceil(leading) : 0)]);
    const order = POLAR_SEQUENCE.filter((i) => i < length && !barred.has(i)).reverse();

    const { frozen } = withCrc(length, order, k, NAMED_CRCS.crc11);
    const punctured = isPunctured ? unsent.toSorted((a, b) => a - b) : [];
    return makeCode({ length, frozen, sent: channelOrder(n).map((j) => selected[j]), punctured });
  },
};

/** 5.3.1: the length of the mother code. */
function motherLength(n: number, carrying: number): number {
  const above = 2 ** Math.ceil(Math.log2(n));
  const isJustAbove = 16 * n <= 9 * above && 16 * carrying < 9 * n;
  const byRate = 2 ** Math.ceil(Math.log2(8 * carrying));
  return Math.max(32, Math.min(isJustAbove ? above / 2 : above, byRate, 1024));
}

/** 6.3.1.2 and 6.3.1.3. Returns the length of the mother code. */
function requireSupported(n: number, k: number): number {
  if (k < 12) throw new InputError('below k = 12 the standard uses no polar code: k must be at least 20');
  if (k < 20)
    throw new InputError(
      'from k = 12 to 19 the standard adds parity-check bits, which are not supported: k must be at least 20',
    );
  if (k >= 1013 || (k >= 360 && n >= 1088))
    throw new InputError('the standard cuts this code into two segments, which is not supported');
  if (k + CRC_BITS > n) throw new InputError(`k = ${k} and ${CRC_BITS} CRC bits do not fit in n = ${n}`);
  const length = motherLength(n, k + CRC_BITS);
  if (n <= length) return length;
  throw new InputError(
    `the standard makes this from length ${length} by repetition, which is not supported: try 5g:${length},${k}`,
  );
}

/** 5.4.1.1: the position of c that goes to each place of the circular buffer. */
function subBlockOrder(length: number): number[] {
  const size = length / SUB_BLOCKS.length;
  return range(length).map((j) => SUB_BLOCKS[Math.floor(j / size)] * size + (j % size));
}

/** 5.4.1.3: the bits are written into a triangle by rows, and read from it by columns. */
function channelOrder(n: number): number[] {
  let side = 1;
  while ((side * (side + 1)) / 2 < n) side++;
  const rowStart = (row: number) => row * side - (row * (row - 1)) / 2;
  const byColumns = range(side).flatMap((column) => range(side - column).map((row) => rowStart(row) + column));
  return byColumns.filter((j) => j < n);
}
