// What `design` finds in its default minute.
import type { Design } from '../src/index.js';
import { scientific } from '../src/tables/cells.js';
import { held, runJson, table } from './measure.js';

/** Each has the highest BLER that a design may have. */
const TARGETS = [
  { size: '128,64', list: 4, eps: 0.35, mostBler: 2.3e-2 },
  { size: '128,64', list: 32, eps: 0.35, mostBler: 3.3e-3 },
  { size: '256,128', list: 32, eps: 0.38, mostBler: 3.0e-3 },
  { size: '512,256', list: 128, eps: 0.4, mostBler: 1.2e-3 },
];

const SEEDS = [1, 2, 3];

export async function design(): Promise<void> {
  const headings = [...SEEDS.map((seed) => `seed ${seed}`), 'limit', 'best family', 'dynamic frozen bits'];
  const print = table('BLER of designed codes, on fresh patterns', 'size, list, ε', ...headings);
  for (const { size, list, eps, mostBler } of TARGETS) {
    const designs: Design[] = [];
    for (const seed of SEEDS) {
      const { output } = await runJson(`design ${size} --list ${list} --eps ${eps} --seed ${seed} --out design.json`);
      designs.push(output as Design);
    }
    print(
      `(${size}), ${list}, ${eps}`,
      ...designs.map(({ bler }) => held(scientific(bler), bler <= mostBler)),
      scientific(mostBler),
      scientific(designs[0].family?.bler ?? NaN),
      designs.map(({ dynamicFrozen }) => dynamicFrozen).join(', '),
    );
  }
}
