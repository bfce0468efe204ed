import { expect, test } from 'vitest';
import { range, support } from '../../src/gf2/bits.js';
import { threefry, xoshiro } from '../../src/random/generators.js';
import { erasureOrder, erasurePattern } from '../../src/random/stream.js';

test("Threefry-4x32-13 gives Random123's known answers", () => {
  const all = (word) => [word, word, word, word];
  expect(threefry(all(0), all(0))).toEqual([0x531c7e4f, 0x39491ee5, 0x2c855a92, 0x3d6abf9a]);
  expect(threefry(all(0xffffffff), all(0xffffffff))).toEqual([0xc4189358, 0x1c9cc83a, 0xd5881c67, 0x6a0a89e0]);
  const [counter, key] = [
    [0x243f6a88, 0x85a308d3, 0x13198a2e, 0x03707344],
    [0xa4093822, 0x299f31d0, 0x082efa98, 0xec4e6c89],
  ];
  expect(threefry(counter, key)).toEqual([0x4aa71d8f, 0x734738c2, 0x431fc6a8, 0xae6debf1]);
});

test('xoshiro128++ gives its known answers', () => {
  expect(range(5).map(xoshiro([1, 2, 3, 4]))).toEqual([641, 1573767, 3222811527, 3517856514, 836907274]);
});

test('version 1 of the stream never changes', () => {
  expect([...erasurePattern(2 ** 40 + 1, 2 ** 52 + 3, 0.35, 200)].join(' ')).toMatchInlineSnapshot(
    `"3356504854 2365198229 1597769 106177297 2449512 69632785 69"`,
  );
  expect(erasureOrder(1, 7, 128, 8).join(' ')).toMatchInlineSnapshot(`"54 99 29 98 107 62 90 66"`);
});

test.each([0, 0.001, 0.35, 0.5, 0.999, 1])('a share %d of the flags is set, within 4 standard errors', (eps) => {
  const flags = 2000 * 300;
  const erased = range(2000).reduce((sum, t) => sum + support(erasurePattern(1, t, eps, 300)).length, 0);
  expect(Math.abs(erased - eps * flags)).toBeLessThanOrEqual(4 * Math.sqrt(flags * eps * (1 - eps)));
});

test('the high halves of the trial and of the seed count', () => {
  const patterns = [
    [1, 5],
    [1, 5 + 2 ** 32],
    [1 + 2 ** 32, 5],
  ].map(([seed, t]) => erasurePattern(seed, t, 0.5, 128).join());
  expect(new Set(patterns).size).toBe(3);
});
