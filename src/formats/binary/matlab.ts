// MATLAB's .mat, versions 5 to 7. After a header, it is a list of elements, each a type, a length and that many bytes.
import { Unzlib } from 'fflate';
import { InputError } from '../../errors.js';
import { range } from '../../gf2/bits.js';
import { requireSize } from '../../text.js';
import { compressedEntries, damaged, type Numbers, numbersIn, unreadable, type Variable, viewOf } from './arrays.js';

const HEADER_BYTES = 128;

/** The types of element. */
const MATRIX = 14;
const COMPRESSED = 15;
const NUMBER_TYPES: Record<number, string> = {
  1: 'i1',
  2: 'u1',
  3: 'i2',
  4: 'u2',
  5: 'i4',
  6: 'u4',
  7: 'f4',
  9: 'f8',
  12: 'i8',
  13: 'u8',
};

/** Structures within more than so many others are not opened, so that no file can overflow the stack. */
const DEEPEST = 8;

/** The classes of matrix that are read, and the flag of a complex one. */
const STRUCTURE = 2;
const SPARSE = 5;
const LAST_DENSE = 15;
const COMPLEX = 0x800;
const LOGICAL = 0x200;

/** Data is unpacked this much at a time, so that a file which grows a thousandfold is stopped near the limit. */
const CHUNK_BYTES = 2 ** 14;

interface Element {
  type: number;
  data: Uint8Array;
}

function* elementsOf(bytes: Uint8Array, isLittleEndian: boolean): Generator<Element> {
  const view = viewOf(bytes);
  for (let at = 0; at + 8 <= bytes.length;) {
    const first = view.getUint32(at, isLittleEndian);
    // An element of up to 4 bytes keeps its length in the top half of its type.
    const isSmall = first >>> 16 !== 0;
    const type = isSmall ? first & 0xffff : first;
    const start = at + (isSmall ? 4 : 8);
    const length = isSmall ? first >>> 16 : view.getUint32(at + 4, isLittleEndian);
    if (start + length > bytes.length) throw damaged();
    yield { type, data: bytes.subarray(start, start + length) };
    at = type === COMPRESSED ? start + length : at + 8 * Math.ceil((start + length - at) / 8);
  }
}

export function readMat(bytes: Uint8Array): Variable[] {
  if (new TextDecoder().decode(bytes.subarray(0, 10)) !== 'MATLAB 5.0')
    throw new InputError("this MATLAB file is HDF5, which is not read: save it again with save('H.mat', 'H', '-v7')");
  const isLittleEndian = String.fromCharCode(bytes[HEADER_BYTES - 2]) === 'I';
  let unpackedBytes = 0;

  function unpack(data: Uint8Array): Uint8Array {
    const chunks: Uint8Array[] = [];
    const before = unpackedBytes;
    const stream = new Unzlib((chunk) => {
      unpackedBytes += chunk.length;
      requireSize(unpackedBytes, 'unpacked, the file');
      chunks.push(chunk);
    });
    try {
      for (let at = 0; at < data.length; at += CHUNK_BYTES)
        stream.push(data.subarray(at, at + CHUNK_BYTES), at + CHUNK_BYTES >= data.length);
    } catch (error) {
      throw error instanceof InputError ? error : damaged();
    }
    const whole = new Uint8Array(unpackedBytes - before);
    let at = 0;
    for (const chunk of chunks) {
      whole.set(chunk, at);
      at += chunk.length;
    }
    return whole;
  }

  const variables: Variable[] = [];
  for (const outer of elementsOf(bytes.subarray(HEADER_BYTES), isLittleEndian)) {
    const [inner] = outer.type === COMPRESSED ? elementsOf(unpack(outer.data), isLittleEndian) : [outer];
    const variable = inner?.type === MATRIX ? variableOf(inner.data, isLittleEndian) : undefined;
    if (variable) variables.push(variable);
  }
  if (variables.some(({ at, entries, fields }) => at ?? entries ?? fields?.length)) return variables;
  throw new InputError(
    "it holds no matrix of real numbers, outside cells and arrays of structures: save one with writematrix(full(H), 'H.txt')",
  );
}

function variableOf(bytes: Uint8Array, isLittleEndian: boolean, path: string[] = []): Variable | undefined {
  const elements = elementsOf(bytes, isLittleEndian);
  const [flags, sizes, label, first, second, third] = range(6).map((): Element => elements.next().value);
  function numbersOf(element?: Element, type = element && NUMBER_TYPES[element.type]): Numbers {
    const numbers = element && type && numbersIn(element.data, type, isLittleEndian);
    if (!numbers) throw damaged();
    return numbers;
  }
  if (!flags) return undefined;
  const flagWord = numbersOf(flags).at(0);
  const kind = flagWord & 0xff;
  const ownPath = path.length > 0 ? path : [new TextDecoder().decode(label?.data)];
  const name = ownPath.join('.');
  if (kind === STRUCTURE && third && path.length < DEEPEST) {
    // Every field's name has the same room. An array of structures has more values than names.
    const room = numbersOf(first).at(0);
    const values = [third, ...elements];
    if (values.length * room !== second.data.length) return unreadable(name);
    const nameAt = (i: number) =>
      new TextDecoder().decode(second.data.subarray(i * room, (i + 1) * room)).split('\0')[0];
    const fields = values.flatMap(({ data }, i) => variableOf(data, isLittleEndian, [...ownPath, nameAt(i)]) ?? []);
    return { ...unreadable(name), fields };
  }
  if (kind < SPARSE || kind > LAST_DENSE || flagWord & COMPLEX || numbersOf(sizes).length !== 2)
    return unreadable(name);
  const size = {
    name,
    height: numbersOf(sizes).at(0),
    width: numbersOf(sizes).at(1),
  };
  if (kind === SPARSE) {
    // MATLAB writes the values of a logical one as bytes, whatever type it gives them.
    const areBytes = flagWord & LOGICAL && third?.data.length < 8 * numbersOf(second).at(size.width);
    const values = numbersOf(third, areBytes ? 'u1' : undefined);
    return { ...size, entries: compressedEntries(numbersOf(second), numbersOf(first), values, false) };
  }
  const values = numbersOf(first);
  if (size.height < 0 || size.width < 0 || values.length < size.height * size.width) throw damaged();
  return { ...size, at: (row, column) => values.at(column * size.height + row) };
}
