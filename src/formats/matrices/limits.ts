// How large a matrix may be.
import { MAX_LENGTH, MAX_SPARSE_LENGTH } from '../../codes/code.js';
import { InputError } from '../../errors.js';
import { onesIn, type SparseMatrix } from '../../peeling/graph.js';
import { LineError } from '../../text.js';

export const MOST_CHECKS = MAX_SPARSE_LENGTH;

/** The longest matrix may have 32 ones in a column, which is more than any LDPC code has on average. */
const MOST_ONES = 32 * MAX_SPARSE_LENGTH;

/** A file that is sound, as far as was read, and too large. It gets no advice on formats. */
class TooLarge extends InputError {}

export const isTooLarge = (error: InputError): boolean => error instanceof TooLarge || error.cause instanceof TooLarge;

export function requireMatrixSize(rows: number, columns: number): void {
  if (Math.min(rows, columns) < 1)
    throw new InputError(`expected at least one row and one column, but found ${rows} by ${columns}`);
  if (columns > MAX_SPARSE_LENGTH)
    throw new TooLarge(`its ${columns} columns are too many: the limit is ${MAX_SPARSE_LENGTH}`);
  if (rows > MOST_CHECKS) throw new TooLarge(`its ${rows} rows are too many: the limit is ${MOST_CHECKS}`);
}

export function requireFewOnes(columns: number, ones: number): void {
  if (columns > MAX_LENGTH && ones > MOST_ONES)
    throw new TooLarge(`its ${ones} ones are too many: with over ${MAX_LENGTH} columns, the limit is ${MOST_ONES}`);
}

export const requireSparseEnough = (matrix: SparseMatrix): void => requireFewOnes(matrix.columns, onesIn(matrix));

/** For a matrix that is written out with all its zeros. */
export function requireDenseWidth(line: number, columns: number): void {
  if (columns <= MAX_LENGTH) return;
  const limit = `the limit is ${MAX_LENGTH}, or ${MAX_SPARSE_LENGTH} in a sparse format such as alist`;
  const cause = new TooLarge(`its ${columns} columns are too many: ${limit}`);
  throw new LineError(line, cause.message, { cause });
}
