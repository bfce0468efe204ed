// What every back end must do.
import { afterAll, beforeAll, expect, test } from 'vitest';
import { range } from '../../src/gf2/bits.js';
import { namedCode, openBackend } from '../../src/node/index.js';
import { wholeCover } from '../../src/trials/importance/cover.js';
import { SetTree } from '../../src/trials/importance/tree.js';
import { addTallies, replay } from '../../src/trials/kinds/index.js';
import { topOf } from '../../src/trials/strata.js';
import { outlineOf } from '../../src/trials/patterns.js';
import { matrixCode, PATTERNS, randomCode, withPattern } from './codes.js';
import { trialByRanks } from './rank.js';

export const direct = (code, eps, depth = 'decode') => ({ kind: 'direct', code, seed: 2 ** 35 + 9, eps, depth });

/** A task with one stratum, and these levels below its top. */
export function splitting(code, limit, levels) {
  const ones = Math.log2(code.length);
  const strata = [{ ones, levels: [topOf(outlineOf(code), limit, ones), ...levels] }];
  return { kind: 'splitting', code, seed: 2 ** 35 + 9, limit, size: 300, strata };
}

/** A task whose tree of sets has been split this often. */
export function importance(code, limit, eps, splits) {
  const tree = new SetTree(outlineOf(code), eps, limit);
  tree.grow(splits);
  return {
    kind: 'importance',
    code,
    seed: 2 ** 35 + 9,
    eps,
    limit,
    splits: tree.splits,
    total: wholeCover(tree).total,
  };
}

export async function expectRanks(backend, task, trials) {
  await backend.prepare(task);
  for (const start of range(trials)) {
    const what = `${task.code.name} at ${task.eps}, ${task.depth}, trial ${start}`;
    expect(await backend.run(task, { start, count: 1 }), what).toEqual(trialByRanks(task, start));
  }
}

/** `lengths` are those to try trial by trial. A slow device gets fewer. */
export function backendSuite(open, lengths) {
  let backend;
  let cpu;
  beforeAll(async () => void ([backend, cpu] = [await open(), await openBackend({ backend: 'cpu', threads: 1 })]));
  afterAll(() => Promise.all([backend?.close(), cpu?.close()]));

  test.each(lengths)('agrees with the rank test trial by trial for n = %d', async (n) => {
    for (const k of [0, n / 2, n]) {
      const code = randomCode(n, k, n + k);
      for (const eps of k === n / 2 ? [0, 0.05, 0.2, 0.4, 1] : [0, 0.3, 1]) {
        for (const depth of ['flags', 'map', 'decode', 'profile'])
          await expectRanks(backend, direct(code, eps, depth), eps % 1 ? 5 : 1);
      }
    }
  });

  test.each(['natural', 'bit-reversed'])('takes a shortened and punctured code in %s order', async (order) => {
    const code = matrixCode(45, 25, 1, order, [0, 7, 44]);
    for (const depth of ['map', 'decode', 'profile']) await expectRanks(backend, direct(code, 0.4, depth), 12);
    const [task, trials] = [
      { kind: 'survivor', code, seed: 4 },
      { start: 0, count: 150 },
    ];
    expect(await backend.run(task, trials)).toEqual(replay(task, trials));
  });

  test.each(lengths.slice(-2))('counts the bits that MAP leaves unknown for n = %d', async (n) => {
    for (const eps of [0.47, 0.9]) {
      const task = { ...direct(randomCode(n, n / 2, n + n / 2), eps, 'map'), bits: ['map'] };
      const trials = { start: 2 ** 32 - 3, count: Math.max(5, Math.min(150, 2 ** 20 / n ** 2)) };
      expect(await backend.run(task, trials)).toEqual(replay(task, trials));
    }
  });

  test('counts only the bits that are sent', async () => {
    const task = { ...direct(matrixCode(45, 25, 1, 'natural', [0, 7, 44]), 0.4), bits: ['map'] };
    for (const depth of ['map', 'decode'])
      expect(await backend.run({ ...task, depth }, { start: 0, count: 150 })).toEqual(
        replay({ ...task, depth }, { start: 0, count: 150 }),
      );
  });

  test('gives the G and G_i of the reference patterns', async () => {
    for (const pattern of PATTERNS.filter((each) => withPattern(each).length <= lengths.at(-1))) {
      const { inactivations, unresolved } = await backend.run(direct(withPattern(pattern), 0, 'profile'), {
        start: 0,
        count: 1,
      });
      expect({ inactivations: inactivations.length - 1, unresolved }).toEqual({
        inactivations: pattern.inactivations,
        unresolved: pattern.unresolved,
      });
    }
  });

  test.each([
    ['decode', direct(namedCode('ebch:128,64'), 0.42), 30_011],
    ['map', direct(namedCode('ebch:128,64'), 0.42, 'map'), 30_011],
    ['profile', direct(namedCode('pac:64,32'), 0.42, 'profile'), 3001],
    ['survivor', { kind: 'survivor', code: namedCode('random:128,64'), seed: 5 }, 1501],
  ])('has the same %s tally as one CPU thread, across 2^32 and however the range is cut', async (_, task, count) => {
    const start = 2 ** 32 - 700;
    await backend.prepare(task);
    const expected = await cpu.run(task, { start, count });
    const cuts = [0, 1, 66, 699, 701, count];
    const parts = await Promise.all(
      cuts.slice(1).map((end, i) => backend.run(task, { start: start + cuts[i], count: end - cuts[i] })),
    );
    expect(await backend.run(task, { start, count })).toEqual(expected);
    expect(parts.reduce(addTallies)).toEqual(expected);
    expect(await backend.run(task, { start: 2 ** 32 - 20, count: 40 })).toEqual(
      replay(task, { start: 2 ** 32 - 20, count: 40 }),
    );
  });

  return () => backend;
}
