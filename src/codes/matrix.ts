// Any matrix to a Code and back: the paper's Section II-B.
import { InputError } from '../errors.js';
import { bitReverse, type Bits, fromSupport, popcount, range, support } from '../gf2/bits.js';
import { dual, echelon, reduce } from '../gf2/echelon.js';
import { transformCheck } from '../gf2/transform.js';
import { type Code, type Frozen, makeCode, puncture, requireLength, shortenedPositions } from './code.js';
import { expectedInactivations, workingEps } from './density.js';

export interface Matrix {
  readonly columns: number;
  readonly rows: readonly Bits[];
}

export const ORDERS = ['auto', 'natural', 'bit-reversed'] as const;
export type Order = (typeof ORDERS)[number];

/** Solves parity checks on u for their last bits. Dependent checks drop out. */
export function solveChecks(checks: Iterable<Bits>): Frozen {
  return new Map([...echelon(checks)].map(([i, row]) => [i, support(row).slice(0, -1)]));
}

/** Two values of E[G] this close are equal but for rounding, and the natural order is then kept. */
const ROUNDING = 1e-9;

/** The code with these parity checks, shortened from the next power of two, less its `punctured` columns. */
export function fromParityChecks(matrix: Matrix, order: Order = 'auto', punctured: readonly number[] = []): Code {
  requireLength(matrix.columns);
  if (order !== 'auto') return puncture(withSparseChecks(inOrder(matrix, order), matrix), punctured);
  const natural = fromParityChecks(matrix, 'natural', punctured);
  const reversed = fromParityChecks(matrix, 'bit-reversed', punctured);
  const eps = workingEps(natural);
  const isLower = expectedInactivations(reversed, eps) < expectedInactivations(natural, eps) * (1 - ROUNDING);
  return { ...(isLower ? reversed : natural), distanceBound: Math.max(natural.distanceBound, reversed.distanceBound) };
}

/** Kept beside a code's constraints, which do not show them. Nothing but speed depends on them. */
const sparseChecks = new WeakMap<Frozen, number[][]>();

/** With more ones in an average check, hardly any has a single erasure. */
const MOST_SPARSE_WEIGHT = 64;

function withSparseChecks(code: Code, { columns, rows }: Matrix): Code {
  const ones = rows.reduce((sum, row) => row.reduce((more, word) => more + popcount(word), sum), 0);
  if (ones > rows.length * Math.min(MOST_SPARSE_WEIGHT, columns / 8)) return code;
  sparseChecks.set(
    code.frozen,
    rows.map((row) => support(row).map((j) => code.sent[j])),
  );
  return code;
}

/** The positions of c in each check, for a code that was made from a sparse matrix. */
export const sparseChecksOf = (code: Code): number[][] | undefined => sparseChecks.get(code.frozen);

function inOrder({ columns, rows }: Matrix, order: Order): Code {
  const length = Math.max(2, 2 ** Math.ceil(Math.log2(columns)));
  const place = range(length).map((j) => (order === 'natural' ? j : bitReverse(j, length)));
  // In both orders the positions left over are closed under setting a digit, so c is 0 on them exactly when u is.
  const shortening = place.slice(columns).map((j) => fromSupport(length, [j]));
  const checks = rows.map((row) => transformCheck(moved(row, place, length), length));
  return makeCode({ length, frozen: solveChecks([...shortening, ...checks]), sent: place.slice(0, columns) });
}

/** `row` with position j moved to place[j], or dropped where that is negative. */
function moved(row: Bits, place: ArrayLike<number>, length: number): Bits {
  const targets = support(row).map((j) => place[j]);
  return fromSupport(
    length,
    targets.filter((j) => j >= 0),
  );
}

/** The parity checks of the code that these rows generate. */
export function dualMatrix({ columns, rows }: Matrix): Matrix {
  return { columns, rows: dual(echelon(rows), columns) };
}

export function transposed({ columns, rows }: Matrix): Matrix {
  const supports: number[][] = range(columns).map(() => []);
  rows.forEach((row, i) => support(row).forEach((j) => supports[j].push(i)));
  return { columns: rows.length, rows: supports.map((positions) => fromSupport(rows.length, positions)) };
}

const constraintRows = ({ length, frozen }: Code): Map<number, Bits> =>
  new Map([...frozen].map(([i, sources]) => [i, fromSupport(length, [...sources, i])]));

/** A parity-check matrix of full rank, in the user's own positions. */
export function parityChecks(code: Code): Matrix {
  // With the punctured positions put last, elimination leaves the checks that do without them in front.
  const used = [...code.sent, ...code.punctured];
  const place = new Int32Array(code.length).fill(-1);
  used.forEach((j, column) => {
    place[j] = column;
  });
  const checks = [...constraintRows(code).values()].map((row) =>
    moved(transformCheck(row, code.length), place, used.length),
  );
  const kept = [...echelon(checks)].filter(([last]) => last < code.n);
  if (kept.length !== code.n - code.k) {
    throw new InputError(`${code.name} has no parity-check matrix: its punctured positions hide a whole codeword`);
  }
  return { columns: code.n, rows: kept.map(([, row]) => row.slice(0, Math.ceil(code.n / 32))) };
}

/** A position that is called shortened, although the constraints let it be 1. */
export function falselyShortened(code: Code): number | undefined {
  const shortened = shortenedPositions(code);
  if (shortened.length === 0) return undefined;
  const basis = constraintRows(code);
  const checkOn = (j: number) => transformCheck(fromSupport(code.length, [j]), code.length);
  return shortened.find((j) => reduce(checkOn(j), basis).some((word) => word !== 0));
}
