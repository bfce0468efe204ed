// The kernels for sparse checks, against peeling.c.
import { availableParallelism } from 'node:os';
import { peelingRate } from './baseline.js';
import { writeLdpcCodes } from './ldpc.js';
import { becsim, figure, held, SECONDS, table } from './measure.js';

interface Job {
  command?: 'curve';
  decoder: string;
  name: string;
  eps: number;
  /** Multiples of the rate of peeling.c. For a curve that is still its rate on direct trials. */
  floors: { cpu: number; webgpu: number };
}

const JOBS: Job[] = [
  { decoder: 'bp', name: 'ldpc-576', eps: 0.42, floors: { cpu: 4, webgpu: 0.7 } },
  { decoder: 'bp', name: 'ira-3000', eps: 0.13, floors: { cpu: 3.5, webgpu: 0.6 } },
  { decoder: 'bp', name: 'regular-64800', eps: 0.42, floors: { cpu: 3.5, webgpu: 0.4 } },
  { decoder: 'bp', name: 'ira-64800', eps: 0.45, floors: { cpu: 1.5, webgpu: 0.15 } },
  { decoder: 'map', name: 'ldpc-576', eps: 0.44, floors: { cpu: 1.2, webgpu: 0.15 } },
  { decoder: 'map', name: 'ldpc-2048', eps: 0.14, floors: { cpu: 0.7, webgpu: 0.1 } },
  { decoder: 'map', name: 'ira-3000', eps: 0.19, floors: { cpu: 0.7, webgpu: 0.1 } },
  { decoder: 'map', name: 'regular-8190', eps: 0.47, floors: { cpu: 0.7, webgpu: 0.1 } },
  { command: 'curve', decoder: 'bp', name: 'ldpc-576', eps: 0.42, floors: { cpu: 0.33, webgpu: 0.036 } },
  { command: 'curve', decoder: 'bp', name: 'ira-3000', eps: 0.13, floors: { cpu: 0.28, webgpu: 0.03 } },
];

/** A batch takes llvmpipe up to two seconds, and the first few are small. */
const SECONDS_ON = { cpu: SECONDS, webgpu: 3 * SECONDS };

/** A curve's time includes a first search. A run this many times as long as the others keeps that below a tenth of it. */
const CURVE_LENGTH = 3;

export async function sparse(backend: 'cpu' | 'webgpu'): Promise<void> {
  const print = table('Thousands of trials a second', 'job', 'peeling.c', backend, '× peeling.c', 'floor');
  writeLdpcCodes();
  for (const { command, decoder, name, eps, floors } of JOBS) {
    const baseline = peelingRate(`${name}.mtx`, decoder, eps, availableParallelism());
    // Under a limit on time, a curve ends at its precision, or else spends the time on searches. So it gets trials.
    const trials = Math.ceil(CURVE_LENGTH * SECONDS_ON[backend] * floors[backend] * baseline);
    const run = command ? `curve --trials ${trials}` : `simulate --time ${SECONDS_ON[backend]}`;
    const { rate } = await becsim(`${run} ${name}.mtx --decoder ${decoder} --eps ${eps} --backend ${backend}`);
    const ratio = held(figure(rate / baseline, 2), rate / baseline >= floors[backend]);
    print(
      `${command ? 'a curve of ' : ''}\`${decoder}\` on ${name} at ${eps}`,
      figure(baseline / 1e3),
      figure(rate / 1e3),
      ratio,
      String(floors[backend]),
    );
  }
}

/** A longer code outgrows the caches, which may make a position take this many times as long. */
const MOST_SLOWDOWN = 2;
const MOST_MEBIBYTES = 1024;

/** BP's time and memory against n, at a fixed distance from the threshold of 0.429. */
export async function sparseLengths(backends: string[]): Promise<void> {
  const print = table('`bp` on (3,6) codes at 0.4', 'n', 'back end', 'ns a trial and position', 'MiB');
  writeLdpcCodes();
  for (const backend of backends) {
    const times: number[] = [];
    for (const n of [8190, 64_800, 131_072]) {
      const flags = `--decoder bp --eps 0.4 --time ${SECONDS} --backend ${backend}`;
      const { rate, mebibytes } = await becsim(`simulate regular-${n}.mtx ${flags}`);
      const time = 1e9 / rate / n;
      times.push(time);
      const cells = [
        held(figure(time, 2), time <= MOST_SLOWDOWN * times[0]),
        held(figure(mebibytes), mebibytes <= MOST_MEBIBYTES),
      ];
      print(figure(n, 6), backend, ...cells);
    }
  }
}
