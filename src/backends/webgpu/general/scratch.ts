// How the general kernels lay out a trial's record, and the cells of a pass. ../layout.ts says what each place holds.
import type { Code } from '../../../codes/code.js';
import { survivorErasures } from '../../../trials/task.js';
import { blocksOf } from '../../placement.js';
import { type Constants, roundUp } from '../layout.js';
import type { Shape } from './shape.js';

/** The first words of a record: G, its span, how many pivots there are, the rows of the last two, and the peak. */
const RECORD = {
  RECORD_INACTIVATIONS: 0,
  RECORD_RANK: 1,
  RECORD_LAST_PIVOT: 2,
  RECORD_PIVOT_BEFORE: 3,
  RECORD_SPAN: 4,
  RECORD_PEAK: 5,
};

/** What a record keeps of a stage: which variables are open, and then each one's image, and the cell of its pivot. */
const STAGE = { STAGE_OPEN: 0, STAGE_IMAGES: 1, STAGE_PIVOT_CELLS: 33, STAGE_WORDS: 65 };

/**
 * Chunks are whole words of 32 rows, and most survivor trials reveal fewer than 16 positions. So this many row numbers
 * are skipped before the first revealed position, which halves their first chunk.
 */
const SKIPPED_ROWS = 16;

export const SCRATCH_CONSTANTS: Constants = { ...RECORD, ...STAGE, SKIPPED_ROWS };

/** The longest list that a thread shuffles in its own memory, where an entry has a byte. */
const LONGEST_PRIVATE_SHUFFLE = 256;

/** The constants of shaders/common/shuffle.wgsl. */
export const shuffleConstants = ({ length }: Code): Constants => ({
  LIST_WORDS: length <= LONGEST_PRIVATE_SHUFFLE ? Math.ceil(length / 4) : 0,
});

/** The next of a row of places. */
function places(first = 0): (size: number) => number {
  let next = first;
  return (size) => {
    const place = next;
    next += size;
    return place;
  };
}

/** The words of a record that has room only to shuffle the positions of a survivor trial. */
export const shuffleWords = ({ length, n }: Code): number => (length <= LONGEST_PRIVATE_SHUFFLE ? 0 : n);

/** A row for each bit, and one for each position that a survivor trial may reveal, or that may stay unknown. */
export function rowCount({ code, isSurvivor, countsBits, treeLength, usefulBits }: Shape): number {
  if (countsBits) return treeLength + code.length;
  return isSurvivor ? treeLength + SKIPPED_ROWS + survivorErasures(code) : usefulBits;
}

/** Whether the pivots are found by stages, in dispatches of their own. */
export const hasStages = (shape: Shape, passes: number): boolean => shape.isSurvivor || shape.countsBits || passes > 1;

export function recordLayout(shape: Shape, passes: number) {
  const { code, isSurvivor, topLevels } = shape;
  const isStaged = hasStages(shape, passes);
  const take = places(Object.keys(RECORD).length);
  const levelWords = 4 * blocksOf(code.length);
  const flagsAt = take((topLevels + 1) * levelWords);
  const bitFlagsAt = take(levelWords);
  const createdAt = take(levelWords);
  const orderAt = take(isSurvivor ? code.n : 0);
  const pivotMarksAt = take(isStaged ? Math.ceil(rowCount(shape) / 32) : 0);
  const stagesAt = take(isStaged ? passes * STAGE.STAGE_WORDS : 0);
  const solutionAt = take(isSurvivor ? passes : 0);
  const recordWords = take(0);
  return { levelWords, flagsAt, bitFlagsAt, createdAt, orderAt, pivotMarksAt, stagesAt, solutionAt, recordWords };
}

export function cellLayout(shape: Shape, passes: number, keepsRows: boolean) {
  const { treeLength, topLevels, keepsSums, countsBits, twigs } = shape;
  const take = places(keepsSums ? treeLength : 0);
  // With one pass no row is ever changed, so the revealed positions need no cells of their own. Nor do
  // those whose bits are counted, as they are not weighed afterwards.
  const leavesAt = take(
    keepsRows ? Math.max(treeLength, passes > 1 && !countsBits ? roundUp(rowCount(shape), 4) : 0) : 0,
  );
  const carryAt = take(topLevels > 1 ? 4 + roundUp(twigs.accumulators, 4) : 0);
  return { leavesAt, carryAt, passQuads: Math.max(1, take(0) / 4) };
}
