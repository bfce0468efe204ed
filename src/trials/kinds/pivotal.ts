// Trials that end with a minimal failing set. They give the MAP curve of a code with symbols or targets, at given points.
import { type Code, hasPolarForm } from '../../codes/code.js';
import { symbolCount } from '../../codes/use.js';
import { InputError, requireInteger } from '../../errors.js';
import { erasureOrder } from '../../random/stream.js';
import { type Bin, Bins, type MinimalSet, minimalSet, MOST_MANTISSA, weigh, type Weighing } from '../pivotal.js';
import { endOf, type Range } from '../task.js';
import { addCells, cellsFrom, firstWitness, keyOfCell, merged, type SurvivorCell } from './cells.js';
import { ambiguityOf } from './direct-replay.js';
import { isChance, isCount, type TaskKind } from './kind.js';

/** Some patterns must fail, but not all. */
export interface PivotalTask extends Weighing {
  readonly kind: 'pivotal';
  readonly code: Code;
}

export interface PivotalTally {
  kind: 'pivotal';
  trials: number;
  /** The trials by the size of their set, and by the fewest erased symbols with which they fail. */
  cells: SurvivorCell[];
  bins: Bin[];
  /** The first trial whose set had the least size. */
  witness?: number;
}

/** The tally of a range, from a function that finds each trial's set. */
export function pivotalTally(
  task: Weighing,
  symbols: number,
  range: Range,
  setOf: (trial: number) => MinimalSet,
): PivotalTally {
  const bins = new Bins();
  const cells = new Map<number, SurvivorCell>();
  let least = { size: Infinity, trial: 0 };
  for (let trial = range.start; trial < endOf(range); trial++) {
    const set = setOf(trial);
    const size = set.ranks.length;
    if (size === 0) throw new InputError('expected a code on which MAP fails only sometimes');
    weigh(task, symbols, trial, set, bins);
    let erased = 0;
    for (let i = 0; i < size; i++) erased = Math.max(erased, set.ranks[i] + 1);
    const cell = cells.get(keyOfCell(size, erased)) ?? [size, erased, 0];
    cell[2]++;
    cells.set(keyOfCell(size, erased), cell);
    if (size < least.size) least = { size, trial };
  }
  const sorted = [...cells].sort(([a], [b]) => a - b).map(([, cell]) => cell);
  return { kind: 'pivotal', trials: range.count, cells: sorted, bins: bins.all, witness: least.trial };
}

export const pivotal: TaskKind<PivotalTask, PivotalTally> = {
  command: 'curve',
  cost: 32,
  identity: ({ points }) => [points],
  needsChecks: ({ code }) => !hasPolarForm(code),
  version: () => 3,
  text: () => '',
  taskFrom({ points }, code, seed) {
    if (!Array.isArray(points) || !points.every(isChance))
      throw new InputError('expected "points" to be probabilities');
    return { kind: 'pivotal', code, seed, points };
  },
  empty: () => ({ kind: 'pivotal', trials: 0, cells: [], bins: [] }),
  add(a, b) {
    const witness = firstWitness([a, b].map(({ cells, witness: own }) => ({ weight: cells[0]?.[0], witness: own })));
    const bins = merged<Bin>(
      a.bins,
      b.bins,
      (x, y) => x[0] - y[0],
      (x, y) => [x[0], x[1] + y[1], x[2] + y[2]],
    );
    return { kind: 'pivotal', trials: a.trials + b.trials, cells: addCells(a.cells, b.cells), bins, ...witness };
  },
  tallyFrom(fields, { code }, range) {
    const cells = cellsFrom(fields.cells, 1, symbolCount(code), range.count);
    const witness = requireInteger('"witness"', fields.witness, range.start, endOf(range) - 1);
    return { kind: 'pivotal', trials: range.count, cells, bins: binsFrom(fields.bins, range.count), witness };
  },
  forEachCount({ cells, bins }, visit) {
    for (const [size, erased, count] of cells) visit(keyOfCell(size, erased), count);
    for (const [key, sum] of bins) visit(-1 - key, sum);
  },
  replay(task, range) {
    const symbols = symbolCount(task.code);
    return pivotalTally(task, symbols, range, (trial) => {
      const order = erasureOrder(task.seed, trial, symbols, symbols);
      return minimalSet(
        symbols,
        (ranks) =>
          ambiguityOf(
            task.code,
            ranks.map((rank) => order[rank]),
          ) > 0,
      );
    });
  },
};

function binsFrom(given: unknown, trials: number): Bin[] {
  const isBin = (bin: unknown): bin is Bin => Array.isArray(bin) && bin.length === 3 && bin.every(isCount);
  const isPossible = ([key, sum, squares]: Bin, i: number, bins: Bin[]) =>
    key > (bins[i - 1]?.[0] ?? 0) && sum > 0 && sum <= MOST_MANTISSA * trials && squares <= MOST_MANTISSA * sum;
  if (Array.isArray(given) && given.every(isBin) && given.every(isPossible)) return given;
  throw new InputError('expected "bins" to hold [key, sum, squares] in rising order');
}
