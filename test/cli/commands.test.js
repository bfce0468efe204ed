import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readRows } from '../../src/tables/read.js';
import { becsim, counts, json, jsonOf, launch, MAIN, scratchFolder, start, until } from '../support/cli.js';
import { FILES } from '../support/files.js';

const cwd = scratchFolder();
const read = (name) => readFileSync(join(cwd, name), 'utf8');

test('llvmpipe, SwiftShader and the CPU are found with no setting, and give the same rows', async () => {
  const command = 'simulate rm:32,16 drm:32,16 --eps 0.45 --decoder map,sc,scl:4 --trials 2000 --seed 3';
  const runs = [];
  const llvmpipe = (await json('devices')).auto === 'cpu' ? '--backend webgpu' : '--adapter llvmpipe';
  for (const flags of ['--backend cpu', llvmpipe, '--adapter swiftshader'])
    runs.push(await json(`${command} ${flags}`));
  expect(runs.map(([row]) => `${row.backend} ${row.device}`)).toEqual(
    [/^cpu/, /^webgpu llvmpipe.*software/, /^webgpu SwiftShader.*software/].map((name) => expect.stringMatching(name)),
  );
  for (const rows of runs) expect(counts(rows)).toEqual(counts(runs[0]));
  expect(await json('devices')).toMatchObject({
    adapters: expect.arrayContaining([expect.objectContaining({ api: 'opengles', software: true })]),
  });
});

test.each([
  ['simulate rm:128,60 --eps 0.4', /64, 99/],
  ['simulate rm:128,64 --eps 1.5', /from 0 to 1/],
  ['simulate rm:128,64 --eps 0.5:0.1:0.2', /start:step:stop/],
  ['simulate polar:100,50 --eps 0.4', /polar:128,64/],
  ['simulate polar:128,64,x=1 --eps 0.4', /design=/],
  ['simulate plar:128,64 --eps 0.4', /did you mean polar/],
  ['simulate rm:128,64', /--eps/],
  ['simulate rm:8,4 --eps 0.4 --trails 5', /--trials/],
  ['simulate rm:8,4 --eps 0.4 --time soon', /90s/],
  ['simulate rm:8,4 --eps 0.4 --adapter nothing', /llvmpipe/],
  ['simulate rm:8,4 rm:8,7 --eps 0.4 --format aff3ct', /one code/],
  ['simulate rm:8,4 --eps 0.4 --kind profile', /--profile/],
  ['code missing.alist', /no such file/],
  ['code .', /cannot be read/],
  ['code /dev/zero', /256 MiB/],
  ['decode rm:8,4 --word 0101', /expected n = 8/],
  ['encode rm:8,4 --message 10?1', /position 2/],
  ['simulat', /simulate/],
])('becsim %s gets one line and status 2', async (line, message) => {
  const { status, stdout, stderr } = await becsim(line, { cwd });
  expect({ status, stdout }).toEqual({ status: 2, stdout: '' });
  expect(stderr).toMatch(/^becsim: .*\n$/);
  expect(stderr).toMatch(message);
});

test.each(['SIGINT', 'SIGTERM', 'SIGHUP'])(
  'progress goes to standard error, and %s prints what there is',
  async (name) => {
    const run = launch('simulate rm:128,64 --eps 0.4,0.5 --trials 1e12 --threads 1 --format json');
    await until(() => /trials\/s, \d+ \w+ left/.test(run.stderr));
    run.child.kill(name);
    const { status, stdout } = await run.done;
    expect(status).toBe(130);
    expect(JSON.parse(stdout)).toMatchObject([{ eps: 0.4, stop: 'interrupted', bler: expect.closeTo(0.0507, 2) }]);
  },
);

test.each([
  ['', 0],
  [' --out piped', 141],
])('a closed pipe ends a run%s quietly', async (flag, status) => {
  const run = launch(`simulate rm:128,64 --eps 0.2:0.0001:0.5 --trials 1e6 --threads 1${flag}`, { cwd });
  await until(() => run.stdout);
  run.child.stdout.destroy();
  expect(await run.done).toMatchObject({ status, stderr: expect.not.stringMatching(/becsim:|pipe/) });
  if (flag) expect((await json('report piped', { cwd })).length).toBeLessThan(3001);
});

