// Runs the built command line, as users do.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import type { SimulationRow } from '../src/index.js';

export const MAIN = fileURLToPath(new URL('../dist/cli/main.js', import.meta.url));

/** How long each rate is measured. */
export const SECONDS = 3;

export const FOLDER = mkdtempSync(join(tmpdir(), 'becsim-bench-'));
process.on('exit', () => rmSync(FOLDER, { recursive: true, force: true }));

const PRINT_PEAK = 'data:text/javascript,process.on("exit",()=>console.error("peak",process.resourceUsage().maxRSS))';

export interface Measured {
  row: SimulationRow;
  /** Trials a second, the whole process's time, and its peak resident memory. */
  rate: number;
  seconds: number;
  mebibytes: number;
}

interface Setting {
  variables?: Record<string, string>;
  inDeno?: boolean;
}

/** Runs a sweep of one point. */
export async function becsim(line: string, setting: Setting = {}): Promise<Measured> {
  const { output, seconds, mebibytes } = await runJson(line, setting);
  const [row] = output as SimulationRow[];
  return { row, rate: row.trials / row.seconds, seconds, mebibytes };
}

/** Runs any command. Every shader is compiled anew, as on a first run. */
export async function runJson(line: string, { variables, inDeno }: Setting = {}) {
  const began = performance.now();
  const env = { ...process.env, ...variables, MESA_SHADER_CACHE_DISABLE: 'true' };
  const [runtime, ...flags] = inDeno ? ['deno', 'run', '-A'] : [process.execPath, '--import', PRINT_PEAK];
  const child = spawn(runtime, [...flags, MAIN, ...line.split(' '), '--format', 'json'], { env, cwd: FOLDER });
  const [stdout, stderr, [status]] = await Promise.all([text(child.stdout), text(child.stderr), once(child, 'close')]);
  if (status !== 0) throw new Error(`becsim ${line} failed:\n${stderr}`);
  const mebibytes = Math.max(...[...stderr.matchAll(/^peak (\d+)/gm)].map(([, kibibytes]) => Number(kibibytes))) / 1024;
  return { output: JSON.parse(stdout) as unknown, seconds: (performance.now() - began) / 1000, mebibytes };
}

export const figure = (value: number, digits = 3): string =>
  Number(value.toPrecision(digits)).toLocaleString('en-US', { maximumFractionDigits: 6 });

/** Starts a Markdown table, and returns the function that prints a row. */
export function table(title: string, ...headings: string[]): (...cells: string[]) => void {
  const row = (...cells: string[]) => console.log(`| ${cells.join(' | ')} |`);
  console.log(`\n${title}\n`);
  row(...headings);
  row(...headings.map(() => '---'));
  return row;
}

/** Marks a figure that misses its floor or its limit, and makes the run fail. */
export function held(cell: string, isMet: boolean): string {
  if (!isMet) process.exitCode = 1;
  return isMet ? cell : `${cell} MISSED`;
}
