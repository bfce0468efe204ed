// Long codes are decoded only from a trial's first variable to a cut. The counts must not show that.
import { afterAll, describe, expect, test } from 'vitest';
import { Cuts } from '../../src/backends/webgpu/cuts.js';
import { LEAST_TO_MOVE_CUT, ZONES } from '../../src/backends/zone-format.js';
import { range } from '../../src/gf2/bits.js';
import { namedCode, openBackend } from '../../src/node/index.js';
import { addTallies, replay } from '../../src/trials/kinds/index.js';
import { direct, importance } from '../support/backend-suite.js';
import { sourceNamed, withVariants } from '../support/devices.js';

const cpu = await openBackend({ backend: 'cpu', threads: 1 });
afterAll(() => cpu.close());

/** The first range meets the earliest cuts, and the later ones meet cuts that have moved. */
async function inThreeRanges(backend, task, count) {
  const tallies = [];
  for (const start of [0, count, 2 * count]) tallies.push(await backend.run(task, { start, count }));
  return tallies.reduce(addTallies);
}

describe('the CPU agrees with the readable decoder', () => {
  test.each([
    ['a CRC, whose checks come last', 'polar:512,256,crc=crc11', 0.42, 250],
    ['dynamic frozen bits throughout', 'pac:512,256', 0.4, 150],
    ['a punctured code', '5g:700,300', 0.5, 100],
    ['more variables than the sliced kernel takes', 'rm:1024,638', 0.36, 40],
    ['one frozen bit', 'polar:512,511', 0.002, 200],
    ['one information bit', 'polar:512,1', 0.998, 200],
  ])('on %s', async (_, name, eps, count) => {
    for (const depth of ['map', 'decode', 'profile']) {
      const task = direct(namedCode(name), eps, depth);
      expect(await inThreeRanges(cpu, task, count), depth).toEqual(replay(task, { start: 0, count: 3 * count }));
    }
  });

  test('on given patterns', async () => {
    const task = importance(namedCode('polar:512,256,crc=crc6'), 1, 0.2, 50);
    expect(await inThreeRanges(cpu, task, 200)).toEqual(replay(task, { start: 0, count: 600 }));
  });
});

describe('llvmpipe agrees with the CPU', () => {
  test.each([
    ['eliminating in the pass', 8, direct(namedCode('pac:1024,512'), 0.33)],
    ['a profile', 4, direct(namedCode('polar:1024,512,crc=crc11'), 0.43, 'profile')],
    ['several passes a trial', 32, direct(namedCode('rm-polar:2048,1024'), 0.38)],
  ])('for %s', async (_, width, task) => {
    const isWanted = (variant) => variant.width === width && variant.subtreeSize === 32;
    const backend = await withVariants(sourceNamed('llvmpipe'), isWanted);
    const counted = await inThreeRanges(backend, task, 1501).finally(() => backend.close());
    expect(counted).toEqual(await cpu.run(task, { start: 0, count: 3 * 1501 }));
  });
});

describe('a cut', () => {
  const inZone = (zone, count) => range(ZONES).map((z) => (z === zone ? count : 0));
  const cutOf = ({ params }, zone) => Math.floor((zone < 8 ? params.cutsLow : params.cutsHigh) / 16 ** (zone % 8)) % 16;

  test.each([
    ['stays where few trials are repeated', 1000, 50, 9],
    ['moves on by a zone where many are', 1000, 200, 10],
    ['moves on by two where most are', 1000, 900, 11],
    ['waits for enough trials', LEAST_TO_MOVE_CUT - 1, LEAST_TO_MOVE_CUT - 1, 9],
  ])('%s', (_, tried, repeated, expected) => {
    const cuts = new Cuts();
    cuts.learn(inZone(9, tried), inZone(9, repeated));
    expect([cutOf(cuts, 3), cutOf(cuts, 9)]).toEqual([3, expected]);
  });

  test('never passes the last zone', () => {
    const cuts = new Cuts();
    cuts.learn(inZone(14, 100), inZone(14, 100));
    expect([cutOf(cuts, 14), cutOf(cuts, 15)]).toEqual([15, 15]);
  });
});
