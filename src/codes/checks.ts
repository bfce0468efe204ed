// Codes that keep the parity checks which they were given by.
import { InputError, printable } from '../errors.js';
import { fromSupport, range } from '../gf2/bits.js';
import { triangular } from '../gf2/echelon.js';
import { graphOf, onesIn, type SparseMatrix } from '../peeling/graph.js';
import { rankOf } from '../peeling/rank.js';
import { byCode } from './by-code.js';
import { type Checks, type Code, hasPolarForm, MAX_LENGTH, puncture, requireClassical } from './code.js';
import { deferring, isDeferred, renamed } from './deferred.js';
import { bestOrder, fromParityChecks, lengthFor, type Matrix, placeOnC } from './matrix.js';

/** Below this share of ones a matrix counts as sparse. A generator matrix seldom is. */
const SPARSE = 0.15;

export const isSparse = (matrix: SparseMatrix): boolean =>
  matrix.columns > MAX_LENGTH || onesIn(matrix) < SPARSE * matrix.columns * matrix.rows.length;

export const hasSparseChecks = ({ checks }: Code): boolean => checks !== undefined && isSparse(checks);

export function packed({ columns, rows }: SparseMatrix): Matrix {
  return { columns, rows: rows.map((row) => fromSupport(columns, row)) };
}

export const rankOfMatrix = (matrix: SparseMatrix): number =>
  isSparse(matrix) ? rankOf(matrix) : triangular(packed(matrix).rows).size;

/** For each of the user's positions, its column. */
export function sentColumns({ columns, punctured }: Checks): number[] {
  const isPunctured = new Set(punctured);
  return range(columns).filter((column) => !isPunctured.has(column));
}

/** The matrix with its sent columns first, so that such a column's number is its position. */
export function sentFirst(checks: Checks): SparseMatrix {
  const placeOf = new Int32Array(checks.columns);
  for (const [place, column] of sentColumns(checks).concat(checks.punctured).entries()) placeOf[column] = place;
  return { columns: checks.columns, rows: checks.rows.map((row) => row.map((column) => placeOf[column])) };
}

export function fromChecks(checks: Checks, rank = rankOfMatrix(checks)): Code {
  const { columns, punctured, order } = checks;
  const sent = sentColumns(checks);
  if (sent.length === 0) throw new InputError('every position is punctured: leave at least one to send');
  const sizes = { name: 'code', n: sent.length, k: columns - rank };
  if (columns > MAX_LENGTH)
    return { ...sizes, length: columns, frozen: new Map(), sent, punctured, distanceBound: 1, checks };
  return deferring({ ...sizes, length: lengthFor(columns), checks }, () =>
    fromParityChecks(packed(checks), order, punctured),
  );
}

/** The code without these of the user's positions. It keeps its checks, and the order of a polar form that it has. */
export function withPunctured(code: Code, positions: readonly number[]): Code {
  const { checks } = code;
  if (positions.length === 0) return code;
  if (!checks) return puncture(code, positions);
  const sent = sentColumns(checks);
  const punctured = [...new Set([...checks.punctured, ...positions.map((j) => sent[j])])].sort((a, b) => a - b);
  if (hasPolarForm(code) && !isDeferred(code))
    return { ...puncture(code, positions), checks: { ...checks, punctured, order: orderOf(code, checks) } };
  return renamed(fromChecks({ ...checks, punctured }, checks.columns - code.k), code.name);
}

/** The order that the polar form has, which its positions nearly always show. */
function orderOf({ sent, length }: Code, checks: Checks): 'natural' | 'bit-reversed' {
  if (checks.order !== 'auto') return checks.order;
  const columns = sentColumns(checks);
  const telling = columns.findIndex((column) => placeOnC(column, length, 'bit-reversed') !== column);
  if (telling < 0) return bestOrder(packed(checks), checks.punctured).order;
  return sent[telling] === columns[telling] ? 'natural' : 'bit-reversed';
}

/** With more ones in an average check, hardly any has a single erasure. */
const MOST_PEELING_WEIGHT = 64;

/** Whether peeling is likely to decode many trials that MAP does. */
export function isWorthPeeling({ checks }: Code): boolean {
  return (
    checks !== undefined && onesIn(checks) <= checks.rows.length * Math.min(MOST_PEELING_WEIGHT, checks.columns / 8)
  );
}

/** Each column's position in c, for a code with a polar form. */
export function placesOnC(code: Code): number[] {
  const checks = checksOf(code);
  const order = orderOf(code, checks);
  return range(checks.columns).map((column) => placeOnC(column, code.length, order));
}

/** The positions of c in each check. */
export function checksOnC(code: Code): number[][] {
  const places = placesOnC(code);
  return checksOf(code).rows.map((row) => row.map((column) => places[column]));
}

export function checksOf(code: Code): Checks {
  const { name, checks } = code;
  if (checks) return checks;
  requireClassical(code, 'peeling');
  const advice = 'Write one with becsim code CODE --export alist > H.alist, and give that file as the code';
  throw new InputError(`bp depends on a parity-check matrix, and ${printable(name)} has none of its own. ${advice}`);
}

/** What the peeling decoders need of a code. */
export const tannerOf = byCode((code) => {
  const checks = checksOf(code);
  return { graph: graphOf(checks), sent: sentColumns(checks), punctured: checks.punctured };
});
