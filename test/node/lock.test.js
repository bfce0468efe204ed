import { mkdirSync, readdirSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { lockFile } from '../../src/node/lock.js';
import { ROOT, scratchFolder, start, until } from '../support/cli.js';

const scratch = scratchFolder();

function newFolder(name) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  return { folder, path: join(folder, 'run.jsonl') };
}

test('a file has one holder at a time, and nothing is left behind', async () => {
  const { folder, path } = newFolder('turns');
  const unlock = await lockFile(path);
  await expect(lockFile(path)).rejects.toThrow(`being written by process ${process.pid}`);
  const unlockOther = await lockFile(`${path}.copy`);
  unlockOther();
  unlock();
  const unlockAgain = await lockFile(path);
  unlockAgain();
  expect(readdirSync(folder)).toEqual([]);
});

test('the lock of a killed process is free at once', async () => {
  const { path } = newFolder('killed');
  const script = `
    const { lockFile } = await import(${JSON.stringify(join(ROOT, 'dist/node/lock.js'))});
    await lockFile(${JSON.stringify(path)});
    console.log('held');
    setInterval(() => {}, 1000);`;
  const holder = start(process.execPath, ['--input-type=module', '-e', script]);
  await until(() => holder.stdout.includes('held'));
  await expect(lockFile(path)).rejects.toThrow(`process ${holder.child.pid}`);
  holder.child.kill('SIGKILL');
  await holder.done;
  await expect(lockFile(path)).resolves.toBeTypeOf('function');
});

test("another machine's lock holds while it is kept fresh, and no longer", async () => {
  const { path } = newFolder('elsewhere');
  const mark = `${path}.lock.other-machine.7.1.0`;
  writeFileSync(mark, '');
  const tomorrow = new Date(Date.now() + 86_400_000);
  utimesSync(mark, tomorrow, tomorrow);
  await expect(lockFile(path)).rejects.toThrow('process 7 on other-machine');
  utimesSync(mark, new Date(0), new Date(0));
  await expect(lockFile(path)).resolves.toBeTypeOf('function');
});

test('off Linux, the lock of a process whose number is in use again goes stale, and the message names it', async () => {
  const { path } = newFolder('reused');
  const platform = vi.spyOn(process, 'platform', 'get').mockReturnValue('darwin');
  const mark = `${path}.lock.${hostname().replace(/[^\w-]/g, '_')}.${process.ppid}.0.0`;
  writeFileSync(mark, '');
  await expect(lockFile(path)).rejects.toThrow(mark);
  utimesSync(mark, new Date(0), new Date(0));
  await expect(lockFile(path)).resolves.toBeTypeOf('function');
  platform.mockRestore();
});
