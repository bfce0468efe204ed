// Any matrix to a Code and back: the paper's Section II-B.
import { InputError } from '../errors.js';
import { bitReverse, type Bits, flip, fromSupport, range, support } from '../gf2/bits.js';
import { dual, echelon, reduce, triangular } from '../gf2/echelon.js';
import { transformCheck } from '../gf2/transform.js';
import { type Code, type Frozen, makeCode, type Order, puncture, requireLength, shortenedPositions } from './code.js';
import { expectedInactivations, workingEps } from './density.js';

export interface Matrix {
  readonly columns: number;
  readonly rows: readonly Bits[];
}

/** Solves parity checks on u for their last bits. Dependent checks drop out. */
export function solveChecks(checks: Iterable<Bits>): Frozen {
  const frozen = new Map<number, number[]>();
  for (const [bit, row] of echelon(checks)) {
    flip(row, bit);
    frozen.set(bit, support(row));
  }
  return frozen;
}

/** Two values of E[G] this close are equal but for rounding, and the natural order is then kept. */
const ROUNDING = 1e-9;

export const lengthFor = (columns: number): number => Math.max(2, 2 ** Math.ceil(Math.log2(columns)));

type FixedOrder = Exclude<Order, 'auto'>;

/** The position of c that a column gets. */
export const placeOnC = (column: number, length: number, order: FixedOrder): number =>
  order === 'natural' ? column : bitReverse(column, length);

/** The polar form of the code with these parity checks, shortened from the next power of two, less its `punctured` columns. */
export function fromParityChecks(matrix: Matrix, order: Order = 'auto', punctured: readonly number[] = []): Code {
  requireLength(matrix.columns);
  const { outline, checks } = order === 'auto' ? bestOrder(matrix, punctured) : inOrder(matrix, order, punctured);
  return { ...outline, frozen: solveChecks(checks) };
}

/** A matrix laid over c. Its outline is the code as it would be if every frozen bit were 0, which has the same E[G]. */
interface Laid {
  order: FixedOrder;
  outline: Code;
  /** On u, each with a last bit of its own. */
  checks: Bits[];
}

/** The order with the lower E[G]. The better of the two bounds on the distance holds for both. */
export function bestOrder(matrix: Matrix, punctured: readonly number[]): Laid {
  const natural = inOrder(matrix, 'natural', punctured);
  const reversed = inOrder(matrix, 'bit-reversed', punctured);
  const costOf = ({ outline }: Laid) => expectedInactivations(outline, workingEps(outline));
  const best = costOf(reversed) < costOf(natural) * (1 - ROUNDING) ? reversed : natural;
  const distanceBound = Math.max(natural.outline.distanceBound, reversed.outline.distanceBound);
  return { ...best, outline: { ...best.outline, distanceBound } };
}

function inOrder({ columns, rows }: Matrix, order: FixedOrder, punctured: readonly number[]): Laid {
  const length = lengthFor(columns);
  const place = range(length).map((j) => placeOnC(j, length, order));
  // In both orders the positions left over are closed under setting a digit, so c is 0 on them exactly when u is.
  const shortening = place.slice(columns).map((j) => fromSupport(length, [j]));
  const checks = triangular([...shortening, ...rows.map((row) => transformCheck(moved(row, place, length), length))]);
  const frozen: Frozen = new Map([...checks.keys()].map((bit) => [bit, []]));
  const outline = puncture(makeCode({ length, frozen, sent: place.slice(0, columns) }), punctured);
  return { order, outline, checks: [...checks.values()] };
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

export const constraintRows = ({ length, frozen }: Code): Map<number, Bits> =>
  new Map([...frozen].map(([i, sources]) => [i, fromSupport(length, [...sources, i])]));

/** The checks on the sent and then the punctured positions, in reduced form, each under its last column. */
export function checksWithPunctured(code: Code): Map<number, Bits> {
  const used = [...code.sent, ...code.punctured];
  const place = new Int32Array(code.length).fill(-1);
  used.forEach((j, column) => {
    place[j] = column;
  });
  const checks = [...constraintRows(code).values()].map((row) =>
    moved(transformCheck(row, code.length), place, used.length),
  );
  return echelon(checks);
}

/** A parity-check matrix of full rank, in the user's own positions. */
export function parityChecks(code: Code): Matrix {
  // With the punctured positions put last, elimination leaves the checks that do without them in front.
  const kept = [...checksWithPunctured(code)].filter(([last]) => last < code.n);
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
