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
  { decoder: 'bp', name: 'ldpc-576', eps: 0.42, floors: { cpu: 6.2, webgpu: 0.96 } },
  { decoder: 'bp', name: 'ira-3000', eps: 0.13, floors: { cpu: 6.5, webgpu: 0.56 } },
  { decoder: 'bp', name: 'regular-64800', eps: 0.42, floors: { cpu: 5, webgpu: 0.25 } },
  { decoder: 'bp', name: 'ira-64800', eps: 0.45, floors: { cpu: 4.7, webgpu: 0.14 } },
  { decoder: 'map', name: 'ldpc-576', eps: 0.44, floors: { cpu: 1.1, webgpu: 0.069 } },
  { decoder: 'map', name: 'ldpc-2048', eps: 0.14, floors: { cpu: 0.76, webgpu: 0.088 } },
  { decoder: 'map', name: 'ira-3000', eps: 0.19, floors: { cpu: 0.75, webgpu: 0.062 } },
  { decoder: 'map', name: 'regular-8190', eps: 0.47, floors: { cpu: 0.96, webgpu: 0.088 } },
  { command: 'curve', decoder: 'bp', name: 'ldpc-576', eps: 0.42, floors: { cpu: 0.33, webgpu: 0.036 } },
  { command: 'curve', decoder: 'bp', name: 'ira-3000', eps: 0.13, floors: { cpu: 0.28, webgpu: 0.03 } },
];

/** A batch takes llvmpipe up to two seconds, and the first few are small. */
const SECONDS_ON = { cpu: SECONDS, webgpu: 3 * SECONDS };

export async function sparse(backend: 'cpu' | 'webgpu'): Promise<void> {
  const print = table('Thousands of trials a second', 'job', 'peeling.c', backend, '× peeling.c', 'floor');
  writeLdpcCodes();
  for (const { command, decoder, name, eps, floors } of JOBS) {
    const baseline = peelingRate(`${name}.mtx`, decoder, eps, availableParallelism());
    const flags = `--decoder ${decoder} --eps ${eps} --time ${SECONDS_ON[backend]} --backend ${backend}`;
    // A curve is given a precision that it cannot reach.
    const { rate } = await becsim(`${command ? 'curve --precision 0.000001' : 'simulate'} ${name}.mtx ${flags}`);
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
