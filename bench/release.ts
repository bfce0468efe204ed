// This build against an earlier release, which is built from the repository's history. The two take turns.
import { execFileSync } from 'node:child_process';
import { mkdirSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { becsim, figure, FOLDER, held, MAIN, SECONDS, table } from './measure.js';

/** The last release whose pass walked the whole tree. */
const RELEASE = 'fd0dcd8';

const ROOT = fileURLToPath(new URL('..', import.meta.url));

/** Each back end's turns, and their seconds. llvmpipe needs a long one to pay for its fastest kernels. */
const TURNS: Record<string, { turns: number; seconds: number }> = {
  cpu: { turns: 3, seconds: SECONDS },
  webgpu: { turns: 1, seconds: 30 },
};

const JOBS: { code: string; eps: number; floors: Record<string, number> }[] = [
  { code: 'polar:1024,512,crc=crc11', eps: 0.42, floors: { cpu: 0.98, webgpu: 1.18 } },
  { code: 'pac:1024,512', eps: 0.36, floors: { cpu: 1.47, webgpu: 1.1 } },
  { code: 'polar:4096,2048,crc=crc16', eps: 0.44, floors: { cpu: 1.22, webgpu: 1.13 } },
  { code: 'rm-polar:4096,2048', eps: 0.38, floors: { cpu: 1.21, webgpu: 1.4 } },
];

/** Returns the path of its command line. */
function buildRelease(): string {
  const folder = join(FOLDER, RELEASE);
  mkdirSync(folder);
  const archive = execFileSync('git', ['archive', RELEASE], { cwd: ROOT, maxBuffer: Infinity });
  execFileSync('tar', ['-x'], { cwd: folder, input: archive });
  symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'));
  execFileSync('npm', ['run', 'build'], { cwd: folder, stdio: 'ignore' });
  return join(folder, 'dist/cli/main.js');
}

export async function release(backends: string[]): Promise<void> {
  const earlier = buildRelease();
  const headings = backends.flatMap((backend) => [`${backend}, ${RELEASE}`, backend, 'gain', 'floor']);
  const print = table('Thousands of trials a second', '`simulate`', ...headings);
  for (const { code, eps, floors } of JOBS) {
    const cells: string[] = [];
    for (const backend of backends) {
      const { turns, seconds } = TURNS[backend];
      const line = `simulate ${code} --eps ${eps} --time ${seconds} --backend ${backend}`;
      let before = 0;
      let now = 0;
      for (let turn = 0; turn < turns; turn++) {
        before += (await becsim(line, { main: earlier })).rate / turns;
        now += (await becsim(line, { main: MAIN })).rate / turns;
      }
      const gain = held((now / before).toFixed(2), now / before >= floors[backend]);
      cells.push(figure(before / 1e3), figure(now / 1e3), gain, String(floors[backend]));
    }
    print(`\`${code}\` at ${eps}`, ...cells);
  }
}
