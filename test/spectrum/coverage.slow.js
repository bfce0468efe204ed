// The coverage that docs/spectrum.md states.
import { afterAll, expect, test } from 'vitest';
import { wordsOfWeight } from '../../src/analysis/word-counts.js';
import { range } from '../../src/gf2/bits.js';
import { namedCode, openBackend, spectrum } from '../../src/node/index.js';
import { runHere } from '../../src/spectrum/search/jobs.js';
import { WordSearch } from '../../src/spectrum/word-search.js';
import { Coverage, freshSeeds } from '../support/coverage.js';
import { codeOf } from '../support/sparse.js';

const backend = await openBackend({ backend: 'cpu' });
afterAll(() => backend.close());

/** The weights up to this one that occur, each with its count. */
async function exactCounts(code, upTo) {
  const rows = await spectrum(code, { upTo, seconds: 1e4, backend });
  expect(rows.every((row) => row.exact)).toBe(true);
  return rows.filter((row) => row.count > 0);
}

test.each([
  ['pac:128,64', 20],
  ['pac:256,128', 18],
  ['pac:512,256', 32],
  ['drm:512,256', 32],
  ['5g:128,64', 20],
  ['5g:512,256', 24],
  ['5g:1024,512', 24],
])('thinned counts of %s', async (name, upTo) => {
  const code = namedCode(name);
  const counts = await exactCounts(code, upTo);
  const coverage = new Coverage();
  for (const seed of freshSeeds(200)) {
    const search = new WordSearch(code, seed);
    // Both rounds are far shorter than an exact search. Under a CRC the first tells the second where the words are.
    const first = runHere(code, search.thinned(search.empty, upTo, search.leastSteps(upTo)));
    const table = runHere(code, search.thinned(first, upTo, 2 ** 17));
    for (const { weight, count } of counts) {
      const isEstimate = table.at(weight).grain > 0;
      if (isEstimate) coverage.add(`${count} of weight ${weight}`, table.at(weight), count);
    }
  }
  coverage.report(name);
});

/** The arrays of this size in which every line, along any axis, has an even number of ones. */
function evenArrays(side, axes) {
  const columns = side ** axes;
  const rows = range(axes).flatMap((axis) => {
    const step = side ** axis;
    const starts = range(columns).filter((j) => Math.floor(j / step) % side === 0);
    return starts.map((start) => range(side).map((i) => start + i * step));
  });
  return codeOf({ columns, rows });
}

/** Each vertex is a check on its four edges. It has the one to its right and the one below it as its own columns. */
function torusCycles(side) {
  const vertex = (x, y) => ((x + side) % side) + side * ((y + side) % side);
  const edgesAt = (x, y) => [2 * vertex(x, y), 2 * vertex(x, y) + 1, 2 * vertex(x - 1, y), 2 * vertex(x, y - 1) + 1];
  const rows = range(side).flatMap((x) => range(side).map((y) => edgesAt(x, y).sort((a, b) => a - b)));
  return codeOf({ columns: 2 * side ** 2, rows });
}

test.each([
  ['the cycles of an 8 × 8 torus', torusCycles(8), 4],
  ['even 10 × 10 arrays', evenArrays(10, 2), 4],
  ['even 4 × 4 × 4 arrays', evenArrays(4, 3), 8],
])('counts from survivors for %s', async (title, code, distance) => {
  const counts = await exactCounts(code, 2 * distance - 1);
  const coverage = new Coverage();
  for (const seed of freshSeeds(200)) {
    const tally = await backend.run({ kind: 'survivor', code, seed }, { start: 0, count: 5000 });
    const [[lightest]] = tally.cells;
    for (const { weight, count } of counts)
      coverage.add(`${count} of weight ${weight}`, wordsOfWeight(code.n, tally, weight, lightest), count);
  }
  coverage.report(title);
});
