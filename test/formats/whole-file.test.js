// No part of a file is dropped, no weak sign changes a code, and no advice leads to another code.
import { readFileSync } from 'node:fs';
import { zipSync } from 'fflate';
import { expect, test } from 'vitest';
import { decodeText } from '../../src/text.js';
import { analyze, describeCode, InputError, namedCode, readCode } from '../../src/node/index.js';
import { fixture } from '../support/codes.js';
import { FILES, HAMMING, lines } from '../support/files.js';
import { enumerated } from '../support/rank.js';
import { npyFile } from '../support/writers.js';

const read = (name) => readCode(readFileSync(fixture(`inputs/${name.split(',')[0]}`)), name);

test.each([
  ['ldpcGen_12_7.alist', /despite "gen"/],
  ['size_then_checks.txt,header=yes', /lists of columns/],
  ['lifted_by_one_12_7.txt,z=1', /Z = 1/],
  ['H_blank_line.csv', /2 blocks/],
  ['H.tex', /dense/],
])('%s is the (12,7) code', (name, note) => {
  const { code, summary } = read(name);
  expect(code).toMatchObject({ n: 12, k: 7 });
  expect(enumerated(code)(0.2)).toBeCloseTo(0.2156, 4);
  expect(summary).toMatch(note);
});

test.each([
  ['H_puncture_line.txt,puncture=0-2', 9, 7, /3 punctured/],
  ['ext_hamming.txt', 8, 4, /if it is one mask/],
  ['H_symmetric.mtx', 15, 7, /Matrix Market/],
  ['H_with3d.npz,var=H', 30, 18, /not used: "other"/],
  ['H_with_data_format.npz', 30, 18, /not used: "format", "data"/],
  ['H_last_column_empty.csv', 6, 3, /last column is empty/],
])('%s is a (%d,%d) code', (name, n, k, summary) =>
  expect(read(name)).toMatchObject({ code: { n, k }, summary: expect.stringMatching(summary) }),
);

test('a Reed-Muller profile keeps its indices, and a table of channels gives their order', () => {
  const { code, summary } = read('rm_profile_mask.txt');
  expect(analyze(code, { eps: 0.3 })[0].expectedInactivations).toBeCloseTo(2.706, 3);
  expect(summary).toMatch(/add ,indices=bit-reversed/);
  expect(describeCode(read('channel_and_value.csv,k=16').code).informationSet.join(' ')).toBe(
    '11 13 14 15 19 21 22 23 24 25 26 27 28 29 30 31',
  );
});

test.each([
  ['H_puncture_line.txt', /line 3: "puncture/],
  ['subcode.json', /"dynamic_expressions" is not read/],
  ['mask_then_crc.txt', /line 3: "crc.*from line 2.*crc=0x13/],
  ['size_then_checks.txt', /header=yes .*header=no/],
  ['lifted_by_one_12_7.txt', /add ,z= with it/],
  ['H_numbered_rows.txt', /no format fits.*its number and its degree/],
  ['H_csc.json', /no format fits.*mmwrite/],
  ['H_v4.mat', /No format fits.*mmwrite/],
])('%s is refused', (name, message) => expect(() => read(name)).toThrow(message));

test.each([
  [`puncture: 4\n${FILES['h.alist']}`, /line 1: .*,puncture=/],
  [`unsent 0 5 6\n${FILES['h.txt']}`, /line 1: .*text and data/],
  [`crc 6\n${FILES['bits.txt']}`, /line 1: .*text and data/],
  [`H = ${JSON.stringify(HAMMING)} unsent 2`, /outside the brackets/],
  [JSON.stringify({ H: HAMMING, unsent: [0] }), /"unsent" is not read/],
  [JSON.stringify({ frozen: [0, 1, 2, 4], N: 8, crc: '0xb' }), /"crc" is not read/],
  [`{"H":${'['.repeat(1e5)}${']'.repeat(1e5)}}`, /nested at most 64 deep/],
])('numbers beside the code are refused (%#)', (text, message) => {
  expect(() => readCode(text)).toThrow(InputError);
  expect(() => readCode(text)).toThrow(message);
});

test.each([
  [`Hamming code 7 4 9\n${FILES['h.txt']}`, /line 1 is taken as a title/],
  [`Saved on Mar 5 12:30:21 2021\n${FILES['h.alist']}`, /line 1 is taken as a title/],
  [`Table 12\n${FILES['h.txt']}`, /line 1 is taken as a title/],
  [`# punctured: 2\n${FILES['h.txt']}`, /comment .* is not acted on/],
  [JSON.stringify({ H: HAMMING, girth: 6, FER: [1, 0] }), /not used: "girth", "FER"/],
  [
    `$\\mathbf{H} = \\left[\\begin{array}{cccc|ccc}\n${HAMMING.map((row) => row.join('&')).join('\\\\')}\\end{array}\\right]$`,
    /^dense, parity checks, \(7,4\)/,
  ],
])('numbers that cannot be part of the code get a note (%#)', (text, note) => {
  expect(readCode(text)).toMatchObject({ code: { n: 7, k: 4 }, summary: expect.stringMatching(note) });
});

test('a table of channels may have decimal commas', () => {
  const text = readFileSync(fixture('inputs/channel_and_value.csv'), 'utf8').replaceAll(',', ';').replaceAll('.', ',');
  expect(readCode(text, 'x,k=16').code.frozen).toEqual(read('channel_and_value.csv,k=16').code.frozen);
});

test('a symmetric array is given by its lower triangle', () => {
  const text = `%%MatrixMarket matrix array integer symmetric\n3 3\n${lines([[1], [1], [0], [0], [1], [1]])}`;
  expect(readCode(text).code.checks.rows).toEqual([
    [0, 1],
    [0, 2],
    [1, 2],
  ]);
});

test('the advice on a BCH code is a code of that size', () => {
  expect(() => namedCode('bch:28,18')).toThrow('try bch:31,21,shorten=0+1+3');
  expect(namedCode('bch:31,21,shorten=0+1+3')).toMatchObject({ n: 28, k: 18 });
});

test('an array that is too wide is refused before its entries are read', () => {
  // Had the entries been read, the 2 would be refused first.
  const wide = npyFile([new Array(9000).fill(0).with(0, 2), new Array(9000).fill(0)]);
  expect(() => readCode(zipSync({ 'H.npy': wide }))).toThrow(/row 1: its 9000 columns are too many/);
});

test('text that is not UTF-8 is read as Windows-1252', () => {
  expect(decodeText(Uint8Array.of(0x93, 0xe9, 0x94, 0x20, 0x96))).toBe('“é” –');
});
