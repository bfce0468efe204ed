// One writer to a file. Each process leaves a mark of its own beside the file and then looks for those of others, so
// of two that start together at least one sees the other, and a stale mark can be removed without a race.
import { readdirSync, readFileSync, rmSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { hostname } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { InputError, printable } from '../errors.js';

/** Where a process cannot be told from a later one with its number, it is dead once its mark is this old. */
const STALE_MS = 30_000;

/** Two that see each other both step back. A few random waits let one of them through. */
const MOST_ATTEMPTS = 4;
const MOST_WAIT_MS = 100;

const HOST = hostname().replace(/[^\w-]/g, '_');

/** When a live process started, which tells it from a later one with its number. '0' where the system does not say. */
function birthOf(pid: number): string | undefined {
  try {
    if (process.platform !== 'linux') return process.kill(pid, 0) && '0';
    const status = readFileSync(`/proc/${pid}/stat`, 'utf8');
    const fields = status.slice(status.lastIndexOf(')') + 2).split(' ');
    // proc(5) numbers the state 3 and the start time 22, and these fields begin at 3.
    const isZombie = fields[0] === 'Z';
    return isZombie ? undefined : fields[22 - 3];
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM' ? '0' : undefined;
  }
}

let locksTaken = 0;

/** Returns the function that gives the lock up. `path` must be the file's real path. */
export async function lockFile(path: string): Promise<() => void> {
  const folder = dirname(path);
  const prefix = `${basename(path)}.lock.`;
  const own = `${path}.lock.${HOST}.${process.pid}.${birthOf(process.pid) ?? 0}.${locksTaken}`;
  locksTaken++;

  function liveOwner(entry: string): string | undefined {
    const mark = join(folder, entry);
    const [, host, pid, birth] = /^([\w-]+)\.(\d+)\.(\d+)\.\d+$/.exec(entry.slice(prefix.length)) ?? [];
    if (!entry.startsWith(prefix) || !host || mark === own) return undefined;
    const age = Date.now() - (statSync(mark, { throwIfNoEntry: false })?.mtimeMs ?? 0);
    const hasEnded = host === HOST && birthOf(Number(pid)) !== birth;
    const isSurelyIt = host === HOST && birth !== '0';
    if (!hasEnded && (isSurelyIt || age < STALE_MS))
      return `process ${pid} on ${host}, whose lock is ${printable(mark)}`;
    rmSync(mark, { force: true });
    return undefined;
  }

  for (let attempt = 1; ; attempt++) {
    writeFileSync(own, '');
    const owner = readdirSync(folder).map(liveOwner).find(Boolean);
    if (!owner) break;
    rmSync(own);
    if (attempt === MOST_ATTEMPTS)
      throw new InputError(
        `${printable(path)} is being written by ${owner}: wait for it, or write to another file and merge them. If that process is gone, remove its lock`,
      );
    await sleep(MOST_WAIT_MS * Math.random());
  }
  const heartbeat = setInterval(() => {
    try {
      utimesSync(own, new Date(), new Date());
    } catch {
      // The writer also checks, before each line, that nobody else has changed the file.
    }
  }, STALE_MS / 6).unref();
  return () => {
    clearInterval(heartbeat);
    rmSync(own, { force: true });
  };
}
