// The kinds whose trials reveal erased positions until one last word or set is left. They share an estimator and kernels.
import type { Code } from '../../codes/code.js';
import { chainOf } from '../chain.js';
import { replaySurvivor } from '../replay.js';
import { stoppingErasures, survivorErasures } from '../task.js';
import type { Chain, StoppingTally, StoppingTask } from './stopping.js';
import type { SurvivorTally, SurvivorTask } from './survivor.js';

export type RevealTask = SurvivorTask | StoppingTask;
export type RevealedTally = SurvivorTally | StoppingTally;

interface RevealKind {
  /** The decoder whose curve it gives. */
  decoder: 'map' | 'bp';
  /** If so, it ends with a stopping set, of which a polar form says nothing. If not, it ends with a codeword. */
  isByPeeling: boolean;
  /** How many erasures a trial starts with. */
  erasures(code: Code): number;
  /** The positions of what one trial ends with, by the readable decoders. */
  lastOf(task: RevealTask, trial: number): number[];
}

export const REVEALS: Record<RevealTask['kind'], RevealKind> = {
  survivor: {
    decoder: 'map',
    isByPeeling: false,
    erasures: survivorErasures,
    lastOf: (task, trial) => [...replaySurvivor(task, trial).codeword].flatMap((bit, j) => (bit === '1' ? j : [])),
  },
  stopping: {
    decoder: 'bp',
    isByPeeling: true,
    erasures: stoppingErasures,
    lastOf: ({ code, seed }, trial) => chainOf(code, seed, trial).at(-1)?.positions ?? [],
  },
};

/** A survivor is no link of a chain, so for it no size is small. */
export const smallOf = (task: RevealTask): number => ('small' in task ? task.small : 0);
export const chainsOf = (tally: RevealedTally): Chain[] => ('chains' in tally ? tally.chains : []);
