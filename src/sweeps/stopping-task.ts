// Chooses the sizes of stopping sets for which a run keeps whole chains.
import type { Code } from '../codes/code.js';
import type { HostThreads } from '../platform/resources.js';
import { leastSizeOf, MOST_SMALL, type StoppingTally, type StoppingTask } from '../trials/kinds/stopping.js';

/** The pilot's trials lie beyond those of any run, so its choice is independent of the run's. It takes some 50 ms. */
const PILOT = { start: 2 ** 52, mostTrials: 4096, positions: 2 ** 21 };

/** The sets that make the error floor are at most this much larger than the smallest that the pilot meets. */
export const MARGIN = 4;

/** It depends on the code and the seed alone, so every shard and every later run has the same task. */
export async function stoppingTaskOf(code: Code, seed: number, { backend }: HostThreads): Promise<StoppingTask> {
  const pilot: StoppingTask = { kind: 'stopping', code, seed, small: 0 };
  const count = Math.min(PILOT.mostTrials, Math.ceil(PILOT.positions / code.n));
  const tally = (await backend.run(pilot, { start: PILOT.start, count })) as StoppingTally;
  return { ...pilot, small: Math.min(MOST_SMALL, (leastSizeOf(tally) ?? 0) + MARGIN) };
}
