import { expect, test } from 'vitest';
import { analyze, curve, formatRows, namedCode, simulate, spectrum } from '../../src/index.js';
import { shortNames, wrapped } from '../../src/tables/layout.js';

const widthOf = (text) => Math.max(...text.split('\n').map((line) => line.length));
const named = (name, code = 'ldpc:48,24') => ({ ...namedCode(code), name });
const LONG = ['one', 'two'].map((end) => named(`/data/${'long_'.repeat(30)}${end}.alist`));
const SHORT = ['rm:32,16', 'ebch:32,16'];

test('the usual tables fit 80 columns, and those of long names and many columns 100', async () => {
  const eps = [0.05, 0.375];
  const tables = async (codes, more) => [
    await simulate(codes, { eps, trials: 2000, decoders: ['map', 'scl:8'], profile: true, ...more }),
    await curve(codes, { eps, trials: 2000 }),
    await curve(codes, { erasures: [8, 12], trials: 2000 }),
    await spectrum(codes, { upTo: 4 }),
    analyze(codes, { eps }),
  ];
  for (const rows of await tables(SHORT)) expect(widthOf(formatRows(rows))).toBeLessThanOrEqual(80);
  const widest = { decoders: ['map', 'bp:100'], ties: 'guess', bits: true };
  for (const rows of await tables(LONG, widest)) expect(widthOf(formatRows(rows))).toBeLessThanOrEqual(100);
});

test('what every row shares is said once, and an interval is given once', async () => {
  const text = formatRows(await curve('ebch:64,36', { eps: [0.1, 0.4], trials: 2000 }));
  expect(text.match(/ebch:64,36|map|2,000/g)).toEqual(['ebch:64,36', 'map', '2,000']);
  expect(text).toMatch(/^0\.1 +unresolved +\S+ +\S+$/m);
  const withoutErrors = formatRows(await simulate('rm:32,16', { eps: 0.01, trials: 2000 }));
  expect(withoutErrors.match(/1\.84e-3/g)).toHaveLength(1);
});

test.each([
  [
    ['a/b/H.alist', 'c/G.txt,as=generator'],
    ['H.alist', 'G.txt,as=generator'],
  ],
  [
    ['x/a/H.alist', 'x/b/H.alist'],
    ['a/H.alist', 'b/H.alist'],
  ],
  [
    ['PAC, rate 1/2', 'rm:8,4'],
    ['PAC, rate 1/2', 'rm:8,4'],
  ],
  [
    [`${'a'.repeat(20)}1${'z'.repeat(20)}`, `${'a'.repeat(20)}2${'z'.repeat(20)}`],
    ['aaaaa…zzzzzzzzzzz #1', 'aaaaa…zzzzzzzzzzz #2'],
  ],
])('%j are shortened to %j', (names, short) => expect(names.map(shortNames(names, 20))).toEqual(short));

test('wrapped text keeps its words', () => {
  const text = `name  ${'word '.repeat(40).trim()}`;
  expect(widthOf(wrapped(text, 6))).toBeLessThanOrEqual(80);
  expect(wrapped(text, 6).replaceAll('\n      ', ' ')).toBe(`${text}\n`);
});
