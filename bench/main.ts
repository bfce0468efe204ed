// npm run bench [-- SECTION…] prints the tables of docs/performance.md, and fails if a floor or a limit is missed.
import { listAdapters } from '../src/node/adapters.js';
import { nodePlatform } from '../src/node/platform.js';
import { bits } from './bits.js';
import { channels } from './channels.js';
import { design } from './design.js';
import { compiler, feed } from './hardware.js';
import { JOBS } from './jobs.js';
import { lengths, memory, speed, startUp } from './kernels.js';
import { quantum } from './quantum.js';
import { queue } from './queue.js';
import { report } from './report.js';
import { screen } from './screen.js';
import { auto, shares } from './shares.js';
import { sparseHardware } from './sparse-hardware.js';
import { sparse, sparseLengths } from './sparse.js';
import { studies } from './studies.js';
import { variants } from './variants.js';

type Section = (backends: string[]) => Promise<void>;

/** These take about six minutes together. */
const USUAL: Record<string, Section> = {
  speed: () => speed('cpu'),
  sparse: () => sparse('cpu'),
  shares: () => shares(JOBS.filter((job) => job.isUsual)),
  feed,
  start: startUp,
  report,
};

/** Each of these takes minutes, and runs only when it is named. */
const LONG: Record<string, Section> = {
  'more-shares': () => shares(JOBS.filter((job) => !job.isUsual)),
  webgpu: () => speed('webgpu'),
  'sparse-webgpu': () => sparse('webgpu'),
  bits: () => bits('cpu'),
  'bits-webgpu': () => bits('webgpu'),
  'sparse-lengths': sparseLengths,
  'sparse-hardware': sparseHardware,
  channels,
  quantum,
  studies,
  memory,
  lengths,
  auto,
  variants,
  compiler,
  queue,
  design,
  screen,
};

const SECTIONS = new Map(Object.entries({ ...USUAL, ...LONG }));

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
  const isWanted = asked.length > 0 ? asked.includes(name) : name in USUAL;
  if (!isWanted) continue;
  await section(adapter ? ['cpu', 'webgpu'] : ['cpu']).catch((error: NodeJS.ErrnoException) => {
    if (error.code !== 'ENOENT') throw error;
    console.log(`\nThe ${name} section needs ${error.path} on the PATH.`);
    process.exitCode = 1;
  });
}
process.exit();
