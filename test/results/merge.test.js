// Files that overlap, lack trials or are extended. They are written line by line, so no test depends on where a run splits.
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, test } from 'vitest';
import { range } from '../../src/gf2/bits.js';
import { curve, formatRows, merge, namedCode, openBackend, report, simulate } from '../../src/node/index.js';
import { HEADER, LineWriter } from '../../src/results/write.js';
import { becsim, counts, MAIN, scratchFolder, start } from '../support/cli.js';

const cwd = scratchFolder();
const at = (name) => join(cwd, name);
const text = (name) => readFileSync(at(name), 'utf8');
const rangesIn = (name) =>
  [...text(name).matchAll(/"start":(\d+),"count":(\d+)/g)].map(([, ...both]) => both.map(Number));
const backend = await openBackend({ backend: 'cpu', threads: 1 });
afterAll(() => backend.close());

const TASK = { kind: 'direct', code: namedCode('rm:32,16'), seed: 1, eps: 0.4, depth: 'decode' };
const plain = async (trials) => counts(await simulate(TASK.code, { eps: 0.4, trials, backend }));

/** A finished run with a line between each two boundaries. */
async function write(name, boundaries, task = TASK) {
  const writer = new LineWriter([]);
  const lines = [HEADER, writer.declare(task, { decoders: [task.depth === 'flags' ? 'sc' : 'map'], ties: 'fail' })];
  for (const [i, end] of boundaries.slice(1).entries()) {
    const trials = { start: boundaries[i], count: end - boundaries[i] };
    const effort = {
      seconds: 1,
      backend: 'cpu',
      device: 'test',
      stop: end === boundaries.at(-1) ? 'trials' : undefined,
    };
    lines.push(writer.range(task, { ...trials, ...effort, tally: await backend.run(task, trials) }));
  }
  writeFileSync(at(name), lines.join(''));
  return at(name);
}

function noted(paths) {
  const notes = [];
  return { rows: report(paths, { onNote: (note) => notes.push(note) }), notes };
}

test('of two plain runs the longer is used, and the other is said to be set aside', async () => {
  const paths = [await write('a', [0, 1000]), await write('b', [0, 1500])];
  const { rows, notes } = noted(paths);
  expect(counts(rows)).toEqual(await plain(1500));
  expect(notes).toEqual([expect.stringMatching(/set aside trials 0 to 999 in .*a, which overlap/)]);

  // The same trials cut at other places are a plain repeat, even in files joined end to end.
  await write('c', [0, 700, 1500]);
  writeFileSync(at('joined'), text('b') + text('c'));
  expect(noted(at('joined'))).toMatchObject({ rows: [{ trials: 1500 }], notes: [] });
});

