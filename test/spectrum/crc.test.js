import { afterAll, expect, test } from 'vitest';
import { range } from '../../src/gf2/bits.js';
import { curve, decode, encode, namedCode, openBackend } from '../../src/node/index.js';
import { searchExactly } from '../../src/spectrum/search/exact.js';
import { codewordOf } from '../../src/spectrum/search/isolation.js';
import { runHere } from '../../src/spectrum/search/jobs.js';
import { suffixesOf } from '../../src/spectrum/search/suffix.js';
import { treeOf } from '../../src/spectrum/search/tree.js';
import { WordSearch } from '../../src/spectrum/word-search.js';

const backend = await openBackend({ backend: 'cpu' });
afterAll(() => backend.close());

function exactWeightTable(code, upTo) {
  const wordSearch = new WordSearch(code, 1);
  return runHere(code, wordSearch.exactSearch(upTo).advance(wordSearch.empty, Infinity));
}

const weightsUpTo = (upTo) => range(upTo + 1).slice(1);
const countsIn = (weightTable, upTo) => weightsUpTo(upTo).map((weight) => weightTable.at(weight).count);
const weightOf = (word) => word.replaceAll('0', '').length;

test.each(['polar:32,10,crc=crc6', 'polar:64,12,crc=crc16', 'polar:64,11,crc=crc11,puncture=0-9'])(
  'with suffixes, the counts of %s equal brute force at every weight',
  (name) => {
    const code = namedCode(name);
    const counts = range(code.n + 1).fill(0);
    for (const message of range(2 ** code.k))
      counts[weightOf(encode(code, message.toString(2).padStart(code.k, '0')))]++;
    expect(suffixesOf(code).some(Boolean)).toBe(true);
    expect(countsIn(exactWeightTable(code, code.n), code.n)).toEqual(counts.slice(1));
  },
);

test.each([
  ['5g:128,64', 12],
  ['5g:150,80', 12],
  ['5g:100,40', 14],
  ['5g:400,100', 38],
  ['5g:512,256', 16],
  ['polar:128,40,crc=crc16', 20],
])('suffixes find the words of %s that the search finds bit by bit', (name, upTo) => {
  const code = namedCode(name);
  const prefixes = [{ bits: 0, u: new Uint32Array(code.length / 32) }];
  const plain = searchExactly(treeOf(code), {
    kind: 'exact',
    mostWeight: upTo,
    prefixes,
    mostSteps: Infinity,
    salt: 0,
  });
  const weightTable = exactWeightTable(code, upTo);
  expect(countsIn(weightTable, upTo)).toEqual([...plain.counts.slice(1)]);
  const { weight, samples } = weightTable.lightest;
  const word = codewordOf(code, samples[0].u).join('');
  expect(weightOf(word)).toBe(weight);
  expect(decode(code, word).decoded).toBe(true);
});

test('a CRC of 16 bits leaves the polar code of length 2048 no word below weight 24', () => {
  const weightTable = exactWeightTable(namedCode('polar:2048,1024,crc=crc16'), 24);
  expect(weightTable.lightest).toMatchObject({ weight: 24, count: 370, grain: 0 });
});

test('over 60 seeds, counts that follow a prediction are unbiased, and their intervals hold', () => {
  const code = namedCode('5g:128,64');
  const found = range(60).map((seed) => {
    const wordSearch = new WordSearch(code, 7000 + seed);
    return runHere(code, wordSearch.thinned(wordSearch.empty, 16, 2 ** 16)).at(16);
  });
  expect(found.every(({ grain }) => grain > 0)).toBe(true);
  expect(found.filter(({ low, high }) => low <= 1618 && 1618 <= high).length).toBeGreaterThanOrEqual(56);
  const mean = found.reduce((sum, { count }) => sum + count, 0) / 60;
  const standardError = Math.sqrt(found.reduce((sum, { count }) => sum + (count - mean) ** 2, 0) / 59 / 60);
  expect(Math.abs(mean - 1618)).toBeLessThan(4 * standardError);
});

// At ε = 0.1 the BLER is the union bound over the lightest weights, to within 0.1 %.
test.each([
  ['5g:128,64', 12, 6, 6.162e-12],
  ['5g:512,256', 16, 81, 8.1e-15],
])('the curve of %s is resolved in few trials, from an exact count', async (name, weight, count, bler) => {
  const [row] = await curve(name, { eps: 0.1, trials: 1e9, precision: 0.05, backend });
  expect(row).toMatchObject({ resolved: true, lightestWeight: weight, lightestCount: count, lightestExact: true });
  expect(row.trials).toBeLessThanOrEqual(2 ** 16);
  expect(row.low).toBeLessThanOrEqual(bler);
  expect(row.high).toBeGreaterThanOrEqual(bler);
});
