import { byCode } from '../../codes/by-code.js';
import type { Code } from '../../codes/code.js';
import { problemOf, sentOf } from '../../codes/problem.js';
import { fromSupport, range } from '../../gf2/bits.js';
import { type Outline, outlineOf } from '../../trials/patterns.js';
import { flattened, type GraphTables, graphTables } from '../graph.js';
import { placementOf } from '../placement.js';
import { encodeSteps, scheduleOf } from '../schedule.js';
import { MOVE_WORDS, SUM_WORDS } from '../step-format.js';
import { type MatrixTables, matrixTables, NO_MATRIX } from './matrix.js';
import * as format from './size-format.js';

/** A code as the WebAssembly kernel takes it: its sizes, as size-format.ts lays them out, and its tables. */
export interface Program {
  outline: Outline;
  sizes: Uint32Array;
  tables: Record<'steps' | 'sums' | 'masks' | 'moves' | 'sent', Uint32Array> & MatrixTables;
}

/**
 * Bit-sliced elimination costs each trial about G²·slots / 100 cycles, and a row at a time has a fixed cost of about
 * 10·N more and then 2·G² + G·slots / 10. The sliced matrix is also kept within 16 MiB.
 */
function mostSliced({ k, length }: Code, slots: number): number {
  const isCheaper = (g: number) => (g * g * slots) / 100 < 10 * length + 2 * g * g + (g * slots) / 10;
  let most = 0;
  while (most < k && isCheaper(most + 1) && 32 * most * slots < 2 ** 24) most++;
  return most;
}

/** `profile` has a step for every bit. `matrix` has the parity-check matrix and no schedule, and `flags` has neither. */
export type ProgramKind = 'schedule' | 'profile' | 'matrix' | 'flags';

const NO_SCHEDULE = { steps: [], lastCheck: 0, sums: new Uint32Array(), cells: 0, slots: 0, flags: 0 };

export const programOf = byCode((code, kind: ProgramKind): Program => {
  const schedule = kind === 'matrix' || kind === 'flags' ? NO_SCHEDULE : scheduleOf(code, kind === 'profile');
  const { steps, lastCheck, sums, cells, slots, flags } = schedule;
  const matrix = kind === 'matrix' ? matrixTables(code) : NO_MATRIX;
  const { masks, moves } = placementOf(code);
  const sizes = new Uint32Array(format.SIZE_WORDS);
  sizes[format.LENGTH] = code.length;
  sizes[format.SENT_COUNT] = code.n;
  sizes[format.DIMENSION] = code.k;
  sizes[format.STEP_COUNT] = steps.length;
  sizes[format.LAST_CHECK] = lastCheck;
  sizes[format.SUM_COUNT] = sums.length / SUM_WORDS;
  sizes[format.CELL_COUNT] = cells;
  sizes[format.SLOT_COUNT] = slots;
  sizes[format.FLAG_COUNT] = flags;
  sizes[format.MOVE_COUNT] = moves.length / MOVE_WORDS;
  sizes[format.MOST_SLICED] = mostSliced(code, slots);
  sizes[format.HAS_MATRIX] = Number(kind === 'matrix');
  sizes[format.ROW_MOVE_COUNT] = matrix.rowMoves.length / format.ROW_MOVE_WORDS;
  sizes[format.CHECK_WORDS] = matrix.checks.length;
  return {
    outline: outlineOf(code),
    sizes,
    tables: { steps: encodeSteps(steps), sums, masks, moves, sent: Uint32Array.from(code.sent), ...matrix },
  };
});

/** A code's own checks, as the sparse kernel takes them. */
export interface GraphProgram {
  sentCount: number;
  tables: GraphTables & Record<'targetStarts' | 'targetPlaces' | 'watched' | 'countedMask', Uint32Array>;
}

export const graphProgramOf = byCode((code): GraphProgram => {
  const problem = problemOf(code);
  const sentCount = sentOf(problem);
  const { targets = [] } = problem;
  const watched = Uint32Array.from(new Set(targets.flat()));
  const placeOf = new Uint32Array(problem.columns);
  for (const [place, column] of watched.entries()) placeOf[column] = place;
  const [targetStarts, targetPlaces] = flattened(targets.map((target) => target.map((column) => placeOf[column])));
  const countedMask = fromSupport(problem.columns, problem.targets ? watched : range(sentCount));
  return { sentCount, tables: { ...graphTables(problem), targetStarts, targetPlaces, watched, countedMask } };
});
