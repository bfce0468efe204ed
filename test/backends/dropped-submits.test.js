// A real device, on which one submit never runs and nothing reports that.
import { afterAll, expect, test } from 'vitest';
import { webgpuBackend } from '../../src/backends/webgpu/backend.js';
import { SubmitPace } from '../../src/backends/webgpu/device/submit-pace.js';
import { namedCode, openBackend } from '../../src/node/index.js';
import { direct } from '../support/backend-suite.js';
import { intercept, watched } from '../support/devices.js';
import { onGraph } from '../support/graph-suite.js';
import { codeOf, staircaseMatrix } from '../support/sparse.js';

const CODE = namedCode('pac:16,5');

const cpu = await openBackend({ backend: 'cpu', threads: 1 });
afterAll(() => cpu.close());

/** Runs the ranges one after the other on a device that drops the submits which `isDropped` picks by their number. */
async function runDropping(task, ranges, isDropped) {
  const seen = { submits: 0, devices: 0 };
  const source = watched((device) => {
    seen.devices++;
    intercept(device.queue, 'submit', (submit, commands) => (isDropped(++seen.submits) ? undefined : submit(commands)));
  });
  // With a clock that stands still, every run has the same submits.
  const backend = await webgpuBackend(await source, { variants: () => [], pace: new SubmitPace(() => 0) });
  const tallies = [];
  try {
    for (const range of ranges) tallies.push(await backend.run(task, range));
  } finally {
    await backend.close();
  }
  return { ...seen, tallies };
}

// Ranges of one size, so that the first one's counts would pass for the second's.
const twoRanges = (count) => [0, count].map((start) => ({ start, count }));

test.each([
  ['G alone', direct(CODE, 0.4, 'flags'), twoRanges(500)],
  ['lists and MAP', direct(CODE, 0.3, 'decode'), twoRanges(500)],
  ['a profile', direct(CODE, 0.3, 'profile'), twoRanges(500)],
  ['a long code, whose repeats take a third submit', direct(namedCode('polar:1024,512'), 0.42), twoRanges(60)],
  [
    'bp and MAP on sparse checks',
    onGraph(codeOf(staircaseMatrix(8200, 300, 1)), 0.034, 'map', 'outcome'),
    twoRanges(9),
  ],
  ['bits', { ...direct(CODE, 0.6, 'map'), bits: ['map'] }, twoRanges(100)],
  [
    'bits on sparse checks',
    { ...onGraph(codeOf(staircaseMatrix(8200, 300, 1)), 0.037, 'map', 'outcome'), bits: ['bp', 'map'] },
    twoRanges(3),
  ],
  ['survivors', { kind: 'survivor', code: namedCode('pac:16,4'), seed: 3 }, twoRanges(500)],
  ['stopping sets', { kind: 'stopping', code: namedCode('ldpc:32,16'), seed: 3, small: 8 }, twoRanges(200)],
])('for %s, each submit is dropped in turn and no count is wrong', async (_, task, ranges) => {
  const expected = await Promise.all(ranges.map((range) => cpu.run(task, range)));
  expect(expected[0]).not.toEqual(expected[1]);
  const { submits } = await runDropping(task, ranges, () => false);
  expect(submits).toBeGreaterThan(2);
  for (let dropped = 1; dropped <= submits; dropped++) {
    const { tallies, devices } = await runDropping(task, ranges, (submit) => submit === dropped);
    expect({ dropped, tallies, devices }).toEqual({ dropped, tallies: expected, devices: 2 });
  }
});

test('a device that runs no more submits ends the run with an error', async () => {
  const run = runDropping(direct(CODE, 0.4, 'flags'), twoRanges(500), (submit) => submit > 2);
  await expect(run).rejects.toThrow(/lost 4 times in a row: the device did not run a submit/);
});
