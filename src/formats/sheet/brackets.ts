// Rows within brackets. A bracket or a semicolon ends a row. So does a line's end, unless the row plainly goes on.
import { LineError } from '../../text.js';
import { readRow, type SheetRow } from './row.js';

/** An outermost bracket, with its rows. It is `plain` if only line ends part them. */
interface Outermost {
  line: number;
  rows: SheetRow[];
  isPlain: boolean;
}

const PIECE = /[[\]{};]|[^[\]{};]+/g;

/** MATLAB's `...`, at the end of a line. */
const CONTINUATION = /[\d[][\s,;]*\.\.\.\s*$/;

export class Brackets {
  readonly findings = { isBracketed: false, isMatlab: false, isTransposed: false };
  private depth = 0;
  private outermost: Outermost[] = [];
  /** The text of a row that goes on over several lines, and the line on which it began. */
  private pending = '';
  private began = 0;

  constructor(private readonly onRow: (row: SheetRow) => void) {}

  get isOpen(): boolean {
    return this.depth > 0;
  }

  read(content: string, line: number): void {
    this.findings.isBracketed = true;
    const isContinued = CONTINUATION.test(content.slice(-100)) && this.depth < 2 && !content.includes(']');
    const body = isContinued ? content.slice(0, content.lastIndexOf('...')) : content;
    if (/\.\.\.|…/.test(body))
      throw new LineError(line, 'found "...", where entries were left out: expected all of them');
    for (const [piece] of body.matchAll(PIECE)) {
      if ('[]{};'.includes(piece)) this.punctuate(piece, line);
      else if (this.depth > 0) this.append(isContinued ? piece.trimEnd() : piece, line);
      else if (/^\s*\)*\.?['T]/.test(piece)) this.findings.isTransposed = true;
      else if (/^[\s,)]*([a-z]\w*\s*[:=]?\s+)?\d/i.test(piece.slice(0, 100)))
        throw new LineError(line, 'expected no number outside the brackets');
    }
    if (/\]\s*;\s*$/.test(body.slice(-100)) && this.depth === 0) this.findings.isMatlab = true;
    if (this.depth < 2 && !isContinued && !body.trimEnd().endsWith(',')) this.endRow();
  }

  /** Hands on the rows so far. One outermost bracket is a matrix. Of several, each is a row, however it is wrapped. */
  finish(line: number): void {
    if (this.depth > 0) throw new LineError(line, 'the file ends here: expected a closing bracket');
    const all = this.outermost.filter(({ rows }) => rows.length > 0);
    this.outermost = [];
    if (all.length === 1) return all[0].rows.forEach(this.onRow);

    const isEven = ({ rows }: Outermost) => rows.every((row) => row.values.length === rows[0].values.length);
    const couldBeMatrix = (each: Outermost) =>
      each.rows.length > 1 && (!each.isPlain || (all.length === 2 && isEven(each)));
    if (all.some(couldBeMatrix)) throw new LineError(all[1].line, 'found a second matrix: expected one to a file');
    for (const { rows } of all)
      this.onRow(rows.length > 1 ? readRow(rows.map((row) => row.text).join(' '), rows[0].line) : rows[0]);
  }

  private punctuate(mark: string, line: number): void {
    this.endRow();
    const opens = mark === '[' || mark === '{';
    if (opens && this.depth === 0) this.outermost.push({ line, rows: [], isPlain: true });
    else if (this.depth > 0 && (opens || mark === ';')) this.outermost[this.outermost.length - 1].isPlain = false;
    if (mark !== ';') this.depth += opens ? 1 : -1;
    if (this.depth < 0) throw new LineError(line, `found ${mark} without its opening bracket`);
  }

  private append(piece: string, line: number): void {
    if (this.began === 0 && /\S/.test(piece)) this.began = line;
    this.pending += ` ${piece}`;
  }

  private endRow(): void {
    const row = this.began > 0 ? readRow(this.pending, this.began) : undefined;
    if (row && row.values.length + row.words.length > 0) this.outermost[this.outermost.length - 1].rows.push(row);
    this.pending = '';
    this.began = 0;
  }
}
