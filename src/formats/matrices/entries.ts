import type { SparseMatrix } from '../../peeling/graph.js';

/** Gathers the ones of a matrix, which may come in any order. */
export class Entries {
  private readonly rows: Set<number>[];

  constructor(
    height: number,
    private readonly columns: number,
  ) {
    this.rows = Array.from({ length: height }, () => new Set());
  }

  has(row: number, column: number): boolean {
    return this.rows[row].has(column);
  }

  add(row: number, column: number): void {
    this.rows[row].add(column);
  }

  matrix(): SparseMatrix {
    return { columns: this.columns, rows: this.rows.map((row) => [...row].sort((a, b) => a - b)) };
  }
}
