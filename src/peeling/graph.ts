// A sparse matrix as a Tanner graph: its rows are checks, and each is joined to the columns in which it has a 1.

export type Lists = readonly (readonly number[])[];

/** Each row lists its columns, in rising order. */
export interface SparseMatrix {
  readonly columns: number;
  readonly rows: Lists;
}

export interface Graph {
  /** For each check its columns, and for each column its checks. */
  readonly columnsOf: Lists;
  readonly checksOf: Lists;
}

export function transposed({ columns, rows }: SparseMatrix): SparseMatrix {
  const lists = Array.from({ length: columns }, (): number[] => []);
  for (const [i, row] of rows.entries()) for (const j of row) lists[j].push(i);
  return { columns: rows.length, rows: lists };
}

export const graphOf = (matrix: SparseMatrix): Graph => ({ columnsOf: matrix.rows, checksOf: transposed(matrix).rows });

export const onesIn = ({ rows }: SparseMatrix): number => rows.reduce((sum, row) => sum + row.length, 0);
