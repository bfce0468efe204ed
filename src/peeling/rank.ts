// The rank of a sparse matrix, without its dense form.
import { InputError } from '../errors.js';
import { range } from '../gf2/bits.js';
import { graphOf, type SparseMatrix, transposed } from './graph.js';
import { Inactivation, inactivationsIn } from './inactivation.js';
import { Peeling } from './peeling.js';

/** Their time grows as the cube of their number, and so many take about half a minute. */
const MOST_VARIABLES = 2 ** 14;

/** As many independent rows as there are. They are the checks that are of use when every column is erased. */
export function independentRows(matrix: SparseMatrix): number[] {
  const peeling = new Peeling(graphOf(matrix), range(matrix.columns));
  peeling.finish();
  const peeled = peeling.steps.flatMap((step) => step.check ?? []);
  if (Math.min(inactivationsIn(peeling), matrix.rows.length - peeled.length) > MOST_VARIABLES)
    throw new InputError('this matrix is not sparse enough for its length: finding its rank would take minutes');
  return peeled.concat(new Inactivation(peeling).closingChecks);
}

/** The shorter side gives the fewer variables. */
export function rankOf(matrix: SparseMatrix): number {
  return independentRows(matrix.rows.length < matrix.columns ? transposed(matrix) : matrix).length;
}
