// Patterns that are given, and not drawn: those of a real link, or a program's own. Trial t is block t.
import { sha256 } from '@noble/hashes/sha2';
import { bytesToHex } from '@noble/hashes/utils';
import { InputError, type Notify, printable, requireInteger } from '../errors.js';
import { blockWords, popcount } from '../gf2/bits.js';
import { inFile, LineError } from '../text.js';
import type { ChannelKind, ForSymbols, Held } from './kind.js';
import { readTrace, type TraceText } from './trace-file.js';

export interface Trace {
  readonly kind: 'trace';
  readonly name: string;
  /** Of all its patterns. A results file has this in their place. */
  readonly hash: string;
  readonly blocks: number;
  /** The share of all its symbols that are erased. */
  readonly erasedShare: number;
  readonly held?: Held;
}

function traceOf(words: Uint32Array, symbols: number, name: string): Trace {
  const hash = bytesToHex(sha256(new Uint8Array(words.buffer))).slice(0, 32);
  const blocks = words.length / blockWords(symbols);
  const erasedShare = words.reduce((sum, word) => sum + popcount(word), 0) / blocks / symbols;
  return { kind: 'trace', name, hash, blocks, erasedShare, held: { start: 0, words } };
}

/** Patterns in memory, each a text of 0 and 1, or a list of those numbers or of booleans. */
export function traceOfPatterns(patterns: readonly unknown[]): ForSymbols<Trace> {
  if (patterns.length === 0) throw new InputError('a channel of patterns needs one pattern at least');
  const flagOf = new Map<unknown, number>([0, 1, '0', '1', false, true].map((value, i) => [value, i % 2]));
  return (symbols) => {
    const width = blockWords(symbols);
    const words = new Uint32Array(patterns.length * width);
    for (const [block, given] of patterns.entries()) {
      const pattern = given as ArrayLike<unknown> | undefined;
      if (pattern?.length !== symbols)
        throw new InputError(`pattern ${block} must have ${symbols} flags, one for each position or symbol`);
      for (let j = 0; j < symbols; j++) {
        const flag = flagOf.get(pattern[j]);
        if (flag === undefined) throw new InputError(`flag ${j} of pattern ${block} must be 1 for an erasure, or 0`);
        words[block * width + (j >>> 5)] |= flag << j;
      }
    }
    return traceOf(words, symbols, 'patterns');
  };
}

/** After the path, this says that the ends of lines mean nothing. */
const AS_STREAM = /,\s*as\s*=\s*stream\s*$/i;

/** Whether the text is one stream. Lines that could be the blocks of another code, or damaged blocks, are refused. */
function isStream({ first, last, uneven }: TraceText, symbols: number): boolean {
  const hasEvenLines = !uneven && first.number < last.number;
  if (!uneven && first.flags === symbols) return false;
  const isWrapped = uneven?.number === last.number && last.flags < first.flags && first.flags !== symbols;
  if (first.number === last.number || (hasEvenLines && first.flags === 1)) return true;
  if (isWrapped && last.flags !== symbols) return true;
  const wrong = uneven && first.flags === symbols ? uneven : first;
  const fault = `expected a block of ${symbols} positions or symbols, but found ${wrong.flags}`;
  throw new LineError(wrong.number, `${fault}. To cut all lines into blocks as one stream, add ,as=stream to its name`);
}

function inBlocks(text: TraceText, symbols: number, isSaidToBeStream: boolean, onNote: Notify): Uint32Array {
  const blocks = Math.floor(text.flags / symbols);
  if (isSaidToBeStream || isStream(text, symbols)) {
    const left = text.flags % symbols;
    if (blocks === 0)
      throw new LineError(text.last.number, `expected a block of ${symbols} at least, but found ${left} in all`);
    const ofLeft = left > 0 ? `. The last ${left} fill no block` : '';
    onNote(`one stream, cut into ${blocks} blocks of ${symbols}${ofLeft}`);
  }
  const width = blockWords(symbols);
  const words = new Uint32Array(blocks * width);
  for (let block = 0; block < blocks; block++) {
    for (let j = 0; j < symbols; j += 32) {
      const at = block * symbols + j;
      const carried = at % 32 === 0 ? 0 : text.words[(at >>> 5) + 1] << -at;
      const word = (text.words[at >>> 5] >>> at) | carried;
      words[block * width + j / 32] = symbols - j < 32 ? word & (2 ** (symbols - j) - 1) : word;
    }
  }
  return words;
}

export const trace: ChannelKind<Trace> = {
  example: 'trace:FILE',
  read(argument, { open, onNote }) {
    const path = argument.replace(AS_STREAM, '');
    const text = inFile(path, () => readTrace(open(path)));
    const tell = (note: string) => onNote?.(`${printable(path)}: ${note}`);
    return (symbols) => inFile(path, () => traceOf(inBlocks(text, symbols, path !== argument, tell), symbols, path));
  },
  from({ name, hash, blocks, erasedShare }) {
    if (typeof hash !== 'string' || typeof erasedShare !== 'number' || !(erasedShare >= 0 && erasedShare <= 1))
      throw new InputError('expected the "hash" and the "erasedShare" of a trace');
    return { kind: 'trace', name: String(name), hash, blocks: requireInteger('"blocks"', blocks, 1), erasedShare };
  },
  identity: ({ hash }) => [hash],
  text: ({ name }) => `trace:${printable(name)}`,
};
