import { readFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { makeCode, puncture } from '../../src/codes/code.js';
import { fromParityChecks } from '../../src/codes/matrix.js';
import { fromSupport, range } from '../../src/gf2/bits.js';
import { loadCode } from '../../src/node/files.js';
import { xoshiro } from '../../src/random/generators.js';

export const fixture = (name) => fileURLToPath(new URL(`../fixtures/${name}`, import.meta.url));

/** Worked out by plain linear algebra, apart from this package. */
export const EXPECTED = JSON.parse(readFileSync(fixture('reference/expected.json'), 'utf8'));
export const PATTERNS = JSON.parse(readFileSync(fixture('reference/patterns.json'), 'utf8'));
export const referenceCode = (name) => loadCode(name.endsWith('.spec') ? fixture(`reference/${name}`) : name);

/** The code with a pattern's erasures punctured, so that a trial at ε = 0 meets exactly that pattern. */
export const withPattern = ({ code, erased }) =>
  puncture(
    referenceCode(code),
    range(erased.length).filter((j) => erased[j] === '1'),
  );

export function seeded(seed) {
  const next = xoshiro([seed, 0x9e3779b9, 0x243f6a88, 0xb7e15162]);
  range(16).forEach(next);
  return () => next() / 2 ** 32;
}

export const randomBits = (count, random) =>
  range(count)
    .map(() => Number(random() < 0.5))
    .join('');

/** Information bits lean to the end, as in a real code. A third of the frozen bits are static. */
export function randomCode(length, k, seed) {
  const random = seeded(seed);
  const scores = range(length).map((i) => i / length + random());
  const information = range(length)
    .sort((a, b) => scores[b] - scores[a])
    .slice(0, k)
    .sort((a, b) => a - b);
  const sourcesOf = (i) => (random() < 1 / 3 ? [] : information.filter((source) => source < i && random() < 0.5));
  const frozen = new Map(
    range(length)
      .filter((i) => !information.includes(i))
      .map((i) => [i, sourcesOf(i)]),
  );
  return makeCode({ name: `random ${length},${k}`, length, frozen });
}

export const randomRows = (columns, rows, random) =>
  range(rows).map(() => [...randomBits(columns, random)].map(Number));

export const matrixOf = (rows, columns = rows[0].length) => ({
  columns,
  rows: rows.map((row) =>
    fromSupport(
      columns,
      range(columns).filter((j) => row[j]),
    ),
  ),
});

export const matrixCode = (columns, rows, seed, ...rest) =>
  fromParityChecks(matrixOf(randomRows(columns, rows, seeded(seed)), columns), ...rest);
