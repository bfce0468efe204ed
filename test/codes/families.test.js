import { expect, test } from 'vitest';
import { falselyShortened } from '../../src/codes/matrix.js';
import { reliabilityOrder } from '../../src/codes/reliability.js';
import { bitReverse, range } from '../../src/gf2/bits.js';
import { polarTransform } from '../../src/gf2/transform.js';
import { describeCode, encode, InputError, namedCode } from '../../src/index.js';
import { polarHash } from '../../src/results/identity.js';
import { randomBits, seeded } from '../support/codes.js';

const inputOf = (code, message) => polarTransform([...encode(code, message)].map(Number), (a, b) => a ^ b);

test.each([
  ['rm:16,5', 8],
  ['ebch:16,7', 6],
  ['ebch:32,11', 12],
  ['ebch:32,11,poly=0x29', 12],
  ['ebch:64,10', 28],
])('%s has minimum distance %d, and says so', (name, distance) => {
  const code = namedCode(name);
  const weights = range(2 ** code.k - 1).map(
    (m) => encode(code, (m + 1).toString(2).padStart(code.k, '0')).replaceAll('0', '').length,
  );
  expect([Math.min(...weights), code.distanceBound]).toEqual([distance, distance]);
});

test.each([1e-9, 0.5, 1 - 1e-9])('the order for n = 8192 at %d keeps the partial order of bit-channels', (design) => {
  const place = [];
  reliabilityOrder(8192, design).forEach((i, rank) => (place[i] = rank));
  const isWrong = (i) => range(13).some((digit) => place[i | (1 << digit)] > place[i]);
  expect(range(8192).filter(isWrong)).toEqual([]);
});

test('with crc=, the carried bits are a multiple of the polynomial', () => {
  const code = namedCode('polar:128,53,crc=0x621');
  const carrying = describeCode(namedCode('polar:128,63')).informationSet;
  const u = inputOf(code, randomBits(53, seeded(1)));
  const remainder = carrying.reduce((r, i) => ((r = 2 * r + u[i]) & 0x400 ? r ^ 0x621 : r), 0);
  expect([code.k, remainder, describeCode(code).dynamicFrozen]).toEqual([53, 0, 10]);
});

test('undoing the convolution of a PAC word leaves zeros outside the profile', () => {
  const v = [];
  const u = inputOf(namedCode('pac:128,64'), randomBits(64, seeded(2)));
  u.forEach((bit, i) => v.push([2, 3, 5, 6].reduce((sum, delay) => sum ^ (v[i - delay] ?? 0), bit)));
  expect([...namedCode('rm:128,64').frozen.keys()].filter((i) => v[i])).toEqual([]);
  expect(v).toContain(1);
});

test('rm-polar is RM where RM exists, and a subcode of it below', () => {
  const setOf = (name) => describeCode(namedCode(name)).informationSet;
  expect(setOf('RM-Polar:128,64')).toEqual(setOf('rm:128,64'));
  expect(setOf('rm:128,64')).toEqual(expect.arrayContaining(setOf('rm-polar:128,60')));
});

test('bit reversal permutes the codeword', () => {
  const [natural, reversed] = ['pac:16,8', 'pac:16,8,order=bit-reversed'].map((name) =>
    encode(namedCode(name), '10110111'),
  );
  expect(reversed).toBe(
    range(16)
      .map((j) => natural[bitReverse(j, 16)])
      .join(''),
  );
});

test('the code behind a name and a seed never changes', () => {
  const names = ['drm:128,64', 'drm:128,64,seed=2', '7drm:128,64', 'random:128,64', 'ebch-polar:128,64', 'pac:128,64'];
  expect(names.map((name) => polarHash(namedCode(name)))).toMatchInlineSnapshot(`
    [
      "564c5b14831e37b29a907085b4d58f98",
      "3ddf5cfd57b145d9a5b17999351491df",
      "9ade0b441cd930efcade50810d59bc96",
      "ce74bc28ce9aad653d2ab89bdc8ee554",
      "abe147434a1fd9949a0127b74c5c5c30",
      "7946bb6c9f7df1d5a4cbd80738344dd2",
    ]
  `);
});

test.each([
  ['rm:128,60', /29, 64, 99/],
  ['ebch:128,60', /57, 64/],
  ['polar:100,50', /power of two.*polar:128,64/],
  ['polar:128,129', /k must be/],
  ['polar:16384,1', /limit is 8192/],
  ['ploar:128,64', /did you mean polar:128,64/],
  ['polar:128,64,desing=0.3', /did you mean design=/],
  ['polar:128,64,design=1', /above 0 and below 1/],
  ['ebch:128,64,poly=0x81', /primitive/],
  ['polar:16,12,crc=0x621', /do not fit/],
  ['rm:8,4,puncture=8', /from 0 to 7/],
])('%s is refused', (name, message) => {
  expect(() => namedCode(name)).toThrow(InputError);
  expect(() => namedCode(name)).toThrow(message);
});

test('bch is the extended code without its position 0, and the named CRCs are those of the standard', () => {
  expect(polarHash(namedCode('bch:63,36'))).toBe(polarHash(namedCode('ebch:64,36,puncture=0')));
  expect(polarHash(namedCode('polar:128,64,crc=crc11'))).toBe(polarHash(namedCode('polar:128,64,crc=0xe21')));
});

// The snapshots come from this code. At these sizes it also gives the test codewords of NVIDIA's Sionna.
test.each([
  [45, 30, { shortened: 19, punctured: 0 }],
  [70, 32, { shortened: 58, punctured: 0 }],
  [127, 29, { shortened: 0, punctured: 1 }],
  [1023, 400, { shortened: 0, punctured: 1 }],
])('5g:%d,%d is rate-matched as the standard says', (n, k, sizes) => {
  const code = namedCode(`5g:${n},${k}`);
  expect(describeCode(code)).toMatchObject({ n, k, dynamicFrozen: 11, ...sizes });
  expect(falselyShortened(code)).toBeUndefined();
  expect(encode(code, '110'.repeat(k).slice(0, k)).slice(0, 45)).toMatchSnapshot();
});

test.each([
  ['5g:70,28', /repetition.*5g:64,28/],
  ['5g:64,16', /parity-check bits/],
  ['5g:1200,400', /two segments/],
  ['5g:40,30', /do not fit/],
])('%s is refused by name', (name, message) => expect(() => namedCode(name)).toThrow(message));

test('every name that an error suggests works', () => {
  const families = ['polar', 'rm', 'ebch', 'drm', 'pac', 'ebch-polar', 'bch', '5g', 'hamming', 'plar', 'nr', 'ebc'];
  const sizes = ['1,1', '3,7', '7,4', '24,12', '63,36', '64,36', '70,28', '100,50', '100,200', '128,60', '300,20'];
  const suggested = new Set();
  for (const name of families.flatMap((family) => sizes.map((size) => `${family}:${size}`))) {
    try {
      namedCode(name);
    } catch ({ message }) {
      for (const [found] of message.replace(`${name}:`, '').matchAll(/[\w-]+:\d+,\d+(,puncture=[\d-]+)?/g))
        suggested.add(found);
    }
  }
  expect(suggested.size).toBeGreaterThan(30);
  for (const name of suggested) expect(namedCode(name).name).toBe(name);
});
