// The results file under the rule of Windows that a file which is opened for appending cannot be truncated.
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { report, simulate } from '../../src/node/index.js';
import { scratchFolder } from '../support/cli.js';

vi.mock('node:fs', async (original) => {
  const fs = await original();
  const isAppending = new Map();
  function openSync(path, flags, ...rest) {
    const file = fs.openSync(path, flags, ...rest);
    isAppending.set(file, typeof flags === 'string' ? flags.includes('a') : Boolean(flags & fs.constants.O_APPEND));
    return file;
  }
  function ftruncateSync(file, size) {
    if (isAppending.get(file)) throw Object.assign(new Error('EPERM'), { code: 'EPERM', syscall: 'ftruncate' });
    fs.ftruncateSync(file, size);
  }
  return { ...fs, openSync, ftruncateSync };
});

const cwd = scratchFolder();

test('a torn file is resumed', async () => {
  const out = join(cwd, 'torn.jsonl');
  const options = { eps: 0.4, backend: 'cpu', threads: 1 };
  await simulate('rm:32,16', { ...options, trials: 1000, out });
  appendFileSync(out, '{"type":"range","task":"0123');
  await simulate('rm:32,16', { ...options, trials: 3000, out });
  expect(report(out)[0].errors).toBe((await simulate('rm:32,16', { ...options, trials: 3000 }))[0].errors);
});
