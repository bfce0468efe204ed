// The yardstick: systematic.c, compiled for this machine.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Code, exportCode } from '../src/index.js';
import { FOLDER, SECONDS } from './measure.js';

const SOURCE = fileURLToPath(new URL('systematic.c', import.meta.url));

/** Trials a second. */
export function baselineRate(code: Code, eps: number, threads: number): number {
  const program = join(FOLDER, 'systematic');
  const matrix = join(FOLDER, 'H.txt');
  const flags = ['-O3', '-march=native', '-pthread', `-DN=${code.n}`, `-DROWS=${code.n - code.k}`];
  execFileSync(process.env.CC ?? 'cc', [...flags, SOURCE, '-o', program]);
  writeFileSync(matrix, exportCode(code, 'dense'));
  for (let trials = 8 * threads; ;) {
    const printed = execFileSync(program, [matrix, eps, trials, threads].map(String), { encoding: 'utf8' });
    const { seconds, trialsPerSecond } = JSON.parse(printed) as { seconds: number; trialsPerSecond: number };
    if (seconds > SECONDS / 2) return trialsPerSecond;
    trials = Math.ceil(trials * Math.min(30, SECONDS / seconds));
  }
}
