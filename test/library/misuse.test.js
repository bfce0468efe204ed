// The exported functions, called wrongly from plain JavaScript.
import { afterAll, expect, test } from 'vitest';
import * as portable from '../../src/index.js';
import * as node from '../../src/node/index.js';
import { counts } from '../support/cli.js';

const { describeCode, encode, decode, exportCode, InputError, namedCode, openBackend, simulate } = node;
const backend = await openBackend({ backend: 'cpu', threads: 1 });
afterAll(() => backend.close());

const CODE = namedCode('rm:8,4');
const [ROW] = await simulate(CODE, { eps: 0.3, trials: 10, backend });
const attempt = async (library, name, args) => library[name](...args);

const MISUSES = [
  ['simulate', [CODE, { eps: 0.3, decoder: 'sc' }], /did you mean decoders, which is a list/],
  ['simulate', [CODE, { eps: 0.3, time: 5 }], /did you mean seconds/],
  ['simulate', [CODE, { eps: 0.3, min_bler: 1e-5 }], /did you mean minBler/],
  ['simulate', [CODE, { eps: 0.3, decoders: 'sc' }], /list of names/],
  ['simulate', [CODE, { eps: 0.3, profile: 'no' }], /true or false/],
  ['simulate', [CODE, { eps: 0.3, signal: new AbortController() }], /signal of an AbortController/],
  ['simulate', [CODE, { eps: 0.3, backend: Promise.resolve() }], /await/],
  ['simulate', [CODE, { eps: 0.3, shard: '0/3', trials: 9 }], /index: 0/],
  ['simulate', [CODE, 0.3], /\{ eps: 0.3 \}/],
  ['curve', [CODE, { eps: 0.3, trails: 5 }], /did you mean trials/],
  ['spectrum', [CODE, { upto: 5 }], /upTo/],
  ['design', [8, 4, { eps: 0.3 }], /list size/],
  ['design', [8, 4, { eps: [0.3, 0.4], list: 2 }], /one probability/],
  ['analyze', [CODE, { eps: '0.3' }], /probability/],
  ['openBackend', ['webgpu'], /\{ backend: "webgpu" \}/],
  ['decode', [CODE, [0, 1]], /word must be text/],
  ['decode', [CODE, '00000000', { trac: false }], /trace/],
  ['encode', [{ ...CODE, k: 8 }, '0'], /contradicts itself: "k"/],
  ['describeCode', [{ ...CODE, sent: [0, 0, 1, 2, 3, 4, 5, 6] }], /come twice/],
  ['describeCode', [{ code: CODE, summary: '' }], /field code/],
  ['describeCode', [JSON.parse(JSON.stringify(CODE))], /Map/],
  ['formatRows', [ROW], /list of rows/],
  ['plot', [[{ ...ROW, bler: '0.1' }]], /its bler/],
  ['plot', [[ROW], { minbler: 1e-3 }], /minBler/],
];

test.each(MISUSES)('%s says what was meant (%#)', async (name, args, message) => {
  for (const library of [portable, node]) {
    const error = await attempt(library, name, args).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(InputError);
    expect(error.message).toMatch(message);
  }
});

test.each([portable, node])("a program's own keys get a note, and change nothing (%#)", async (library) => {
  const notes = [];
  const plain = { eps: 0.3, trials: 100, errors: 500, precision: 0.5, backend: 'cpu', threads: 1 };
  const own = { name: 'run', steps: 3, seeds: [1, 2], bits: 128, lists: [2, 4], time: 1.7e12, workers: 4 };
  const options = { ...plain, ...own, onNote: (note) => notes.push(note) };
  for (const name of ['simulate', 'curve', 'analyze'])
    expect(counts(await library[name](CODE, options))).toEqual(counts(await library[name](CODE, plain)));
  await (await library.openBackend(options)).close();
  expect(notes).toContain('curve makes no use of "errors"');
  expect(notes).toContain('simulate makes no use of "workers": the option for that is threads');
});

test('no argument or option of any type gets another error', async () => {
  const calls = {
    simulate: [CODE, { eps: 0.3, trials: 8, decoders: ['sc'], ties: 'fail', shard: { index: 0, count: 1 }, backend }],
    curve: [CODE, { eps: 0.3, trials: 8, codeword: true, onRow() {}, onNote() {}, seed: 1, backend }],
    spectrum: [CODE, { upTo: 4, backend }],
    analyze: [CODE, { eps: 0.3 }],
    namedCode: ['rm:8,4'],
    loadCode: ['rm:8,4'],
    readCode: ['1 1 0\n0 1 1\n', 'H.txt'],
    describeCode: [{ ...CODE }],
    exportCode: [CODE, 'alist'],
    encode: [CODE, '1011'],
    decode: [CODE, '00000000', { trace: true }],
    formatRows: [[ROW], 'table'],
    plot: [[ROW], { kind: 'bler', title: 'a', width: 400, theme: 'dark' }],
    report: ['no such file', { eps: 0.3 }],
  };
  const strays = [null, true, 2.5, 2n, 'text', [], [null], {}, () => 1, new Map(), Promise.resolve()];
  for (const [name, args] of Object.entries(calls)) {
    const variants = args.flatMap((arg, i) => {
      const fields = arg.constructor === Object ? Object.keys(arg) : [];
      const changed = [
        undefined,
        ...strays,
        ...fields.flatMap((field) => strays.map((stray) => ({ ...arg, [field]: stray }))),
      ];
      return changed.map((value) => args.with(i, value));
    });
    for (const variant of variants)
      await attempt(node, name, variant).catch((error) =>
        expect(error, `${name}: ${error.stack}`).toBeInstanceOf(InputError),
      );
  }
});

test('functions that take a code take its name', () => {
  expect(describeCode('rm:8,4')).toEqual(describeCode(CODE));
  expect(exportCode('rm:8,4', 'spec')).toBe(exportCode(CODE, 'spec'));
  expect(decode('rm:8,4', encode('rm:8,4', '1011')).message).toBe('1011');
});

test("a code that was changed gets its own counts, and not the old one's distance", async () => {
  const code = namedCode('ebch:32,16');
  const run = async (given) => counts(await simulate(given, { eps: 0.4, trials: 2000, backend }));
  const before = await run(code);
  code.frozen.delete(0);
  code.frozen.set(31, []);
  const after = await run(code);
  expect(after).not.toEqual(before);
  expect(after).toEqual(await run({ ...structuredClone(code), distanceBound: 1 }));
  expect(describeCode(code).distanceBound).toBe(1);
  expect(describeCode({ ...namedCode('ebch:128,64'), name: 'mine' })).toMatchObject({
    code: 'mine',
    distanceBound: 22,
  });
});
