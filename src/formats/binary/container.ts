// Binary files of NumPy, SciPy and MATLAB. One variable is taken from each, and read as a text file of it would be.
import { InputError, quote } from '../../errors.js';
import { range } from '../../gf2/bits.js';
import { LineError, requireSize } from '../../text.js';
import { readByFormat } from '../choose.js';
import type { Context, Reading } from '../format.js';
import { Entries } from '../matrices/entries.js';
import { requireDenseWidth, requireMatrixSize } from '../matrices/limits.js';
import { codeFromMatrix, MATRIX_KEYS } from '../matrices/matrix.js';
import { readRow, type SheetRow } from '../sheet/row.js';
import { MOST_ROWS } from '../sheet/sheet.js';
import { adviceOnVariables, listed } from '../variables.js';
import { damaged, type Variable } from './arrays.js';
import { readMat } from './matlab.js';
import { readNpy, readNpz } from './numpy.js';

const READERS = [
  { signature: '\x93NUMPY', read: readNpy },
  { signature: 'PK\x03\x04', read: readNpz },
  { signature: 'MATLAB 5.0 MAT-file', read: readMat },
  { signature: 'MATLAB 7.3 MAT-file', read: readMat },
];

const readerOf = (bytes: Uint8Array) => {
  const start = String.fromCharCode(...bytes.subarray(0, 20));
  return READERS.find(({ signature }) => start.startsWith(signature))?.read;
};

export const isContainer = (bytes: Uint8Array): boolean => readerOf(bytes) !== undefined;

export function readContainer(bytes: Uint8Array, given: Context, format?: string): Reading {
  requireSize(bytes.length);
  const all = readerOf(bytes)?.(bytes) ?? [];
  const variable = chosenVariable(all, given.keys.text('var'));
  const unused = besides(variable, all).map(({ name }) => name);
  if (unused.length > 0) given.keys.note(`not used: ${listed(unused)}`);
  given.keys.forget('var');
  const context = { ...given, remarks: variable.name.split('.').slice(-1) };
  if (variable.entries) return readSparse(variable, context);
  try {
    return readByFormat(context, { rows: rowsOf(variable), titles: [], remarks: context.remarks }, format);
  } catch (error) {
    throw error instanceof LineError ? new InputError(error.message.replace(/\bline (?=\d)/g, 'row ')) : error;
  }
}

const withFields = (all: readonly Variable[]): Variable[] =>
  all.flatMap((variable) => [variable, ...withFields(variable.fields ?? [])]);

/** The other variables, and the other fields of the structures that hold this one. */
function besides(chosen: Variable, all: readonly Variable[]): Variable[] {
  return all.flatMap((other) => {
    if (other === chosen) return [];
    return withFields([other]).includes(chosen) ? besides(chosen, other.fields ?? []) : other;
  });
}

/** Single numbers, such as n and k, are passed over. So are structures, unless `var=` is given or there is nothing else. */
function chosenVariable(all: Variable[], wanted?: string): Variable {
  const isArray = ({ height, width }: Variable) => height * width > 1;
  const arrays = (wanted === undefined && all.some(isArray) ? all : withFields(all)).filter(isArray);
  const candidates = wanted === undefined ? arrays : arrays.filter(({ name }) => name === wanted);
  if (candidates.length === 1) return candidates[0];
  if (arrays.length === 0) throw new InputError('it holds no matrix or vector');
  const names = arrays.map(({ name }) => name).filter((name) => /^[\w.]{1,127}$/.test(name));
  const fault = wanted === undefined ? 'it holds several arrays' : `it has no variable ${quote(wanted)}`;
  const advice = names.length > 0 ? adviceOnVariables(names) : 'leave out var=';
  throw new InputError(`${fault}: ${advice}`);
}

function rowsOf({ height, width, at }: Variable): SheetRow[] {
  if (!at || Math.max(height, width) > MOST_ROWS)
    throw new InputError(`expected at most ${MOST_ROWS} rows and columns`);
  if (height > 1) requireDenseWidth(1, width);
  const entries = new Float64Array(width);
  return range(height).map((row) => {
    for (let column = 0; column < width; column++) entries[column] = at(row, column);
    const values = new Int32Array(entries);
    // Only fractions need the way through text. A large matrix would be slow by it.
    if (entries.every((entry, column) => entry === values[column]))
      return { line: row + 1, values, words: [], text: width > 1 ? '' : String(values[0]) };
    return readRow(entries.join(' '), row + 1);
  });
}

const isIndex = (index: number, count: number): boolean => Number.isInteger(index) && index >= 0 && index < count;

function readSparse({ height, width, entries = [] }: Variable, context: Context): Reading {
  if (!Number.isInteger(height) || !Number.isInteger(width)) throw damaged();
  requireMatrixSize(height, width);
  const ones = new Entries(height, width);
  for (const [row, column, value] of entries) {
    if (!isIndex(row, height) || !isIndex(column, width)) throw damaged();
    const place = `row ${row + 1}, column ${column + 1}`;
    if (value !== 0 && value !== 1) throw new InputError(`expected 0 or 1 at ${place}: the code must be binary`);
    if (value === 1 && ones.has(row, column))
      throw new InputError(`expected each entry once, but ${place} comes again`);
    if (value === 1) ones.add(row, column);
  }
  context.keys.allow('a sparse matrix', MATRIX_KEYS);
  return codeFromMatrix(context, 'sparse matrix', ones.matrix());
}
