// A code as a question about erased columns, which is how the decoders on a graph take it.
import { range, support } from '../gf2/bits.js';
import { type Graph, graphOf, type Lists, type SparseMatrix, transposed } from '../peeling/graph.js';
import { byCode } from './by-code.js';
import { sentFirst } from './checks.js';
import type { Code, Css } from './code.js';
import { sidesOf } from './css.js';
import { checksWithPunctured } from './matrix.js';
import { symbolCount } from './use.js';

/** A channel erases `symbols` things, each of which is `width` neighbouring columns. */
export interface Symbols {
  readonly symbols: number;
  readonly width: number;
}

/** A qubit has a column for each side. */
export function symbolsOf(code: Code): Symbols {
  const sides = code.css && !code.css.side ? 2 : 1;
  return { symbols: symbolCount(code), width: sides * (code.symbol ?? 1) };
}

/** The sent columns come first, and the others are always erased. Each row lists its heaviest columns first. */
export interface Problem extends SparseMatrix, Symbols {
  /** The sums of columns that must become known: wanted positions, or logical operators. Without them, all columns must. */
  readonly targets?: Lists;
}

export const sentOf = ({ symbols, width }: Symbols): number => symbols * width;

export const problemOf = byCode((code): Problem => {
  if (code.css) return { ...bothSides(code.css), ...symbolsOf(code) };
  const matrix = code.checks ? sentFirst(code.checks) : denseChecks(code);
  return { ...heaviestFirst(matrix), ...symbolsOf(code), targets: code.wanted?.map((j) => [j]) };
});

export const hasTargets = (code: Code): boolean => code.wanted !== undefined || code.css !== undefined;

/** The sides are interleaved, so that each qubit is a symbol. */
function bothSides(css: Css): Pick<Problem, 'columns' | 'rows' | 'targets'> {
  const sides = sidesOf(css);
  const onSide = (rows: Lists, side: number) => rows.map((row) => row.map((qubit) => sides.length * qubit + side));
  const rows = sides.flatMap(({ checks }, side) => onSide(checks, side));
  const targets = sides.flatMap(({ logicals }, side) => onSide(logicals, side));
  return { ...heaviestFirst({ columns: sides.length * css.x.columns, rows }), targets };
}

/** The same problem for decoders whose targets must be columns. */
export interface ColumnProblem extends Omit<Problem, 'targets'> {
  readonly targets?: readonly number[];
}

/** A logical operator gets a column that is never sent, and a check that makes that its value. */
export const columnProblemOf = byCode((code): ColumnProblem => {
  const { targets: sums, ...problem } = problemOf(code);
  if (!sums || !code.css) return { ...problem, targets: sums?.flat() };
  const targets = sums.map((_, i) => problem.columns + i);
  const rows = problem.rows.concat(sums.map((sum, i) => [...sum, targets[i]]));
  return { ...problem, columns: problem.columns + targets.length, rows, targets };
});

function denseChecks(code: Code): SparseMatrix {
  return { columns: code.n + code.punctured.length, rows: [...checksWithPunctured(code).values()].map(support) };
}

/** The heaviest columns are the best to inactivate. */
function heaviestFirst(matrix: SparseMatrix): SparseMatrix {
  const checksOf = transposed(matrix).rows;
  const byWeight = (a: number, b: number) => checksOf[b].length - checksOf[a].length;
  return { columns: matrix.columns, rows: matrix.rows.map((row) => row.toSorted(byWeight)) };
}

export const problemGraph = byCode((code): Graph => graphOf(columnProblemOf(code)));

/** The columns that are erased if these symbols are. */
export function erasedColumns(problem: ColumnProblem, symbols: readonly number[]): number[] {
  const { width, columns } = problem;
  const sent = symbols.flatMap((symbol) => range(width).map((j) => width * symbol + j));
  return sent.concat(range(columns - sentOf(problem)).map((j) => sentOf(problem) + j));
}