test('counts that conflict are refused, and nothing is written', async () => {
  await write('d', [0, 400, 1000]);
  const shift = (_, x, y) => `"peak":[${x - 1},${Number(y) + 1}`;
  writeFileSync(at('wrong'), text('d').replace(/"peak":\[(\d+),(\d+)/, shift));
  for (const boundaries of [
    [0, 400, 1000],
    [0, 1000],
    [0, 100, 1000, 3000],
  ]) {
    await write('right', boundaries);
    const { status, stderr } = await becsim('merge right wrong --out both', { cwd });
    expect({ status, stderr }).toEqual({
      status: 2,
      stderr: expect.stringMatching(/in right and in wrong have different/),
    });
    expect(existsSync(at('both'))).toBe(false);
  }
  // No part can hold more of something than the whole.
  writeFileSync(at('part'), text('d').replace(/"inactivations":\[[\d,]+\]/, `"inactivations":[${'0,'.repeat(16)}400]`));
  await write('whole', [0, 5000]);
  expect(() => report([at('part'), at('whole')])).toThrow(/different counts/);
});

test('however files overlap, the most trials are counted, each once, before and after a merge', async () => {
  const boundaries = fc.uniqueArray(fc.integer({ min: 0, max: 14 }), { minLength: 2, maxLength: 5 });
  const property = fc.asyncProperty(fc.array(boundaries, { minLength: 2, maxLength: 4 }), async (files) => {
    const sorted = files.map((each) => each.toSorted((a, b) => a - b).map((cut) => 10 * cut));
    const lines = sorted.flatMap((each) => each.slice(1).map((end, i) => [each[i], end]));
    const mostFrom = (trial) => Math.max(0, ...lines.filter(([a]) => a >= trial).map(([a, b]) => b - a + mostFrom(b)));
    const paths = await Promise.all(sorted.map((each, i) => write(`file${i}`, each)));
    const rows = counts(report(paths));
    expect(rows[0].trials).toBe(mostFrom(0));

    rmSync(at('all'), { force: true });
    expect(await merge(paths, at('all'))).toMatchObject({ trials: mostFrom(0) });
    const tallies = await Promise.all(rangesIn('all').map(([start, count]) => backend.run(TASK, { start, count })));
    expect(rows[0].errors).toBe(tallies.reduce((sum, { trials, ambiguity }) => sum + trials - ambiguity[0], 0));
    const merged = text('all');
    await merge([paths[0], at('all')], at('all'));
    expect(text('all')).toBe(merged);
    expect(counts(report([at('all'), paths[1]]))).toEqual(rows);
  });
  await fc.assert(property, { seed: 14, numRuns: 60 });
});

test('merge joins neighbouring ranges, but not where another depth takes over', async () => {
  const shards = [await write('s0', [0, 100, 200]), await write('s1', [200, 300, 400])];
  expect(await merge(shards, at('one'))).toMatchObject({ ranges: 1, trials: 400, missing: 0 });
  await merge([...shards, await write('sc', [300, 900], { ...TASK, depth: 'flags' })], at('two'));
  expect(report(at('two'))).toMatchObject([
    { decoder: 'map', trials: 400 },
    { decoder: 'sc', trials: 900 },
  ]);
});

test.each([simulate, curve])('a sharded run of $name is extended without running a trial twice', async (sweep) => {
  const paths = range(3).map((i) => at(`${sweep.name}${i}`));
  const run = (trials, more) => sweep('rm:32,16', { eps: [0.3, 0.4], trials, backend, ...more });
  // The last shard is stopped before its first trial.
  const signals = [undefined, undefined, AbortSignal.abort()];
  for (const trials of [3001, 6000, 6000, 20_000]) {
    for (const [index, out] of paths.entries())
      await run(trials, { shard: { index, count: 3 }, out, signal: trials === 3001 ? signals[index] : undefined });
    const { rows, notes } = noted(paths);
    if (trials === 3001) expect(notes).toEqual([expect.stringMatching(/1001 trials are missing: trials 2000 to 3000/)]);
    else expect({ rows: counts(rows), notes }).toEqual({ rows: counts(await run(trials)), notes: [] });
  }
  const paid = range(3).flatMap((i) => rangesIn(`${sweep.name}${i}`).map(([, count]) => count));
  expect(paid.reduce((a, b) => a + b)).toBe(sweep === curve ? 20_000 : 40_000);
});

test('so are shards whose files record no plan', async () => {
  const paths = [await write('p0', [0, 333]), await write('p1', [333, 500, 666]), await write('p2', [666, 1000])];
  for (const [index, out] of paths.entries())
    await simulate(TASK.code, { eps: 0.4, trials: 4000, shard: { index, count: 3 }, out, backend });
  expect(counts(report(paths))).toEqual(await plain(4000));
  expect(['p0', 'p1', 'p2'].flatMap(rangesIn).reduce((sum, [, count]) => sum + count, 0)).toBe(4000);
});

test('a gap is reported, and rows that differ only in their seed show it', async () => {
  const paths = [
    await write('g0', [0, 100]),
    await write('g1', [300, 400]),
    await write('g2', [0, 50], { ...TASK, seed: 77 }),
  ];
  const { rows, notes } = noted(paths);
  expect(notes).toEqual([expect.stringMatching(/^rm:32,16 at eps 0.4: 200 trials are missing: trials 100 to 299/)]);
  expect(formatRows(rows)).toMatch(/^seed .*\n1 .*\n77 /m);
});

test('files are read as a stream, and a wrong one is refused at its first line', async () => {
  const writer = new LineWriter([]);
  const task = { kind: 'survivor', code: namedCode('rm:128,64'), seed: 1 };
  const tally = await backend.run(task, { start: 0, count: 1e5 });
  const effort = { count: 1e5, seconds: 1, backend: 'cpu', device: 'test' };
  const line = (i) => writer.range(task, { ...effort, start: i * 1e5, tally: { ...tally, witness: i * 1e5 } });
  writeFileSync(
    at('long'),
    HEADER + writer.declare(task, { eps: [0.4], precision: 0.05 }) + range(15_000).map(line).join(''),
  );
  // These lines would take ten times this heap.
  const merging = start(process.execPath, ['--max-old-space-size=24', MAIN, 'merge', 'long', '--out', 'short'], {
    cwd,
  });
  expect(await merging.done).toMatchObject({ status: 0, stdout: expect.stringMatching(/ranges +1\n/) });

  await start('truncate', ['--size', '3G', 'zeros'], { cwd }).done;
  expect(() => report(at('zeros'))).toThrow(/zeros, line 1: not a results file/);
});
