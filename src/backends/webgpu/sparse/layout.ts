// A code's own checks as the shaders of shaders/sparse take them, and the record of a stuck trial.
import { byCode } from '../../../codes/by-code.js';
import type { Code } from '../../../codes/code.js';
import { columnProblemOf, sentOf } from '../../../codes/problem.js';
import { blockWords, fromSupport, range } from '../../../gf2/bits.js';
import { type Lists, onesIn, type SparseMatrix, transposed } from '../../../peeling/graph.js';
import { MOST_TURNS } from '../layout.js';
import type { Tables } from '../tables.js';
import { FIRST_LIST, inTriples, NO_ITEM, NO_TRIPLE, triplesIn } from './triples.js';

/** The trials whose flags for one column are one quad. */
export const BUNDLE = 128;

/** The first words of a record. The first `STATE_WORDS` are the State of inactivate.wgsl, then three are solve-stuck's, and the last find-hidden's. */
const RECORD = {
  LEFT: 0,
  STEPS: 1,
  VARIABLES: 2,
  EQUATIONS: 3,
  LAST_EQUATION: 4,
  STATE_WORDS: 15,
  ROW: 15,
  QUAD: 16,
  RANK: 17,
  OPEN_SEEN: 18,
};

/** After those come the checks' entries, the trial's own flags, its steps and singles, and its pairs. */
const ENTRIES = 19;

/** A stopping trial has the State of follow-chain.wgsl, and from here that of its generator. */
const GENERATOR = 12;

/** A trial's outcome has this bit once a kernel is done with it. That of inactivate.wgsl has its variables above its equations. */
export const FINISHED = 2 ** 31;
export const EQUATION_BITS = 18;

/** The outcome of a trial that is left to the host. */
export const UNSOLVED = 2 ** 31 - 1;

/** An entry of a record names a column, or a check, in this many bits. */
export const COLUMN_BITS = 17;

export const SPARSE_CONSTANTS = {
  ...RECORD,
  ENTRIES,
  GENERATOR,
  FINISHED,
  UNSOLVED,
  EQUATION_BITS,
  COLUMN_BITS,
  NO_ITEM,
  NO_TRIPLE,
  FIRST_LIST,
  HIDES_BOUNDS: true,
};

/** A thread walks a whole row twice within one dispatch. A column's weight is also the least number of layers. */
const MOST_WEIGHT = { row: MOST_TURNS, column: 4096 };

/** A usual row is as heavy as this share of all. A kernel that is made for it wastes little on the others. */
const USUAL_SHARE = 0.9;

function weightsIn(lists: Lists): { most: number; usual: number } {
  const rising = lists.map((list) => list.length).sort((a, b) => a - b);
  return { most: rising.at(-1) ?? 0, usual: rising[Math.floor(USUAL_SHARE * rising.length)] ?? 0 };
}

export const weightsOf = byCode((code) => {
  const checks = columnProblemOf(code);
  return { row: weightsIn(checks.rows), column: weightsIn(transposed(checks).rows) };
});

/** The constants of a kernel that takes the ones of a usual row or column without a loop, but no more than `mostHeld`. */
export function heldConstants({ most, usual }: ReturnType<typeof weightsIn>, mostHeld: number) {
  const wanted = Math.max(1, Math.min(usual, mostHeld));
  // The loop for the others starts with a new triple.
  const held = Math.max(wanted, Math.min(most, 3 * triplesIn(wanted)));
  return { HELD: held, HAS_MORE: most > held };
}

/** Why these kernels cannot take the code, if they cannot. */
export function graphRefusal(code: Code): string | undefined {
  for (const side of ['row', 'column'] as const) {
    const weight = weightsOf(code)[side].most;
    if (weight > MOST_WEIGHT[side])
      return `the webgpu back end takes a ${side} of up to ${MOST_WEIGHT[side]} ones, and this code has one of ${weight}`;
  }
  return undefined;
}

/** The checks that are not empty, in layers. Those of a layer share no column, so threads can use them all at once. */
function layersOf({ columns, rows }: SparseMatrix): Lists[] {
  const layers: Lists[] = [];
  const takenBy = new Int32Array(columns).fill(-1);
  for (let waiting = rows.filter((row) => row.length > 0); waiting.length > 0;) {
    const layer: Lists[number][] = [];
    const later: Lists[number][] = [];
    for (const row of waiting) {
      const fits = row.every((column) => takenBy[column] !== layers.length);
      if (fits) for (const column of row) takenBy[column] = layers.length;
      (fits ? layer : later).push(row);
    }
    layers.push(layer);
    waiting = later;
  }
  return layers;
}

export interface DeviceGraph {
  columns: number;
  checkCount: number;
  ones: number;
  /** The first check of each layer, and then the end of the last. */
  layerStarts: number[];
  /** The lists of each column's checks, of each check's columns, and of the columns in each word of a trial's own flags.
   * The mask of the targets follows. */
  tables: Tables;
}

export const deviceGraphOf = byCode((code): DeviceGraph => {
  const problem = columnProblemOf(code);
  const { columns, targets = [] } = problem;
  const layers = layersOf(problem);
  const rows = layers.flat();
  const flagWords = range(Math.ceil(columns / 32)).map((word) =>
    range(Math.min(32, columns - 32 * word)).map((bit) => 32 * word + bit),
  );
  const lists = inTriples([...transposed({ columns, rows }).rows, ...rows, ...flagWords]);
  const words = new Uint32Array(lists.length + blockWords(columns));
  words.set(lists);
  words.set(fromSupport(columns, targets), lists.length);
  const layerStarts = [0];
  for (const layer of layers) layerStarts.push(layerStarts[layerStarts.length - 1] + layer.length);
  const params = { length: columns, n: sentOf(problem), checkCount: rows.length, targetsAt: lists.length / 4 };
  return { columns, checkCount: rows.length, ones: onesIn({ columns, rows }), layerStarts, tables: { words, params } };
});

/** Where the parts of a record lie, for trials with at most `variableRoom` variables. One more is made before a trial gives up. */
export function stuckLayout(
  { columns, checkCount }: DeviceGraph,
  variableRoom: number,
  countsBits: boolean,
  keepsOrder: boolean,
) {
  const orderAt = ENTRIES + checkCount + Math.ceil(columns / 32);
  const placesAt = orderAt + (keepsOrder ? columns + 1 : 0);
  const solutionAt = placesAt + (keepsOrder ? columns : 0);
  const stepsAt = solutionAt + (countsBits ? 2 * variableRoom : 0);
  // Unless the steps are taken once more to count bits, the pivots can have their room.
  const pivotsAt = countsBits ? solutionAt + variableRoom : stepsAt;
  const pairsAt = stepsAt + checkCount + variableRoom + 2;
  const recordWords = pairsAt + Math.ceil(checkCount / 4);
  return { orderAt, placesAt, solutionAt, pivotsAt, stepsAt, pairsAt, recordWords, variableRoom };
}

/** The same for a stopping trial, which has a stack of singles, and its order of erasure. */
export function chainLayout({ columns, checkCount }: DeviceGraph, n: number) {
  const stepsAt = ENTRIES + checkCount + Math.ceil(columns / 32);
  const orderAt = stepsAt + checkCount + 1;
  return { stepsAt, orderAt, recordWords: orderAt + n + 1 };
}
