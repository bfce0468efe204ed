// How large a matrix may be.
import { MAX_LENGTH, MAX_SPARSE_LENGTH } from '../../codes/code.js';
import { InputError } from '../../errors.js';
import { onesIn, type SparseMatrix } from '../../peeling/graph.js';

export const MOST_CHECKS = MAX_SPARSE_LENGTH;

/** The longest matrix may have 32 ones in a column, which is more than any LDPC code has on average. */
const MOST_ONES = 32 * MAX_SPARSE_LENGTH;

/** A file that is sound, as far as was read, and too large. It gets no advice on formats. */
export class TooLarge extends InputError {}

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
  throw new TooLarge(`the ${columns} columns of line ${line} are too many: ${limit}`);
}
