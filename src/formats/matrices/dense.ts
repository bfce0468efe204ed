// A row of 0 and 1 on each line.
import { InputError } from '../../errors.js';
import { range } from '../../gf2/bits.js';
import type { SparseMatrix } from '../../peeling/graph.js';
import { LineError, requireSize } from '../../text.js';
import type { Detail, Format, Reading, CodeFile } from '../format.js';
import { isMask, requireNoMasks } from '../information-sets/mask.js';
import { type BitRow, bitRows, isMostlyBits } from '../sheet/bits.js';
import { readRow } from '../sheet/row.js';
import { codeFromMatrix, MATRIX_KEYS } from './matrix.js';
import { rolesNamed } from './role.js';

export const dense: Format = {
  name: 'dense',
  title: 'a dense matrix',
  keys: MATRIX_KEYS,
  parse,
  resembles: (source) => isMostlyBits(source) || source.rows.length === 0,
};

function parse(source: CodeFile): () => Reading {
  const rows = bitRows(asMatlabRows(source));
  if (!source.isForced && isMask(source, rows)) throw new InputError('it is a mask');
  const columns = rows[0].bits.length;
  if (columns === 0) throw new LineError(rows[0].line, 'expected a row of 0 and 1');
  const matrix = { columns, rows: rows.map((row) => onesOf(row, rows[0])) };
  return () => {
    const isConfirmed = source.isForced || source.keys.has('as') || source.keys.has('k');
    const blocks = blockCount(rows);
    if (!isConfirmed) requireOneMatrix(source, rows, blocks);
    // A first line of n, k and d says as much about H or G as a title would.
    const [first] = source.rows;
    const remarks =
      first.line < rows[0].line && first.values.length === 3
        ? [...source.remarks, first.values.subarray(0, 2).join()]
        : source.remarks;
    const details = [
      blocks > 1 && `its ${blocks} blocks between blank lines are taken as one matrix`,
      emptyColumn(source),
    ];
    return codeFromMatrix({ ...source, remarks }, 'dense', matrix, { details });
  };
}

/** A spreadsheet may leave zeros blank, but many programs just end each line with a separator. */
function emptyColumn({ rows, isBracketed }: CodeFile): Detail {
  const isEmpty = (edge: RegExp) => !isBracketed && rows.every(({ text }) => edge.test(text.trim()));
  const side = (isEmpty(/[,;]$/) && 'last') || (isEmpty(/^[,;]/) && 'first');
  return side && `its ${side} column is empty and is left out (fill it with 0 if it is a position)`;
}

/** In MATLAB a line's end ends a row even after a comma. Elsewhere, such lines are one long row. */
function asMatlabRows(source: CodeFile): CodeFile {
  const { rows, isMatlab, fileName } = source;
  if (rows.length !== 1 || !(isMatlab || /\.m$/i.test(fileName)) || rolesNamed(source).length === 0) return source;
  const lines = rows[0].text.split(/[\r\n]+/).filter((text) => /\d/.test(text));
  return { ...source, rows: lines.length > 1 ? lines.map((text, i) => readRow(text, rows[0].line + i)) : rows };
}

function onesOf({ bits, line, digits, values }: BitRow, first: BitRow): number[] {
  if (bits.length !== first.bits.length)
    throw new LineError(
      line,
      `expected ${first.bits.length} entries, as on line ${first.line}, but found ${bits.length}`,
    );
  // A line of separate bits where one has been mistyped as 10 or 11 shows up here.
  if (digits && !first.digits && values.length > 1)
    throw new LineError(line, 'expected 0 or 1 in every column, but found a longer number');
  const ones: number[] = [];
  for (let j = 0; j < bits.length; j++) if (bits[j]) ones.push(j);
  return ones;
}

/** How many blocks blank lines part the rows into. Lines that are merely spaced out are one. */
function blockCount(rows: readonly BitRow[]): number {
  const blocks = 1 + rows.slice(1).filter((row) => row.followsGap).length;
  return 2 * blocks <= rows.length ? blocks : 1;
}

function requireOneMatrix(source: CodeFile, rows: readonly BitRow[], blocks: number): void {
  const [{ bits }] = rows;
  // A row of ones is the single parity check or the repetition code, and could be nothing else.
  if (rows.length === 1 && bits.includes(0)) {
    const others =
      'A mask needs a length that is a power of two, and a flat array or a polynomial must be written out as rows';
    throw new InputError(
      `it has only one row, of ${bits.length} bits: add ,as=parity or ,as=generator if that is meant. ${others}`,
    );
  }
  const second = rows.findLastIndex((row) => row.followsGap);
  // Two matrices of one code are as tall as each other, or are H and G.
  if (blocks === 2 && (2 * second === rows.length || rows.length === bits.length)) {
    const { line } = rows[second];
    throw new LineError(
      line,
      'a second matrix may start here, after a blank line: add ,as=parity or ,as=generator if all is one',
    );
  }
  if (rolesNamed(source).length === 0 && !isEchelon(rows)) requireNoMasks(source, rows);
}

/** Whether each row ends later than the one before, as in becsim's own exports and in no list of masks. */
function isEchelon(rows: readonly BitRow[]): boolean {
  const ends = rows.map((row) => row.bits.lastIndexOf(1));
  const isPadded = rows.length === 2 && ends[1] < 0;
  return isPadded || (ends[0] >= 0 && ends.every((end, i) => i === 0 || end > ends[i - 1]));
}

export function writeDense({ columns, rows }: SparseMatrix): string {
  if (columns < 2)
    throw new InputError('a matrix of one column cannot be told from a mask: export it as alist or json');
  requireSize(2 * columns * rows.length, 'as a dense matrix, it');
  function lineOf(row: readonly number[]): string {
    const bits = new Uint8Array(columns);
    for (const j of row) bits[j] = 1;
    return `${bits.join(' ')}\n`;
  }
  // Rows of zeros check nothing, and keep the matrix from looking like a mask.
  return range(Math.max(2, rows.length))
    .map((i) => lineOf(rows[i] ?? []))
    .join('');
}
