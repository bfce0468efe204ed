// The kernels for sparse checks, against peeling.c.
import { availableParallelism } from 'node:os';
import { peelingRate } from './baseline.js';
import { writeLdpcCodes } from './ldpc.js';
import { becsim, figure, held, SECONDS, table } from './measure.js';

/** The floors are multiples of the rate of peeling.c. */
const JOBS = [
  { decoder: 'bp', name: 'ldpc-576', eps: 0.42, floors: { cpu: 4, webgpu: 0.7 } },
  { decoder: 'bp', name: 'ira-3000', eps: 0.13, floors: { cpu: 3.5, webgpu: 0.6 } },
  { decoder: 'bp', name: 'regular-64800', eps: 0.42, floors: { cpu: 3.5, webgpu: 0.4 } },
  { decoder: 'bp', name: 'ira-64800', eps: 0.45, floors: { cpu: 1.5, webgpu: 0.15 } },
  { decoder: 'map', name: 'ldpc-576', eps: 0.44, floors: { cpu: 1.2, webgpu: 0.15 } },
  { decoder: 'map', name: 'ldpc-2048', eps: 0.14, floors: { cpu: 0.7, webgpu: 0.1 } },
  { decoder: 'map', name: 'ira-3000', eps: 0.19, floors: { cpu: 0.7, webgpu: 0.1 } },
  { decoder: 'map', name: 'regular-8190', eps: 0.47, floors: { cpu: 0.7, webgpu: 0.1 } },
];

/** A batch takes llvmpipe up to two seconds, and the first few are small. */
const SECONDS_ON = { cpu: SECONDS, webgpu: 3 * SECONDS };

export async function sparse(backend: 'cpu' | 'webgpu'): Promise<void> {
  const print = table('Thousands of trials a second', 'job', 'peeling.c', backend, '× peeling.c', 'floor');
  writeLdpcCodes();
  for (const { decoder, name, eps, floors } of JOBS) {
    const baseline = peelingRate(`${name}.mtx`, decoder, eps, availableParallelism());
    const flags = `--decoder ${decoder} --eps ${eps} --time ${SECONDS_ON[backend]} --backend ${backend}`;
    const { rate } = await becsim(`simulate ${name}.mtx ${flags}`);
    const ratio = held(figure(rate / baseline, 2), rate / baseline >= floors[backend]);
    print(
      `\`${decoder}\` on ${name} at ${eps}`,
      figure(baseline / 1e3),
      figure(rate / 1e3),
      ratio,
      String(floors[backend]),
    );
  }
}
