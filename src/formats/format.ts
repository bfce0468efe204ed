// What a reader of one layout is given, and what it gives.
import type { Code } from '../codes/code.js';
import type { Keys } from '../codes/keys.js';
import type { Sheet } from './sheet/sheet.js';

/** What surrounds the numbers of a file. */
export interface Context {
  /** The file's name without its folder. */
  fileName: string;
  /** Titles, comments and variable names, which may say what the numbers are. */
  remarks: string[];
  keys: Keys;
  /** Whether the file itself says that its matrix is to be transposed. */
  isTransposed?: boolean;
  /** All of a text file. */
  text?: string;
  /** Whether the matrix holds checks whatever it is called, as that of a quantum code does. */
  holdsChecks?: boolean;
}

export interface CodeFile extends Context, Sheet {
  /** Whether the user has named the format, so that a reader need not leave a doubtful file to others. */
  isForced: boolean;
}

export interface Reading {
  code: Code;
  /** How the file was read, such as "parity checks, (127,64), 64 dependent rows". */
  summary: string;
}

export interface Format {
  /** What `format=` calls it, and the wider name under which that finds it too. */
  name: string;
  group?: string;
  /** What the layout is, for messages. */
  title: string;
  extension?: string;
  keys: readonly string[];
  /** Set if the layout has no header or total, so that a damaged file of another format could fit it. */
  isLoose?: boolean;
  /**
   * Accounts for every number in the file, or throws an InputError that says why it cannot. The function that it
   * returns makes the code, and throws if the file fits but leaves a question open.
   */
  parse(source: CodeFile): () => Reading;
  /** Whether a file that fits no format was probably meant as this one. It only picks the complaint that is shown. */
  resembles(source: CodeFile): boolean;
}

/** What to do with a file that fits no format. */
export const CONVERSION =
  "Write its matrix as Matrix Market, in Python with scipy.io.mmwrite('H.mtx', scipy.sparse.coo_matrix(H)), " +
  "or as text, in MATLAB with writematrix(full(H), 'H.txt')";

/** The numbers that a file may state of its code without saying anything more. */
export function sizesOf(code: Code): number[] {
  const columns = code.checks?.columns ?? code.length;
  const checks = code.checks?.rows.length ?? columns - code.k;
  return [code.n, code.k, code.n - code.k, columns, columns - code.k, checks, Math.log2(columns)];
}

export type Detail = string | false | undefined;

export function summarize(kind: string, code: Code, ...details: Detail[]): Reading {
  const count = (code.checks ?? code).punctured.length;
  const punctured = count > 0 && `${count} punctured`;
  return { code, summary: [kind, `(${code.n},${code.k})`, punctured, ...details].filter(Boolean).join(', ') };
}

/** How much of a file `resembles` looks at. It only picks whose complaint is shown, so a glance will do. */
export const GLANCE = { rows: 8, values: 300 };
