// What `--bits` costs: the time of a trial with it, over that without.
import { join } from 'node:path';
import { loadCode, namedCode, openBackend, simulate, type SimulateOptions } from '../src/node/index.js';
import { writeLdpcCodes } from './ldpc.js';
import { figure, FOLDER, held, table } from './measure.js';

/** Each with an ε at which the BLER is just below 1e-3, and one at which about half of the trials fail. */
const JOBS = [
  { code: 'rm:128,64', decoder: 'map', eps: { low: 0.31, half: 0.476 } },
  { code: 'ebch:128,64', decoder: 'map', eps: { low: 0.349, half: 0.492 } },
  { code: 'drm:512,256', decoder: 'map', eps: { low: 0.425, half: 0.498 } },
  { code: 'polar:1024,512,crc=crc11', decoder: 'map', eps: { low: 0.43, half: 0.491 } },
  { code: 'ldpc-576.mtx', decoder: 'bp', eps: { low: 0.2, half: 0.44 } },
  { code: 'ldpc-576.mtx', decoder: 'map', eps: { low: 0.2, half: 0.48 } },
];

const LIMITS = { low: 1.1, half: 3 };

/** The machine's speed drifts by more than a tenth. So short runs with and without take turns, and the median counts. */
const ROUNDS = { cpu: { count: 9, seconds: 0.3 }, webgpu: { count: 3, seconds: 2 } };

/** llvmpipe compiles its quickest kernels only for a run that has this long to go, and takes a while to settle on them. */
const WARM_UP = { plannedSeconds: 60, cpu: 0.3, webgpu: 4 };

export async function bits(name: 'cpu' | 'webgpu'): Promise<void> {
  const print = table(`The cost of --bits on ${name}`, 'job', 'BLER', '× time', 'BLER', '× time');
  writeLdpcCodes();
  const backend = await openBackend({ backend: name });
  for (const job of JOBS) {
    const code = job.code.endsWith('.mtx') ? loadCode(join(FOLDER, job.code)) : namedCode(job.code);
    const cells: string[] = [];
    for (const point of ['low', 'half'] as const) {
      const run = async (options: Partial<SimulateOptions>) =>
        (await simulate(code, { backend, decoders: [job.decoder], eps: job.eps[point], ...options }))[0];
      const warm = new AbortController();
      const { bler } = await run({
        bits: true,
        seconds: WARM_UP.plannedSeconds,
        signal: warm.signal,
        onProgress: ({ rows }) => rows[0].seconds > WARM_UP[name] && warm.abort(),
      });
      const { count, seconds } = ROUNDS[name];
      const { trials } = await run({ seconds });
      const costs: number[] = [];
      while (costs.length < count)
        costs.push((await run({ trials, bits: true })).seconds / (await run({ trials })).seconds);
      const cost = costs.sort((a, b) => a - b)[Math.floor(count / 2)];
      cells.push(bler.toPrecision(2), held(figure(cost), cost <= LIMITS[point]));
    }
    print(`\`${job.decoder}\` on ${job.code}`, ...cells);
  }
  await backend.close();
}