test('the CPU back end runs in 4 GB of addresses', async () => {
  for (const command of ['simulate rm:128,64 random:1024,512 --trials 3000', 'curve drm:256,93 --trials 3000']) {
    const line = `${command} --eps 0.45 --threads 2`;
    const script = `ulimit -v 4000000; exec "$0" "$1" ${line} --format json`;
    const limited = await jsonOf(start('sh', ['-c', script, process.execPath, MAIN]).done);
    expect(counts(limited)).toEqual(counts(await json(line)));
  }
});

test.each(['#1.alist', '=1+1\n.alist'])('the name %j stays text through CSV and plot', async (name) => {
  writeFileSync(join(cwd, name), FILES['h.alist']);
  const { stdout } = await becsim(['simulate', name, '--eps', '0.3', '--trials', '100', '--format', 'csv'], { cwd });
  expect(stdout.split('\n')[1]).toMatch(/^"(#|'=)/);
  for (const saved of [stdout, `${stdout.replace('"#1.alist"', '#1.alist')}# a remark, and more\n`]) {
    expect(readRows(saved, 'rows.csv')).toMatchObject([{ code: name, trials: 100 }]);
  }
});

test('a file says how it was read, and its words go through encode and decode', async () => {
  writeFileSync(join(cwd, 'my,code.alist'), FILES['h.alist']);
  const encoded = await becsim('encode my,code.alist,order=natural', { cwd, input: '\ufeff1011\r\n\r\n0 1 1 0\r\n' });
  expect(encoded.stderr).toMatch(/^my,code.alist: alist, parity checks, \(7,4\)(?!.*as=generator)/);
  const [first, second] = encoded.stdout.split('\n');
  const decoded = await becsim('decode my,code.alist,order=natural', {
    cwd,
    input: `??${first.slice(2)}\n???${second.slice(3)}\n1000000\n01\n`,
  });
  expect(decoded.stdout.split('\n')).toEqual([
    `decoded 1011 ${first}`,
    expect.stringMatching(`^ambiguous \\S+ \\?{3}${second.slice(3)}`),
    'inconsistent ???? ???????',
    '',
  ]);
  expect(decoded).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/standard input, line 4: .*expected n = 7/),
  });
  expect((await becsim('decode ebch:16,7 --word 10?00?????1??111 --trace')).stdout).toMatch(
    /inactivation, call it x3[^]*consolidation, x3 = 1[^]*message +1011001/,
  );
});

test('commands that give one object print it as JSON or CSV', async () => {
  expect(await json('code rm:8,4')).toMatchObject({ n: 8, k: 4, informationSet: [3, 5, 6, 7], distanceBound: 4 });
  expect((await becsim('code rm:8,4 --format csv')).stdout).toMatch(/^code,n,k,.*\n"rm:8,4",8,4,.*,3 5 6 7,0,0,4\n$/);
  expect((await becsim('encode rm:8,4 --format csv', { input: '0001\n1011' })).stdout).toBe(
    'codeword\n11111111\n10100101\n',
  );
});

test('plot draws saved output and results files as --plot does', async () => {
  const { stdout } = await becsim(
    'simulate rm:32,16 --eps 0.2,0.4 --trials 1000 --format csv --out run --plot direct.svg',
    { cwd },
  );
  writeFileSync(join(cwd, 'run.csv'), stdout);
  for (const source of ['run', 'run.csv']) {
    expect(await becsim(`plot ${source} --out again.svg`, { cwd })).toMatchObject({ status: 0, stdout: '' });
    expect(read('again.svg')).toBe(read('direct.svg'));
  }
});

test('spectrum prints what it has at Ctrl-C', async () => {
  const run = launch('spectrum pac:128,64 --up-to 30 --time 1h --format json');
  await until(() => /[1-9] of \d+ weights exact/.test(run.stderr));
  run.child.kill('SIGINT');
  const { status, stdout } = await run.done;
  expect(status).toBe(130);
  expect(JSON.parse(stdout)).toMatchObject([
    { weight: 16, count: 3120, exact: true },
    ...new Array(6).fill({}),
    { exact: false },
  ]);
});
