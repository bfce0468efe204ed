// NumPy's .npy, and .npz, which is a zip archive of those. SciPy keeps a sparse matrix as several arrays in one.
import { unzipSync } from 'fflate';
import { InputError, quote } from '../../errors.js';
import { requireSize } from '../../text.js';
import { compressedEntries, damaged, type Numbers, numbersIn, unreadable, type Variable, viewOf } from './arrays.js';

const CONVERSION = `python -c "import numpy as np; np.savetxt('H.txt', np.load('H.npy', allow_pickle=True).tolist(), '%d')"`;

interface NumpyArray {
  type: string;
  shape: number[];
  isByColumn: boolean;
  data: Uint8Array;
  numbers?: Numbers;
}

/** The magic string and the version take 8 bytes. The length of the header takes 2 more, or 4 from version 2 on. */
const VERSION_AT = 6;
const LENGTH_AT = 8;

/** NumPy itself refuses a longer header. */
const LONGEST_HEADER = 10_000;

function readArray(bytes: Uint8Array): NumpyArray {
  const headerAt = LENGTH_AT + (bytes[VERSION_AT] === 1 ? 2 : 4);
  if (bytes.length < headerAt) throw damaged();
  const view = viewOf(bytes);
  const length = bytes[VERSION_AT] === 1 ? view.getUint16(LENGTH_AT, true) : view.getUint32(LENGTH_AT, true);
  const header = new TextDecoder().decode(bytes.subarray(headerAt, headerAt + Math.min(length, LONGEST_HEADER)));
  const [, order, type = 'record'] = /'descr': *'([<>|=])(\w+)'/.exec(header) ?? [];
  const shape = /'shape': *\(([\d, L]*)\)/.exec(header)?.[1];
  if (shape === undefined) throw damaged();
  const data = bytes.subarray(headerAt + length);
  const isByColumn = /'fortran_order': *True/.test(header);
  return {
    type,
    shape: (shape.match(/\d+/g) ?? []).map(Number),
    isByColumn,
    data,
    numbers: numbersIn(data, type, order !== '>'),
  };
}

function variableOf(name: string, { type, shape, isByColumn, numbers }: NumpyArray): Variable {
  if (!numbers)
    throw new InputError(`expected an array of plain numbers, not of the type ${quote(type)}: ${CONVERSION}`);
  const sizes = shape.length > 2 ? shape.filter((size) => size !== 1) : shape;
  if (sizes.length > 2)
    throw new InputError(`expected a matrix or a vector, but found ${shape.join(' by ')} numbers: save one of them`);
  const [height, width] = [1, 1, ...sizes].slice(-2);
  if (numbers.length < height * width) throw damaged();
  return {
    name,
    height,
    width,
    at: (row, column) => numbers.at(isByColumn ? column * height + row : row * width + column),
  };
}

export const readNpy = (bytes: Uint8Array): Variable[] => [variableOf('', readArray(bytes))];

export function readNpz(bytes: Uint8Array): Variable[] {
  const arrays = new Map(
    Object.entries(unpack(bytes)).map(([name, file]) => [name.slice(0, -'.npy'.length), readArray(file)]),
  );
  if (arrays.size === 0)
    throw new InputError('this is a zip archive or a spreadsheet: expected text, so save or unpack it as that');
  if (['format', 'data', 'shape'].every((name) => arrays.has(name)) && !arrays.get('format')?.numbers)
    return [sparseMatrix(arrays)];
  const isMatrix = ({ numbers, shape }: NumpyArray) => numbers && shape.filter((size) => size !== 1).length <= 2;
  const all = [...arrays];
  // If none can be read, the first is asked to say why.
  const hasMatrix = all.some(([, array]) => isMatrix(array) && array.shape.some((size) => size > 1));
  return all.map(([name, array]) => (isMatrix(array) || !hasMatrix ? variableOf(name, array) : unreadable(name)));
}

function unpack(bytes: Uint8Array): Record<string, Uint8Array> {
  // No member is unpacked beyond the size that it states.
  let total = 0;
  function filter({ name, originalSize, size }: { name: string; originalSize: number; size: number }): boolean {
    if (!name.endsWith('.npy')) return false;
    total += Math.max(originalSize, size);
    requireSize(total, 'unpacked, the file');
    return true;
  }
  try {
    return unzipSync(bytes, { filter });
  } catch (error) {
    throw error instanceof InputError ? error : damaged();
  }
}

function sparseMatrix(arrays: Map<string, NumpyArray>): Variable {
  function numbersOf(name: string): Numbers {
    const numbers = arrays.get(name)?.numbers;
    if (!numbers) throw damaged();
    return numbers;
  }
  const format = new TextDecoder().decode(arrays.get('format')?.data).replaceAll('\0', '');
  const size = { name: '', height: numbersOf('shape').at(0), width: numbersOf('shape').at(1) };
  const values = numbersOf('data');
  if (format === 'csr' || format === 'csc')
    return { ...size, entries: compressedEntries(numbersOf('indptr'), numbersOf('indices'), values, format === 'csr') };
  if (format !== 'coo') {
    const conversion = `python -c "import scipy.sparse as s; s.save_npz('csr.npz', s.load_npz('H.npz').tocsr())"`;
    throw new InputError(`expected a sparse matrix as csr, csc or coo, not ${quote(format)}: ${conversion}`);
  }
  const rows = numbersOf('row');
  const columns = numbersOf('col');
  function* entries(): Generator<[number, number, number]> {
    for (let i = 0; i < values.length; i++) yield [rows.at(i), columns.at(i), values.at(i)];
  }
  return { ...size, entries: entries() };
}
