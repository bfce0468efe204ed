// What a queue costs. It needs redis-server on the PATH, and starts its own on loopback.
import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Redis } from 'ioredis';
import { queueBackend } from '../src/cluster/coordinator.js';
import { namedCode } from '../src/index.js';
import type { Task } from '../src/trials/kinds/index.js';
import { becsim, figure, FOLDER, held, MAIN, table } from './measure.js';

const JOBS = 2000;

/** The processor time that one job takes in the coordinator and in Redis, in milliseconds. */
async function costOfJob(url: string, task: Task, count: number): Promise<number[]> {
  const backend = await queueBackend(url, () => undefined);
  const redis = new Redis(url);
  async function used(): Promise<number[]> {
    const { user, system } = process.cpuUsage();
    const seconds = [...(await redis.info('cpu')).matchAll(/^used_cpu_(?:sys|user):([\d.]+)/gm)];
    return [(user + system) / 1000, seconds.reduce((sum, [, value]) => sum + 1000 * Number(value), 0)];
  }
  await backend.prepare(task);
  const before = await used();
  let next = 0;
  const callers = Array.from({ length: 6 }, async () => {
    while (next < JOBS) {
      const start = count * next;
      next++;
      await backend.run(task, { start, count });
    }
  });
  await Promise.all(callers);
  const after = await used();
  redis.disconnect();
  await backend.close();
  return after.map((time, i) => (time - before[i]) / JOBS);
}

export async function queue(): Promise<void> {
  const probe = createServer().listen(0, '127.0.0.1');
  await once(probe, 'listening');
  const { port } = probe.address() as AddressInfo;
  await once(probe.close(), 'close');
  const url = `redis://127.0.0.1:${port}`;
  const children: ChildProcess[] = [];
  async function launch(command: string, args: string[]): Promise<void> {
    children.push(spawn(command, args, { stdio: 'ignore', cwd: FOLDER }));
    await once(children[children.length - 1], 'spawn');
    await sleep(1500);
  }
  try {
    await launch('redis-server', ['--bind', '127.0.0.1', '--port', String(port), '--save', '']);
    for (let i = 0; i < 2; i++) await launch(process.execPath, [MAIN, 'worker', '--queue', url, '--threads', '1']);
    const command = 'simulate rm:128,64 --eps 0.35 --trials 4e8';
    const share = (await becsim(`${command} --queue ${url}`)).rate / (await becsim(`${command} --threads 2`)).rate;
    const print = table('The queue', 'measure', 'value');
    print(
      'two one-thread workers, against a local run on two threads',
      held(`${(100 * share).toFixed(0)} %`, share >= 0.85),
    );
    const code = namedCode('rm:128,64');
    const tasks: Task[] = [
      { kind: 'direct', code, seed: 1, eps: 0.35, depth: 'decode' },
      { kind: 'survivor', code, seed: 1 },
    ];
    for (const task of tasks) {
      const [coordinator, redis] = (await costOfJob(url, task, 8192)).map((cost) => figure(cost));
      print(
        `processor time for a job of \`${task.kind === 'direct' ? 'simulate' : 'curve'}\``,
        `${coordinator} ms in the coordinator, ${redis} ms in Redis`,
      );
    }
  } finally {
    for (const child of children) child.kill('SIGKILL');
  }
}
