// Trials of the last-survivor estimator, which give the MAP curve at every ε.
import { type Code, hasPolarForm } from '../../codes/code.js';
import { sameCode } from '../../codes/same.js';
import { InputError, requireInteger } from '../../errors.js';
import { range } from '../../gf2/bits.js';
import { replaySurvivor } from '../replay.js';
import { endOf, survivorErasures } from '../task.js';
import { addCells, cellsFrom, firstWitness, keyOfCell, type SurvivorCell } from './cells.js';
import type { TaskKind } from './kind.js';

/** The code must have k ≥ 2, and decode when nothing sent is erased. */
export interface SurvivorTask {
  readonly kind: 'survivor';
  readonly code: Code;
  readonly seed: number;
}

export interface SurvivorTally {
  kind: 'survivor';
  trials: number;
  /** In rising order of weight, then of erasures. */
  cells: SurvivorCell[];
  /** The first trial whose survivor had the least weight, from which that codeword can be replayed. */
  witness?: number;
}

const areAlike = (a: SurvivorTask, b: SurvivorTask): boolean => sameCode(a.code, b.code);

export const survivor: TaskKind<SurvivorTask, SurvivorTally> = {
  command: 'curve',
  cost: 8,
  identity: () => [],
  needsChecks: ({ code }) => !hasPolarForm(code),
  version: ({ code }) => (hasPolarForm(code) ? 1 : 2),
  text: () => '',
  relatives: { identity: () => [], answers: areAlike, overlap: areAlike, fullness: () => 0 },
  taskFrom(_, code, seed) {
    if (code.k < 2 || code.k > code.n) throw new InputError('expected a survivor task on a code with k of 2 or more');
    return { kind: 'survivor', code, seed };
  },
  empty: () => ({ kind: 'survivor', trials: 0, cells: [] }),
  add,
  tallyFrom(fields, { code }, trials) {
    const cells = cellsFrom(fields.cells, 1, survivorErasures(code), trials.count);
    const witness = requireInteger('"witness"', fields.witness, trials.start, endOf(trials) - 1);
    return { kind: 'survivor', trials: trials.count, cells, witness };
  },
  forEachCount({ cells }, visit) {
    for (const [weight, erased, count] of cells) visit(keyOfCell(weight, erased), count);
  },
  replay(task, { start, count }) {
    const each = range(count).map((t): SurvivorTally => {
      const { weight, erased } = replaySurvivor(task, start + t);
      return { kind: 'survivor', trials: 1, cells: [[weight, erased, 1]], witness: start + t };
    });
    return each.reduce(add, survivor.empty(task));
  },
};

function add(a: SurvivorTally, b: SurvivorTally): SurvivorTally {
  const witness = firstWitness([a, b].map(({ cells, witness: own }) => ({ weight: cells[0]?.[0], witness: own })));
  return { kind: 'survivor', trials: a.trials + b.trials, cells: addCells(a.cells, b.cells), ...witness };
}
