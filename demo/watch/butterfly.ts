// The SC decoder's butterfly at one moment of a decode. Column 0 is the received word, and the last column is u.
//
// Two cells a and b of one column feed the same two rows of the next. The upper row is a + b. The lower row is b, or
// else a + the upper row once that has been decided.
import type { Code } from '../../src/codes/code.js';
import { Equations, type Form } from '../../src/decoder/equations.js';
import { inactivationPass } from '../../src/decoder/inactivation.js';
import { sumWriter } from '../../src/decoder/trace.js';
import { type Message, readSymbols } from '../../src/decoder/words.js';
import { range } from '../../src/gf2/bits.js';

export interface Place {
  column: number;
  row: number;
}

export interface Cell extends Place {
  /**
   * Empty until the decoder gets there. An erased cell is `?`, and `?→x3` once the bits decided so far give its value.
   */
  text: string;
  isErased: boolean;
}

export interface Butterfly {
  cells: Cell[];
  /** The wires that made the latest bit what it is, and the received rows that they start from. */
  path: { from: Place; to: Place }[];
  sources: number[];
}

/** What one cell gets over a whole decode, and how many bits are decided when it gets its message and its value. */
interface Record {
  message: Message;
  value: Form;
  messageAt: number;
  valueAt: number;
}

/** The two cells that feed this one, and whether it is the upper of their rows. */
export function inputsOf({ column, row }: Place, length: number): { a: Place; b: Place; isUpper: boolean } {
  const half = length >> column;
  return {
    a: { column: column - 1, row: row & ~half },
    b: { column: column - 1, row: row | half },
    isUpper: (row & half) === 0,
  };
}

/** The butterfly when `done` bits of u have been decided. */
export function butterflyAt(code: Code, word: string, done: number): Butterfly {
  const { length } = code;
  const columns = Math.log2(length) + 1;
  const records: Record[][] = range(columns).map(() => []);
  const pass = inactivationPass(code, readSymbols(word, 'word', code.n), true, (first, input, sums) => {
    const column = Math.log2(length / input.length);
    const times = { messageAt: column === 0 ? 0 : first + 1, valueAt: first + input.length };
    input.forEach((message, j) => {
      records[column][first + j] = { message, value: sums[j], ...times };
    });
  });

  // The latest equation is left unsolved for one step, so that its unknown can be seen on the way to the frozen bit.
  const solved = new Equations();
  const solvedSteps = pass.steps.slice(0, done === length ? done : Math.max(0, done - 1));
  for (const { kind, message, value } of solvedSteps)
    if (kind === 'consolidation' && message !== null) solved.add(message ^ value);
  const sum = sumWriter(pass);
  const written = (form: Form) => sum(solved.substitute(form)).replaceAll(' ', '');

  function textOf({ message, value, messageAt, valueAt }: Record): string {
    if (done < messageAt) return '';
    if (message !== null) return written(message);
    return done < valueAt ? '?' : `?→${written(value)}`;
  }
  const cells = records.flatMap((own, column) =>
    own.map((record, row) => ({ column, row, text: textOf(record), isErased: record.message === null })),
  );

  const isErased = ({ column, row }: Place) => records[column][row].message === null;
  const path: Butterfly['path'] = [];
  const sources: number[] = [];
  function follow(to: Place): void {
    if (to.column === 0) return void sources.push(to.row);
    const { a, b, isUpper } = inputsOf(to, length);
    for (const from of reasonsFor(to, a, b, isUpper)) {
      path.push({ from, to });
      follow(from);
    }
  }
  function reasonsFor(cell: Place, a: Place, b: Place, isUpper: boolean): Place[] {
    if (isUpper) return isErased(cell) ? [a, b].filter(isErased) : [a, b];
    if (isErased(cell)) return [a, b];
    return isErased(b) ? [a] : [b];
  }
  if (done > 0) follow({ column: columns - 1, row: done - 1 });
  return { cells, path, sources: sources.sort((a, b) => a - b) };
}
