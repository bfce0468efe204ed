// The text of a trace: 1 for a symbol that was erased, and 0 for one that arrived. It is read a piece at a time.
import { InputError, quote } from '../errors.js';
import { LineError } from '../text.js';

/** A line with flags in it. */
export interface TraceLine {
  number: number;
  flags: number;
}

export interface TraceText {
  /** All flags in a row. */
  words: Uint32Array;
  flags: number;
  /** The first and last line, and the first whose length is not that of the first. */
  first: TraceLine;
  last: TraceLine;
  uneven?: TraceLine;
}

/** 256 MiB of flags, and every flag's number fits in 31 bits. */
const MOST_FLAGS = 2 ** 31 - 64;

// What a byte can be.
const OTHER = 0;
const ZERO = 1;
const ONE = 2;
const SPACE = 3;
const COMMENT = 4;
const RETURN = 5;
const FEED = 6;

const CLASSES = new Uint8Array(256).fill(OTHER);
const MEMBERS = { [ZERO]: '0', [ONE]: '1', [SPACE]: ' \t,;[]"', [COMMENT]: '#%', [RETURN]: '\r', [FEED]: '\n' };
for (const [byteClass, characters] of Object.entries(MEMBERS)) {
  for (const character of characters) CLASSES[character.charCodeAt(0)] = Number(byteClass);
}

/** Pieces in UTF-8 without a mark, from pieces that may be in UTF-16. */
function* asUtf8(pieces: Iterable<Uint8Array>): Generator<Uint8Array> {
  let decoder: TextDecoder | undefined;
  let isFirst = true;
  for (const piece of pieces) {
    const [a, b, c] = isFirst ? piece : [];
    isFirst = false;
    if ((a === 0xff && b === 0xfe) || (a > 0 && b === 0)) decoder = new TextDecoder('utf-16le');
    if ((a === 0xfe && b === 0xff) || (a === 0 && b > 0)) decoder = new TextDecoder('utf-16be');
    const hasMark = a === 0xef && b === 0xbb && c === 0xbf;
    if (decoder) yield new TextEncoder().encode(decoder.decode(piece, { stream: true }));
    else yield hasMark ? piece.subarray(3) : piece;
  }
}

class TraceReader {
  private words = new Uint32Array(1024);
  private flags = 0;
  private line = { number: 1, start: 0 };
  private isInComment = false;
  private previous = OTHER;
  private readonly lines: Partial<Pick<TraceText, 'first' | 'last' | 'uneven'>> = {};

  take(piece: Uint8Array): void {
    this.makeRoom(piece.length);
    for (let at = 0; at < piece.length; at++) {
      const byteClass = CLASSES[piece[at]];
      if (byteClass === RETURN || (byteClass === FEED && this.previous !== RETURN)) this.endLine();
      this.previous = byteClass;
      if (this.isInComment || byteClass >= RETURN || byteClass === SPACE) continue;
      if (byteClass === OTHER) this.refuse(piece.subarray(at));
      this.isInComment = byteClass === COMMENT;
      if (this.isInComment) continue;
      this.words[this.flags >>> 5] |= (byteClass - ZERO) << this.flags;
      this.flags++;
    }
  }

  finish(): TraceText {
    this.endLine();
    const { first, last, uneven } = this.lines;
    if (!first || !last) throw new LineError(1, 'expected a trace of 0 and 1, but there is nothing in it');
    return { words: this.words, flags: this.flags, first, last, uneven };
  }

  private makeRoom(flags: number): void {
    if (this.flags + flags > MOST_FLAGS) throw new InputError('a trace can have 2^31 symbols at most');
    // A word more, as a block is read in whole words.
    const needed = Math.ceil((this.flags + flags) / 32) + 1;
    if (needed <= this.words.length) return;
    const larger = new Uint32Array(Math.max(needed, 2 * this.words.length));
    larger.set(this.words);
    this.words = larger;
  }

  private endLine(): void {
    const line = { number: this.line.number, flags: this.flags - this.line.start };
    this.line = { number: line.number + 1, start: this.flags };
    this.isInComment = false;
    if (line.flags === 0) return;
    this.lines.first ??= line;
    this.lines.last = line;
    if (line.flags !== this.lines.first.flags) this.lines.uneven ??= line;
  }

  private refuse(rest: Uint8Array): never {
    const [word] = new TextDecoder().decode(rest.subarray(0, 20)).split(/[\s,;]/);
    const advice = word.startsWith('.') ? ": save it as whole numbers, in NumPy with fmt='%d'" : '';
    const fault = `expected 1 for an erasure or 0 for an arrival, but found ${quote(word)}${advice}`;
    throw new LineError(this.line.number, fault);
  }
}

export function readTrace(pieces: Iterable<Uint8Array>): TraceText {
  const reader = new TraceReader();
  for (const piece of asUtf8(pieces)) reader.take(piece);
  return reader.finish();
}
