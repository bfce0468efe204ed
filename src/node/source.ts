// A results file as lines, read a block at a time so that its size does not matter.
import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { InputError } from '../errors.js';
import { HEAD_BYTES, isResults, type Line, type Rereadable } from '../results/read.js';
import { decodeText, inFile, requireSize } from '../text.js';
import { readInput, systemCause } from './files.js';

const BLOCK_BYTES = 2 ** 20;
const LINE_FEED = 10;

export const isUtf16 = (head: Uint8Array): boolean => head.subarray(0, 4).includes(0);

/** `content` gives the whole of a file, for one that turns out to hold something else. */
export function openSource(name: string): Rereadable & { content(): Uint8Array } {
  const head = inFile(name, () => headOf(name));
  if (head && !(isUtf16(head) && isResults(head))) {
    return { name, head, linesFrom: (byte) => linesOf(blocksOf(name, byte), byte), content: () => readInput(name) };
  }
  // A pipe cannot be read twice, and a line of UTF-16 does not end at a byte. So these are held in memory.
  const given = readInput(name);
  const isRecoded = isUtf16(given) && isResults(given.subarray(0, HEAD_BYTES));
  const bytes = isRecoded ? new TextEncoder().encode(inFile(name, () => decodeText(given))) : given;
  const linesFrom = (byte: number) => linesOf([bytes.subarray(byte)], byte);
  return { name, head: bytes.subarray(0, HEAD_BYTES), linesFrom, content: () => given };
}

/** The start of a regular file. */
function headOf(path: string): Uint8Array | undefined {
  if (!orUnreadable(() => statSync(path)).isFile()) return undefined;
  const [head = new Uint8Array()] = blocksOf(path, 0, HEAD_BYTES);
  return head;
}

function orUnreadable<T>(call: () => T): T {
  try {
    return call();
  } catch (error) {
    throw new InputError(`cannot be read: ${systemCause(error)}`);
  }
}

function* blocksOf(path: string, from: number, blockBytes = BLOCK_BYTES): Generator<Uint8Array> {
  const file = orUnreadable(() => openSync(path, 'r'));
  try {
    for (let position = from; ;) {
      const block = Buffer.allocUnsafe(blockBytes);
      const size = orUnreadable(() => readSync(file, block, 0, blockBytes, position));
      if (size === 0) return;
      position += size;
      yield block.subarray(0, size);
    }
  } finally {
    closeSync(file);
  }
}

function* linesOf(blocks: Iterable<Uint8Array>, from: number): Generator<Line> {
  const decoder = new TextDecoder();
  let unfinished: Uint8Array[] = [];
  let start = from;
  let end = from;
  const line = () => ({ text: decoder.decode(Buffer.concat(unfinished)), start, end });
  for (const block of blocks) {
    for (let at = 0; at < block.length;) {
      const feed = block.indexOf(LINE_FEED, at);
      const next = feed < 0 ? block.length : feed + 1;
      unfinished.push(block.subarray(at, next));
      end += next - at;
      at = next;
      requireSize(end - start, 'a line without a line feed');
      if (feed < 0) continue;
      yield line();
      unfinished = [];
      start = end;
    }
  }
  if (end > start) yield line();
}
