// Which way to a MAP answer is the quicker: the SC pass, elimination on the parity-check matrix, or inactivation on sparse checks. All give the same
// counts, so a wrong guess costs only time. Costs are in nanoseconds of one core. They were fitted to about thirty
// codes from n = 64 to 2048, and their ratio is mostly right to within a factor of 1.5.
import { erasedShare } from '../../channels/index.js';
import { byCode } from '../../codes/by-code.js';
import { checksOf, isWorthPeeling } from '../../codes/checks.js';
import type { Code } from '../../codes/code.js';
import { expectedInactivations } from '../../codes/density.js';
import { onesIn } from '../../peeling/graph.js';
import type { DirectTask } from '../../trials/kinds/direct.js';
import type { SurvivorTask } from '../../trials/kinds/survivor.js';
import { survivorErasures } from '../../trials/task.js';
import { hasSystematicForm } from '../systematic.js';
import {
  MOST_FOLDED_COLUMNS,
  MOST_FOLDED_ROWS,
  MOST_HASHED_ROWS,
  MOST_IN_ONE_WORD,
  MOST_SHORT_ROWS,
} from './size-format.js';

/** For each position: drawing a direct trial and finding its G, or shuffling and weighing for a survivor. */
const FIXED = { direct: 0.3, survivor: 9 };

/** What peeling leaves of the matrix's cost near a sparse code's threshold. Below that it leaves less. */
const LEFT_BY_PEELING = 0.4;

/** A survivor on the matrix also solves for its codewords. */
const WITH_SOLVING = 1.3;

/** How many terms the dynamic frozen bits have in all. */
const termsOf = byCode((code) => [...code.frozen.values()].reduce((sum, sources) => sum + sources.length, 0));

/** One variable's share of a pass. The sums of the dynamic frozen bits slow down as they outgrow the caches. */
function passCost(code: Code): number {
  const { length } = code;
  return 0.0085 * length * Math.log2(length) + 0.0009 * termsOf(code) * (1 + length / 600);
}

/** The elimination after the pass: for 128 trials at once, or a row at a time. */
const slicedCost = ({ frozen }: Code, g: number): number => 0.003 * g * g * frozen.size;
const rowByRowCost = ({ length, frozen }: Code, g: number): number => 2 * length + 0.6 * g * g + 0.04 * g * frozen.size;

/** On a matrix whose columns fit in a vector. Up to 64 rows they are hashed, which is quicker still. */
function shortCost({ n, k }: Code, share: number): number {
  const columns = share * k;
  return 10 + 1.5 * columns + (n - k > MOST_HASHED_ROWS ? 0.25 : 0.07) * columns ** 2;
}

function stripsCost({ n, k }: Code, share: number): number {
  const columns = share * k;
  const rows = Math.max(1, (1 - share) * (n - k));
  const cells = Math.ceil(columns / 128);
  const transposing = 250 * cells * Math.ceil((n - k) / 128);
  const strips = columns / Math.min(8, Math.max(3, Math.log2(rows) - 2));
  const rowsInStrip = Math.max(rows - columns / 3, rows / 2);
  return transposing + 16 * columns + 1.5 * rows + strips * rowsInStrip * (1.2 + 0.45 * cells);
}

/** Longer columns are folded to fit a vector, if few are erased. */
function foldedCost({ n, k }: Code, share: number): number {
  const columns = share * k;
  if (columns > MOST_FOLDED_COLUMNS || n - k > MOST_FOLDED_ROWS) return Infinity;
  return (
    1.5 * share * (n - k) + (4 + (n - k) / 100) * columns + (columns > MOST_IN_ONE_WORD ? 0.25 : 0.12) * columns ** 2
  );
}

function scCost(code: Code, eps: number): number {
  const g = expectedInactivations(code, eps);
  return g * passCost(code) + Math.min(slicedCost(code, g), rowByRowCost(code, g));
}

function matrixCost(code: Code, eps: number): number {
  const isShort = code.n - code.k <= MOST_SHORT_ROWS;
  const whole = isShort ? shortCost(code, eps) : Math.min(foldedCost(code, eps), stripsCost(code, eps));
  return isWorthPeeling(code) ? LEFT_BY_PEELING * whole : whole;
}

/** For each 1 of the matrix. Of direct trials, about half are taken to be stuck. */
const GRAPH_COST = { direct: 1.3, survivor: 9 };

interface Costs {
  /** What a trial costs by the SC pass or on the matrix, before it is decoded. The graph's cost is weighed without it. */
  fixed: number;
  bySc: number;
  byMatrix: number;
}

function directCosts(task: DirectTask): Costs {
  const { code } = task;
  const share = erasedShare(task);
  return { fixed: FIXED.direct * code.length, bySc: scCost(code, share), byMatrix: matrixCost(code, share) };
}

function survivorCosts({ code }: SurvivorTask): Costs {
  const share = Math.min(1, survivorErasures(code) / code.n);
  const g = expectedInactivations(code, share);
  // A survivor's pass carries 32 variables, however few it has.
  const bySc = 32 * Math.ceil(g / 32) * passCost(code) + rowByRowCost(code, g);
  const shuffling = FIXED.survivor * code.n;
  return { fixed: 0, bySc: shuffling + bySc, byMatrix: shuffling + WITH_SOLVING * stripsCost(code, share) };
}

const COSTS = { direct: directCosts, survivor: survivorCosts };

const costsOf = (task: DirectTask | SurvivorTask): Costs => COSTS[task.kind](task as never);

/** Whether inactivating on the code's own checks finds the MAP answer sooner than both other ways. */
export function isGraphQuicker(task: DirectTask | SurvivorTask): boolean {
  const { code } = task;
  const { bySc, byMatrix } = costsOf(task);
  return GRAPH_COST[task.kind] * onesIn(checksOf(code)) < Math.min(bySc, hasSystematicForm(code) ? byMatrix : Infinity);
}

/** About how many times as fast the matrix is as the SC pass, for the task's MAP answer. */
export function matrixGain(task: DirectTask | SurvivorTask): number {
  if (!hasSystematicForm(task.code)) return 0;
  const { fixed, bySc, byMatrix } = costsOf(task);
  return (fixed + bySc) / (fixed + byMatrix);
}
