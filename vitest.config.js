import { defineConfig } from 'vitest/config';
import { BaseSequencer } from 'vitest/node';

/** These take a minute or so each. If one started last, the other worker would stand idle meanwhile. */
const SLOW = /swiftshader|variants|dropped|docs|help|commands|compare|story|queue|tarball/;

class SlowFirst extends BaseSequencer {
  async sort(files) {
    return files.toSorted((a, b) => Number(SLOW.test(b.moduleId)) - Number(SLOW.test(a.moduleId)));
  }
}

export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === 'intervals' ? 'test/**/*.slow.js' : 'test/**/*.test.js'],
    // Processes, not threads: graphics drivers read the real environment.
    pool: 'forks',
    maxWorkers: 2,
    sequence: { sequencer: SlowFirst },
    testTimeout: mode === 'intervals' ? 900_000 : 180_000,
    hookTimeout: 240_000,
  },
}));
