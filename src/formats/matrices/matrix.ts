// From a matrix in a file to a Code.
import { POSITION_KEYS } from '../../codes/arrange.js';
import { MAX_LENGTH } from '../../codes/code.js';
import { dualMatrix, fromParityChecks, type Matrix, ORDERS, transposed } from '../../codes/matrix.js';
import { InputError } from '../../errors.js';
import { type Bits, popcount, support } from '../../gf2/bits.js';
import { echelon } from '../../gf2/echelon.js';
import { type Context, type Detail, type Reading, summarize } from '../format.js';
import { MOST_ROWS } from '../sheet/sheet.js';
import { roleOf } from './role.js';

export const MATRIX_KEYS = ['as', 'transpose', 'n', 'k', ...POSITION_KEYS];

/** Below this share of ones a matrix counts as sparse. A generator matrix seldom is. */
const SPARSE = 0.15;

/** A tall matrix whose code would have this rate at most is as likely to be a wide one, turned, with dependent rows. */
const DOUBTFUL_RATE = 0.25;

export interface Extras {
  /** Columns that the file itself leaves unsent. */
  punctured?: number[];
  /** Set for a layout that only LDPC matrices have. */
  isSparse?: boolean;
  details?: Detail[];
}

export function requireMatrixSize(rows: number, columns: number): void {
  if (Math.min(rows, columns) >= 1 && rows <= MOST_ROWS && columns <= MAX_LENGTH) return;
  throw new InputError(
    `expected 1 to ${MOST_ROWS} rows and 1 to ${MAX_LENGTH} columns, but found ${rows} by ${columns}`,
  );
}

/**
 * Whether a row of the file is a position. As it stands, a tall matrix of full rank would give no code worth the name.
 */
function needsTurning({ keys, isTransposed }: Context, { columns, rows }: Matrix, rank: number): boolean {
  const asked = keys.choice('transpose', ['yes', 'no']);
  if (asked) return asked === 'yes';
  if (isTransposed) return true;
  const n = keys.integer('n', 1);
  if (rows.length <= columns || columns < 2 || n === columns) return false;
  if (rank === columns || n === rows.length) return true;
  if (columns - rank > DOUBTFUL_RATE * columns) return false;
  const choices = `add ,transpose=yes for a code of length ${rows.length} or ,transpose=no for one of length ${columns}`;
  throw new InputError(`it has more rows than columns, so a row may be a position: ${choices}`);
}

/** Whether it is all zeros, or the identity. Those are how becsim exports a code with k = n, or with k = 0. */
function isPlainlyTrivial({ columns, rows }: Matrix): boolean {
  const isIdentity = (row: Bits, i: number) => support(row).join() === (i < columns ? String(i) : '');
  return (
    (rows.length <= 2 && rows.every((row) => row.every((word) => word === 0))) ||
    (rows.length >= columns && rows.every(isIdentity))
  );
}

export function codeFromMatrix(context: Context, format: string, given: Matrix, extras: Extras = {}): Reading {
  const { keys } = context;
  let basis = [...echelon(given.rows).values()];
  const isTurned = needsTurning(context, given, basis.length);
  if (isTurned) requireMatrixSize(given.columns, given.rows.length);
  const { columns, rows } = isTurned ? transposed(given) : given;
  if (isTurned) basis = [...echelon(rows).values()];

  const rank = basis.length;
  const ones = rows.reduce((sum, row) => row.reduce((more, word) => more + popcount(word), sum), 0);
  const isSparse = extras.isSparse ?? ones < SPARSE * columns * rows.length;
  const { role, note } = roleOf(context, { columns, rank, isSparse });
  const k = role === 'parity' ? columns - rank : rank;
  const isConfirmed = keys.has('k') || keys.has('as') || isPlainlyTrivial(given);
  if ((k === 0 || k === columns) && !isConfirmed)
    throw new InputError(`its rank is ${rank}, which gives a (${columns},${k}) code: add ,k=${k} if that is meant`);
  keys.requireAgreement('the matrix', { n: columns, k });

  const checks = role === 'parity' ? { columns, rows: isSparse ? rows : basis } : dualMatrix({ columns, rows: basis });
  const unsent = [...new Set([...(extras.punctured ?? []), ...keys.positions('puncture', columns)])];
  const code = fromParityChecks(checks, keys.choice('order', ORDERS), unsent);
  const dependent = rows.length - rank;
  return summarize(
    `${format}, ${role === 'parity' ? 'parity checks' : 'generator matrix'}`,
    code,
    dependent > 0 && `${dependent} dependent ${dependent === 1 ? 'row' : 'rows'}`,
    isTurned && 'transposed',
    rows.length > columns &&
      !keys.has('transpose') &&
      'more rows than columns (add ,transpose=yes if a row is a position)',
    code.sent.some((j, i) => j < code.sent[i - 1]) && 'decoded in bit-reversed order',
    ...(extras.details ?? []),
    note,
  );
}
