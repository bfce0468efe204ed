// The sets, their chances and their samples, against all the patterns of short codes.
import { describe, expect, test } from 'vitest';
import { provenFloor } from '../../src/analysis/floor.js';
import { importanceEstimate } from '../../src/analysis/importance.js';
import { LocalKernel } from '../../src/backends/cpu/local-kernel.js';
import { puncture } from '../../src/codes/code.js';
import { fromSupport, has, range } from '../../src/gf2/bits.js';
import { namedCode } from '../../src/index.js';
import { wholeCover } from '../../src/trials/importance/cover.js';
import { SetTree } from '../../src/trials/importance/tree.js';
import { bitFlagsOf, outlineOf } from '../../src/trials/patterns.js';
import { importance } from '../support/backend-suite.js';
import { matrixCode, randomCode } from '../support/codes.js';
import { byRanks } from '../support/rank.js';

const EPS = 0.06;

function allPatterns(code) {
  return range(2 ** code.n).map((pattern) => {
    const isErased = (j) => (pattern >> j) & 1;
    const erased = code.sent.filter((_, j) => isErased(j));
    const flags = new Uint32Array(1);
    bitFlagsOf(fromSupport(code.length, [...erased, ...code.punctured]), 0, flags);
    const { unresolved } = byRanks(code, isErased);
    const chance = EPS ** erased.length * (1 - EPS) ** (code.n - erased.length);
    return { flags, chance, peak: Math.max(...unresolved), isAmbiguous: unresolved.at(-1) > 0 };
  });
}

const chanceOf = (patterns) => patterns.reduce((sum, { chance }) => sum + chance, 0);

describe.each([
  ['a punctured code with dynamic frozen bits', puncture(randomCode(16, 6, 4), [0, 5, 9])],
  ['a shortened code', matrixCode(13, 7, 2, 'auto')],
  ['a punctured PAC code', namedCode('pac:16,7,puncture=0-2')],
])('for %s', (_, code) => {
  const patterns = allPatterns(code);

  test.each([0, 1, 2])('with a limit of %d, chances are exact and no overflow escapes the cover', (limit) => {
    const tree = new SetTree(outlineOf(code), EPS, limit);
    const overflowing = patterns.filter(({ peak }) => peak > limit);
    for (const splits of [1, 3, 1000]) {
      tree.grow(splits);
      const cover = wholeCover(tree);
      expect(overflowing.filter(({ flags }) => cover.erasedSets(flags) === 0)).toEqual([]);
    }
    for (const [node, chance] of tree.chances.entries()) {
      const erasing = patterns.filter(({ flags }) => tree.setOf(node).every((bit) => has(flags, bit)));
      expect(chance / chanceOf(erasing)).toBeCloseTo(1, 9);
    }
    expect(provenFloor(code, limit, EPS)).toBeLessThanOrEqual(chanceOf(overflowing) * (1 + 1e-9));
  });

  test('over 200 seeds, the samples are unbiased and their intervals hold', () => {
    const truth = chanceOf(patterns.filter(({ peak, isAmbiguous }) => peak > 1 && !isAmbiguous));
    const kernel = new LocalKernel();
    const task = importance(code, 1, EPS, 1000);
    const found = range(200).map((i) => importanceEstimate(task.total, kernel.run({ ...task, seed: 7000 + i }, 300)));
    expect(found.filter(({ low, high }) => low <= truth && truth <= high).length).toBeGreaterThanOrEqual(186);
    const mean = found.reduce((sum, { bler }) => sum + bler, 0) / 200;
    const standardError = Math.sqrt(found.reduce((sum, { bler }) => sum + (bler - mean) ** 2, 0) / 199 / 200);
    expect(Math.abs(mean - truth)).toBeLessThanOrEqual(4 * standardError);
  });
});

test('a task whose total is not that of its sets is refused', () => {
  const task = importance(namedCode('pac:64,32'), 1, 0.1, 10);
  expect(() => new LocalKernel().run({ ...task, total: task.total / 2 }, 10)).toThrow(/to have a total of/);
});
