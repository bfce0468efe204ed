// Peeling, which is belief propagation on the erasure channel. It is written to be read: the kernels answer to it.
// It needs only to know which columns are erased. Their values follow afterwards from its steps.
import type { Graph } from './graph.js';

/** A column that has stopped being erased. Either a check gave it, or it was inactivated and is now a variable. */
export interface PeeledColumn {
  column: number;
  check?: number;
}

export class Peeling {
  readonly steps: PeeledColumn[] = [];
  readonly isErased: Uint8Array;
  /** For each check, how many of its columns are erased. */
  private readonly erasures: Int32Array;
  /** The checks by that number. A check stays in a list after its number has fallen, and is passed over there. */
  private readonly byErasures: number[][] = [[], []];

  constructor(
    readonly graph: Graph,
    private readonly erased: readonly number[],
  ) {
    this.isErased = new Uint8Array(graph.checksOf.length);
    this.erasures = new Int32Array(graph.columnsOf.length);
    for (const column of erased) {
      this.isErased[column] = 1;
      for (const check of graph.checksOf[column]) this.erasures[check]++;
    }
    for (const [check, count] of this.erasures.entries()) {
      while (this.byErasures.length <= count) this.byErasures.push([]);
      if (count > 0) this.byErasures[count].push(check);
    }
  }

  /** How many columns are still erased. */
  get left(): number {
    return this.erased.length - this.steps.length;
  }

  /**
   * Peels until nothing changes, and returns the number of iterations. In one, every check that has a single erasure at
   * its start recovers that column. Unless it is stopped after the `most`, the largest stopping set is left.
   */
  peel(most = Infinity): number {
    for (let iterations = 0; iterations < most; iterations++) {
      const ready = this.byErasures[1].splice(0).filter((check) => this.erasures[check] === 1);
      if (ready.length === 0) return iterations;
      for (const check of ready) {
        // Another check may have recovered the column just now.
        const [column] = this.erasedIn(check);
        if (column !== undefined) this.settle({ column, check });
      }
    }
    return most;
  }

  /** Goes on to the end, and inactivates a column wherever peeling is stuck. */
  finish(): void {
    this.peel();
    for (let check = this.nearestCheck(); check !== undefined; check = this.nearestCheck()) {
      const degreeOf = (column: number) => this.graph.checksOf[column].length;
      const column = this.erasedIn(check).reduce((best, other) => (degreeOf(other) > degreeOf(best) ? other : best));
      this.settle({ column });
      this.peel();
    }
    // These are in no check at all.
    for (const column of this.erased) if (this.isErased[column]) this.settle({ column });
  }

  /** A check with the fewest erasures, and so the nearest to recovering one. Any choice would give the same D. */
  private nearestCheck(): number | undefined {
    for (const [count, checks] of this.byErasures.entries()) {
      while (checks.length > 0 && this.erasures[checks[checks.length - 1]] !== count) checks.pop();
      if (checks.length > 0) return checks[checks.length - 1];
    }
    return undefined;
  }

  private erasedIn(check: number): number[] {
    return this.graph.columnsOf[check].filter((column) => this.isErased[column]);
  }

  private settle(step: PeeledColumn): void {
    this.steps.push(step);
    this.isErased[step.column] = 0;
    for (const check of this.graph.checksOf[step.column]) {
      this.erasures[check]--;
      if (this.erasures[check] > 0) this.byErasures[this.erasures[check]].push(check);
    }
  }
}
