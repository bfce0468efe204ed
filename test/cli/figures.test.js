// Figures for a paper: labels, bounds and TeX.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { chartOf } from '../../src/plot/charts/index.js';
import { explained } from '../../src/plot/legend.js';
import { analyze, describeCode, exportCode, loadCode, namedCode } from '../../src/node/index.js';
import { becsim, json, jsonOf, scratchFolder } from '../support/cli.js';

const cwd = scratchFolder();
const read = (name) => readFileSync(join(cwd, name), 'utf8');
const QUICK = '--eps 0.3,0.4 --trials 2000';

test.each([
  ['pac:32,16,label=Mine', 'Mine', 'pac:32,16'],
  ['pac:32,16,label=(32,16) PAC, L=4, rate 1/2', '(32,16) PAC, L=4, rate 1/2', 'pac:32,16'],
  ['pac:32,16,label=a, b,conv=7', 'a, b', 'pac:32,16,conv=7'],
  ['pac:32,16,conv=7, Label = x:1,2', 'x:1,2', 'pac:32,16,conv=7'],
])('%s has its label, and is otherwise the same code', (name, label, plain) => {
  expect(loadCode(name)).toEqual({ ...namedCode(plain), name: label });
});

test('a file takes a label, which is no evidence of what its matrix is', () => {
  const path = join(cwd, 'code.txt');
  writeFileSync(path, exportCode('ebch:16,5', 'dense'));
  expect(describeCode(`${path},label=generator G/H: mine`)).toMatchObject({ code: 'generator G/H: mine', k: 5 });
});

test.each([
  [['pac:32,16,label=a, conv=7'], /could be a key or a part of the label/],
  [['pac:32,16,label=a,cnov=7'], /no key "cnov"/],
  [['pac:32,16,label='], /needs some text/],
  [['pac:32,16,label=a,label=b'], /given twice/],
  [['pac:32,16,label=a', 'rm:32,16,label=a'], /two codes are called a/],
])('%s is refused', (names, message) => {
  expect(() => analyze(names, { eps: 0.3 })).toThrow(message);
});

test('colour is for the code and dashes for the decoder, and each has one entry', async () => {
  const rows = await json(`simulate pac:32,16 rm:32,16,label=Mine --decoder map,sc,scl:4 ${QUICK}`);
  const { series, legend } = explained(chartOf(rows, { bounds: false }));
  expect(series.map(({ look, dash }) => `${look}${dash}`)).toEqual(['00', '01', '02', '10', '11', '12']);
  expect(legend.map(({ label }) => label)).toEqual(series.map(({ label }) => label));
});

test('--no-bounds leaves the bounds out', async () => {
  await json(`simulate rm:32,16 ${QUICK} --plot with.svg`, { cwd });
  await json(`simulate rm:32,16 ${QUICK} --plot without.svg --no-bounds`, { cwd });
  expect(read('with.svg')).toContain('Singleton');
  expect(read('without.svg')).not.toMatch(/Singleton|Berlekamp/);
});

test('a TeX figure holds its data, keeps a label as text, and never replaces a paper', async () => {
  const flags = `${QUICK} --plot bler.tex --format json`.split(' ');
  const rows = await jsonOf(becsim(['simulate', 'rm:32,16,label=50% \\input{x} a_b & $', ...flags], { cwd }));
  expect(read('bler.tex')).toMatch(/\\begin\{tikzpicture\}[^]*\\end\{tikzpicture\}/);
  expect(read('bler.tex')).toContain(`(0.4,${rows[1].bler})`);
  expect(read('bler.tex')).not.toMatch(/50%|\\input\{x|a_b| & /);

  writeFileSync(join(cwd, 'paper.tex'), '\\documentclass{article}');
  expect(await becsim(`simulate rm:32,16 ${QUICK} --plot paper.tex`, { cwd })).toMatchObject({ status: 2, stdout: '' });
  expect(read('paper.tex')).toBe('\\documentclass{article}');
  expect(await becsim(`simulate rm:32,16 ${QUICK} --plot bler.tex`, { cwd })).toMatchObject({ status: 0 });
});

test('--kind lists has a point for each list, and a level for MAP', async () => {
  const rows = await json('simulate pac:32,16 --eps 0.3 --trials 1e4 --decoder map,scl:all');
  const [curve, level] = chartOf(rows, { kind: 'lists' }).series;
  expect(level.data.map(({ y }) => y)).toEqual([rows[0].bler, rows[0].bler]);
  expect(curve.data.map(({ x, y }) => [`scl:${2 ** x}`, y])).toEqual(
    rows.slice(1).map((row) => [row.decoder, row.bler]),
  );
  expect((await becsim('simulate pac:32,16 --eps 0.3 --kind lists --plot l.svg', { cwd })).stderr).toMatch(/scl:all/);
});

test('decode --trace gives the constraint of a dynamic frozen bit', async () => {
  const { stdout } = await becsim('decode ebch:16,7 --word 10?00?????1??111 --trace');
  expect(stdout).toContain('u10 is frozen to 1 (u10 = u3 + u5)');
});
