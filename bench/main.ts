// npm run bench [-- SECTION…] prints the tables of docs/performance.md, and fails if a floor or a limit is missed.
import { listAdapters } from '../src/node/dawn.js';
import { nodePlatform } from '../src/node/platform.js';
import { design } from './design.js';
import { compiler, feed } from './hardware.js';
import { lengths, memory, speed, startUp } from './kernels.js';
import { queue } from './queue.js';
import { report } from './report.js';
import { screen } from './screen.js';
import { auto, shares } from './shares.js';
import { variants } from './variants.js';

const SECTIONS = new Map<string, (backends: string[]) => Promise<void>>(
  Object.entries({
    speed,
    lengths,
    shares,
    auto,
    variants,
    feed,
    compiler,
    start: startUp,
    memory,
    queue,
    report,
    design,
    screen,
  }),
);

/** These take ten minutes or so, and run only when they are named. */
const SLOW_SECTIONS = ['compiler', 'design', 'screen'];

const asked = process.argv.slice(2);
if (asked.some((name) => !SECTIONS.has(name))) {
  console.error(`The sections are: ${[...SECTIONS.keys()].join(' ')}`);
  process.exit(2);
}

const { processor, cores } = nodePlatform();
const [adapter] = await listAdapters().catch(() => []);
console.log(
  `cpu: ${processor}, ${cores} threads, Node ${process.versions.node}\nwebgpu: ${adapter?.description ?? 'no adapter'}`,
);
for (const [name, section] of SECTIONS) {
  const isWanted = asked.length > 0 ? asked.includes(name) : !SLOW_SECTIONS.includes(name);
  if (!isWanted) continue;
  await section(adapter ? ['cpu', 'webgpu'] : ['cpu']).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw error;
    console.log(`\nThe ${name} section needs ${error.path} on the PATH.`);
    process.exitCode = 1;
  });
}
process.exit();
