import { LineError } from '../../text.js';
import { numbers, type SheetRow } from './row.js';

/** Hands out rows in order, and knows where a file that is cut short ends. */
export class Cursor {
  private index = 0;

  constructor(private readonly rows: readonly SheetRow[]) {}

  peek(ahead = 0): SheetRow | undefined {
    return this.rows[this.index + ahead];
  }

  /** The line of the row last taken. */
  get line(): number {
    return this.rows[this.index - 1]?.line ?? 1;
  }

  take(expected: string): SheetRow {
    const row = this.peek();
    if (!row) throw new LineError(this.line, `the file ends here: expected ${expected} next`);
    this.index++;
    return row;
  }

  numbers(expected: string, count?: number): Int32Array {
    return numbers(this.take(expected), expected, count);
  }

  /** `count` numbers, on as many lines as they take. `check` sees those of each line. */
  list(expected: string, count: number, check: (values: Int32Array, line: number) => void): number[] {
    const list: number[] = [];
    while (list.length < count) {
      const values = this.numbers(list.length > 0 ? `${count - list.length} more of ${expected}` : expected);
      if (list.length + values.length > count) {
        throw new LineError(
          this.line,
          `expected ${expected}, but with this line there are ${list.length + values.length}`,
        );
      }
      check(values, this.line);
      for (const value of values) list.push(value);
    }
    return list;
  }

  end(after: string): void {
    const row = this.peek();
    if (row) throw new LineError(row.line, `expected the file to end after ${after}`);
  }
}
