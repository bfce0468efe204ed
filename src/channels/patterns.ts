// The pattern of one trial on any channel. It is written to be read: the kernels answer to it.
import { InputError } from '../errors.js';
import { type Bits, blockWords, flip, has, zeros } from '../gf2/bits.js';
import { PURPOSE_AFTER_ERASURE, PURPOSE_ERASURES } from '../random/purposes.js';
import { drawFlags } from '../random/stream.js';
import type { Held } from './kind.js';
import { chancesOf, type Erasures, traceOf } from './index.js';

/** A flag for each of the symbols, which is 1 if it is erased. */
export function erasedSymbols(erasures: Erasures & { seed: number }, symbols: number, trial: number): Bits {
  const chances = chancesOf(erasures);
  if (!chances) return heldPattern(erasures, symbols, trial);
  const afterArrival = drawFlags(erasures.seed, trial, PURPOSE_ERASURES, symbols, chances.afterArrival);
  if (!chances.afterErasure) return afterArrival;
  const afterErasure = drawFlags(erasures.seed, trial, PURPOSE_AFTER_ERASURE, symbols, chances.afterErasure);
  const erased = zeros(symbols);
  for (let j = 0; j < symbols; j++) {
    const isAfterErasure = j > 0 && has(erased, j - 1);
    if (has(isAfterErasure ? afterErasure : afterArrival, j)) flip(erased, j);
  }
  return erased;
}

/** A kernel is checked on a task's first trials, whichever are held. So the held patterns repeat without end. */
export function heldPattern(erasures: Erasures, symbols: number, trial: number): Bits {
  const held = traceOf(erasures)?.held;
  if (!held) throw new InputError('the patterns of this trace are not at hand');
  const width = blockWords(symbols);
  const count = held.words.length / width;
  const row = (((trial - held.start) % count) + count) % count;
  return held.words.subarray(row * width, (row + 1) * width);
}

type OnChannel = Pick<Erasures, 'channel'>;

/** The same erasures with other patterns at hand, or with none. That changes nothing for a channel that is drawn. */
export function holding<T extends OnChannel>(erasures: T, held: Held | undefined): T {
  return traceOf(erasures) ? { ...erasures, channel: { ...erasures.channel, held } } : erasures;
}

/** A copy of the patterns of these trials, for another process. Nothing for a channel that is drawn. */
export function heldFor(erasures: OnChannel, symbols: number, range: { start: number; count: number }) {
  const held = traceOf(erasures)?.held;
  const wordOf = (trial: number) => (trial - (held?.start ?? 0)) * blockWords(symbols);
  return (
    held && { start: range.start, words: held.words.slice(wordOf(range.start), wordOf(range.start + range.count)) }
  );
}
