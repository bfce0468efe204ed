// Finds D by elimination on the parity-check matrix. It gives no peak, so it serves MAP alone.
import type { Code } from '../../codes/code.js';
import { flip, fromSupport, range } from '../../gf2/bits.js';
import { groupBy } from '../../group.js';
import { blocksOf } from '../placement.js';
import { hasSystematicForm, systematicChecks } from '../systematic.js';
import type { Gpu } from './device/gpu.js';
import { MOST_TURNS, roundUp, THREADS } from './layout.js';
import { tablesOf, turnsToDraw } from './tables.js';
import { shaderSource } from './wgsl/assemble.js';
import { type DeviceDecoder, groupsOf, type Mode, modeConstants } from './work.js';

/** The code grows as the square of a column's words. Beyond this many it takes over a minute to compile. */
const MOST_WORDS = 16;

/** A larger sheaf spares loads of pivots. This many words of it fit a GPU's registers, beside the rest. */
const SHEAF = { words: 192, most: 32 };

/** The columns of a sheaf that share their code. Fewer would make it quicker, but slow to compile. */
const STAGE = 8;

export function matrixShape({ n, k }: Code) {
  const used = Math.ceil((n - k) / 32);
  // A column of more than a quad is read in whole quads.
  const words = used > 4 ? roundUp(used, 4) : used;
  const sheaf = STAGE * Math.max(1, Math.floor(Math.min(SHEAF.most, SHEAF.words / words, roundUp(k, STAGE)) / STAGE));
  // At worst every column of P is erased, and meets every row's pivot.
  const turns = range(Math.ceil(k / sheaf)).reduce((sum, i) => sum + Math.min(i * sheaf, n - k) + words + sheaf, 0);
  return { words, sheaf, turns };
}

export function fitsMatrix(code: Code): boolean {
  const { words, turns } = matrixShape(code);
  // Hardly a trial comes near the worst, and a driver cuts loops only at over twice `MOST_TURNS`.
  return words <= MOST_WORDS && turns <= 2 * MOST_TURNS && hasSystematicForm(code);
}

/** Each takes the flags of some positions of I, from one word, to their rows in another. */
function rowMoves(positions: readonly number[]) {
  const each = positions.map((position, row) => ({
    source: position >>> 5,
    target: row >>> 5,
    by: (row - position) & 31,
    row,
  }));
  const moves = groupBy(each, ({ source, target, by }) => `${source} ${target} ${by}`);
  return {
    ROW_MOVES: moves.length,
    ROW_SOURCES: moves.map(([{ source }]) => source),
    ROW_TARGETS: moves.map(([{ target }]) => target),
    ROW_ROTATIONS: moves.map(([{ by }]) => by),
    ROW_MASKS: moves.map(
      (move) =>
        fromSupport(
          32,
          move.map(({ row }) => row % 32),
        )[0],
    ),
  };
}

export async function matrixDecoder(gpu: Gpu, code: Code, mode: Mode): Promise<DeviceDecoder> {
  const { words, sheaf, turns } = matrixShape(code);
  const checks = systematicChecks(code);
  const quads = Math.ceil(words / 4);
  const columns = new Uint32Array(4 * quads * code.n);
  for (const [row, { others }] of checks.entries()) for (const j of others) flip(columns, 128 * quads * j + row);
  const tables = tablesOf(code, { columnsAt: columns });

  const blocks = blocksOf(code.n);
  const ofI = new Set(checks.map(({ own }) => own));
  // A word has at most 32 pivots.
  const listEntries = 32 * words;
  const pivotWords = 4 * quads * listEntries;
  const constants = {
    ...modeConstants(code, mode),
    ...rowMoves([...ofI]),
    BLOCKS: blocks,
    FLAG_WORDS: 4 * blocks,
    COLUMN_MASKS: [
      ...fromSupport(
        128 * blocks,
        range(code.n).filter((j) => !ofI.has(j)),
      ),
    ],
    WORDS: words,
    QUADS: quads,
    QUAD_WORDS: Math.min(4, words),
    SHEAF: sheaf,
    STAGE,
    STAGES: sheaf / STAGE,
    LIST_ENTRIES: listEntries,
  };
  const pipeline = await gpu.compile('eliminate-matrix', shaderSource('eliminate-matrix', constants));

  return async ({ first, count }, { threads, scratchWords }) => {
    const groups = groupsOf(first, count, Math.min(threads, scratchWords / pivotWords - THREADS));
    // A usual trial has half of the columns and half of the rows.
    const usualTurns = turnsToDraw(code) + turns / 4;
    const dispatches = groups.map((group) => ({ pipeline, threads: group.count, turns: usualTurns, params: group }));
    return { dispatches, tables, recordWords: 0, cellWords: pivotWords * roundUp(groups[0].count, THREADS) };
  };
}
