// Cuts text into rows, as editors, spreadsheets, MATLAB, NumPy, Python and Magma lay them out. Every format starts
// from this.
import { InputError } from '../../errors.js';
import { LineError } from '../../text.js';
import { requireDenseWidth } from '../matrices/limits.js';
import { Brackets } from './brackets.js';
import { readRow, type SheetRow, entriesIn } from './row.js';
import { isTitle, labelled, type Title } from './titles.js';

export interface Sheet {
  rows: SheetRow[];
  /** The lines of text before the rows. */
  titles: Title[];
  /** Those, the comments and the names of variables. */
  remarks: string[];
  /** Whether the numbers stand in brackets. */
  isBracketed?: boolean;
  /** Whether they do so as a statement of MATLAB, in which every line end ends a row. */
  isMatlab?: boolean;
  isTransposed?: boolean;
}

export const MOST_ROWS = 2 ** 16;

/** A list of coordinates has a line for each 1 of its matrix. */
const MOST_LINES = 2 ** 21;

/** Enough to tell what a file holds, and little enough to search quickly. */
const MOST_REMARKS = 1000;
const LONGEST_REMARK = 500;

/** How much of the start of a line is looked at to tell what kind it is. */
const LINE_START = 300;

const LINE = /[^\r\n]*(?:\r{0,3}\n|\r)|[^\r\n]+$/g;
const COMMENT = /[#%!]|\/\/|\/\*|```/;

/** These are not comments. */
const SPREADSHEET_ERROR = /^#(N\/A|[A-Z]{3,6}(\/0)?[!?])/;

/** MATLAB shows a wide matrix in blocks of columns, each under such a line. */
const COLUMN_BLOCK = /^Columns? \d+( (through|to|and) \d+)?:?\s*$/i;

/** `H = [`, `G = np.array([`, `int H[3][7] = {` or `G := Matrix(GF(2), 4, 7, [`, up to the bracket. */
const OPENING =
  /^\s*(?:([A-Za-z_][^=]{0,80})=)?\s*(?:[A-Za-z_][\w.]{0,40}\((?:GF\(2\),)?\s*(?:\d+, *(\d+),\s*)?){0,3}(?=[[{])/;

/** A title such as `[7,4] Hamming code`, which only looks like the start of a matrix. */
const BRACKETED_HEADING = /^\[[^[\]]*\][^[\]]*\p{L}{3}|^\[\p{L}+\]/u;

export function readSheet(given: string): Sheet {
  if (given === '') throw new InputError('the file is empty');
  const reader = new SheetReader();
  for (const [line] of withoutTex(withZerosForDots(given)).matchAll(LINE)) reader.read(line);
  return reader.finish();
}

/** GAP prints a dot for 0. */
function withZerosForDots(text: string): string {
  return /[^\s1.]/.test(text) ? text : text.replace(/(?<!\S)\.(?!\S)/g, '0');
}

/** A matrix of TeX, as one of MATLAB. */
function withoutTex(text: string): string {
  if (!/\\begin\{([a-zA-Z]{0,6}matrix|array)\}/.test(text)) return text;
  return text
    .replace(/\\\\/g, ';')
    .replace(/\\begin\{([a-zA-Z]{0,6}matrix\}|array\}\{[lcr| ]*\})/g, '[')
    .replace(/\\end\{([a-zA-Z]{0,6}matrix|array)\}/g, ']')
    .replace(/\\(math[a-z]{2}|bm|boldsymbol)\{(\w)\}/g, '$2')
    .replace(/\\(begin|end)\{equation\*?\}|\\(left|right)?[[\]()]|\\hline|[&$]/g, ' ');
}

class SheetReader {
  private readonly sheet: Sheet = { rows: [], titles: [], remarks: [] };
  private line = 0;
  private isAfterGap = false;
  /** Within a later block of columns, the row that comes next. */
  private joining?: number;
  /** The number of columns, if the opening of a flat list gave it. */
  private columns?: number;
  private readonly brackets = new Brackets((row) => this.addRow(row));

  read(whole: string): void {
    this.line++;
    const content = this.withoutComment(whole);
    const start = content.trimStart().slice(0, LINE_START);
    if (start === '') {
      this.isAfterGap ||= content === whole;
      return;
    }
    if (COLUMN_BLOCK.test(start)) this.joining = this.sheet.rows.length > 0 ? 0 : undefined;
    else if (this.brackets.isOpen) this.brackets.read(content, this.line);
    else if (!this.readOpening(content, start)) this.readPlain(content, start);
  }

  finish(): Sheet {
    const { sheet, brackets, columns } = this;
    brackets.finish(this.line);
    if (columns && sheet.rows.length > 0 && sheet.rows.some((row) => entriesIn(row) !== columns)) this.reshape(columns);
    this.promoteTitle();
    if (sheet.rows.length === 0 && sheet.titles.length === 0)
      throw new LineError(this.line, 'the file ends with no numbers: expected a code');
    return { ...sheet, ...brackets.findings };
  }

  private remark(text: string): void {
    if (this.sheet.remarks.length < MOST_REMARKS) this.sheet.remarks.push(text.slice(0, LONGEST_REMARK));
  }

  private withoutComment(whole: string): string {
    const cut = whole.search(COMMENT);
    if (cut < 0) return whole;
    const [fault] = SPREADSHEET_ERROR.exec(whole.slice(cut, cut + 10)) ?? [];
    if (fault) throw new LineError(this.line, `expected a number, but found the spreadsheet error ${fault}`);
    this.remark(whole.slice(cut));
    return whole.slice(0, cut);
  }

  /** Reads a line on which a bracket opens, and says whether it is one. */
  private readOpening(content: string, start: string): boolean {
    const opening = OPENING.exec(start);
    if (!opening) return false;
    const [before, variable, columns] = opening;
    const rest = content.trimStart().slice(before.length);
    const isFirst = this.sheet.rows.length === 0 && !this.brackets.findings.isBracketed;
    const isHeading = BRACKETED_HEADING.test(rest.slice(0, LINE_START)) && !/dtype|true|false/i.test(rest);
    if (isFirst && !variable && isHeading) return false;
    if (variable && !isFirst) throw new LineError(this.line, 'found a second matrix: expected one to a file');
    if (variable) this.remark(variable);
    if (columns) this.columns = Number(columns);
    this.brackets.read(rest, this.line);
    return true;
  }

  private readPlain(content: string, start: string): void {
    this.brackets.finish(this.line);
    // Semicolons separate rows where something else separates the numbers, as in MATLAB.
    const hasRows = /^[\s\d.,;]+$/.test(start) && /\d[ ,]+\d[^;]*;/.test(start) && !/^\d+,0+;\s*\d+,0+\b/.test(start);
    for (const part of hasRows ? content.split(';') : [content]) {
      const row = readRow(part, this.line);
      if (this.sheet.rows.length > 0 || !isTitle(row)) this.addRow(row);
      else {
        if (this.sheet.titles.length >= MOST_REMARKS) throw new LineError(this.line, 'expected numbers by now');
        this.sheet.titles.push({ line: this.line, text: part });
        this.remark(part);
      }
    }
  }

  private addRow(row: SheetRow): void {
    const { rows } = this.sheet;
    if (entriesIn(row) === 0) return;
    if (rows.length >= MOST_LINES) throw new LineError(row.line, `expected at most ${MOST_LINES} rows`);
    // Only a matrix has two long rows of one length, and this one need not be read to its end to be refused.
    if (rows.length === 1 && entriesIn(row) === entriesIn(rows[0])) requireDenseWidth(rows[0].line, entriesIn(row));

    const earlier = this.joining === undefined ? undefined : rows[this.joining];
    if (this.joining !== undefined) this.joining++;
    if (earlier) {
      requireDenseWidth(earlier.line, earlier.values.length);
      earlier.values = Int32Array.from([...earlier.values, ...row.values]);
      earlier.words.push(...row.words.slice(0, 1));
      earlier.text += ` ${row.text}`;
    } else rows.push(this.isAfterGap && rows.length > 0 ? { ...row, followsGap: true } : row);
    this.isAfterGap = false;
  }

  private reshape(columns: number): void {
    const [{ line }] = this.sheet.rows;
    const entries = this.sheet.rows.flatMap((row) => row.text.split(/[\s,]+/)).filter(Boolean);
    this.sheet.rows = [];
    for (let at = 0; at < entries.length; at += columns)
      this.addRow(readRow(entries.slice(at, at + columns).join(' '), line));
  }

  /** The last title may be the first row under a name. In a file of nothing but named lines, the longest is the only row. */
  private promoteTitle(): void {
    const { rows, titles, remarks } = this.sheet;
    const named = (rows.length > 0 ? titles.slice(-1) : titles).flatMap((title) => labelled(title) ?? []);
    const isLastNamed = named.at(-1)?.row.line === titles.at(-1)?.line;
    if (named.length === 0 || !isLastNamed) return;
    const { label, row } = named.reduce((best, other) => (entriesIn(other.row) >= entriesIn(best.row) ? other : best));
    const isAlone = rows.length === 0 && entriesIn(row) > 1 && !/\d[a-f]/i.test(label);
    const isLikeNext = row.digits !== undefined && rows[0]?.digits?.length === row.digits.length;
    if (!isAlone && !isLikeNext) return;
    titles.splice(
      titles.findLastIndex(({ line }) => line === row.line),
      1,
    );
    remarks.push(label);
    rows.unshift(row);
  }
}
