// The table that tells shaders/general/twig.wgsl what each bit of u is.
import { byCode } from '../../../codes/by-code.js';
import { type Code, informationSet } from '../../../codes/code.js';
import { range } from '../../../gf2/bits.js';
import type { Constants } from '../layout.js';
import { type Accumulated, planConstraints } from './constraints.js';

/** The bits in a twig, and so in a bitmap. Its code is written out, so a larger one would take longer to compile. */
export const TWIG_SIZE = 16;

/** A line of a catch-up is a quad: the first of four bits of u, and then for each of them a flag for each accumulator. */
const LINE = { CATCH_UP_BIT: 0, CATCH_UP_FLAGS: 1 };

export interface Twigs {
  accumulators: number;
  entries: Uint32Array;
  catchUps: Uint32Array;
  /** For each twig, how many lines its catch-up has. */
  catchUpLines: number[];
  constants: Constants;
}

/**
 * A twig's entry starts with bitmaps: its information bits, the binary digits of the accumulator that gives each bit its
 * value, and for each accumulator the bits that it adds. After them comes the range of lines of its catch-up.
 */
function entryLayout(accumulators: number, catchesUp: boolean) {
  // The number after the last accumulator's stands for the value 0.
  const choiceBitmaps = Math.ceil(Math.log2(accumulators + 1));
  const bitmapWords = Math.ceil((1 + choiceBitmaps + accumulators) / 2);
  return {
    INFORMATION_BITMAP: 0,
    FIRST_CHOICE_BITMAP: 1,
    CHOICE_BITMAPS: choiceBitmaps,
    FIRST_SOURCE_BITMAP: 1 + choiceBitmaps,
    BITMAP_WORDS: bitmapWords,
    CATCH_UP_BEGIN: catchesUp ? bitmapWords : 0,
    CATCH_UP_END: catchesUp ? bitmapWords + 1 : 0,
    TWIG_QUADS: Math.ceil((bitmapWords + (catchesUp ? 2 : 0)) / 4),
  };
}

export const twigsOf = byCode((code: Code): Twigs => {
  const { accumulators, held } = planConstraints(code, TWIG_SIZE);
  const twigCount = Math.max(2, code.length / TWIG_SIZE);
  const catchUps = range(twigCount).map((twig) => catchUpAt(twig * TWIG_SIZE, held, accumulators));
  const catchUpLines = catchUps.map((words) => words.length / 4);
  const catchesUp = catchUpLines.some((lines) => lines > 0);
  const layout = entryLayout(accumulators, catchesUp);
  const entryWords = 4 * layout.TWIG_QUADS;
  const entries = new Uint32Array(twigCount * entryWords);

  function toggle(bitmap: number, bit: number): void {
    const word = Math.floor(bit / TWIG_SIZE) * entryWords + Math.floor(bitmap / 2);
    entries[word] ^= 1 << (31 - TWIG_SIZE * (bitmap % 2) - (bit % TWIG_SIZE));
  }
  for (const bit of informationSet(code)) toggle(layout.INFORMATION_BITMAP, bit);
  const choices = new Map(held.map(({ frozenBit, accumulator }) => [frozenBit, accumulator]));
  for (const bit of range(twigCount * TWIG_SIZE)) {
    const choice = choices.get(bit) ?? accumulators;
    for (const digit of range(layout.CHOICE_BITMAPS)) {
      if ((choice >> digit) & 1) toggle(layout.FIRST_CHOICE_BITMAP + digit, bit);
    }
  }
  for (const { accumulator, frozenBit, sources, from } of held) {
    const bitmap = layout.FIRST_SOURCE_BITMAP + accumulator;
    for (const source of sources) if (source >= from) toggle(bitmap, source);
    // Adding the frozen bit itself leaves the accumulator at 0 for its next constraint.
    toggle(bitmap, frozenBit);
  }
  let lines = 0;
  for (const twig of range(catchesUp ? twigCount : 0)) {
    entries[twig * entryWords + layout.CATCH_UP_BEGIN] = lines;
    lines += catchUpLines[twig];
    entries[twig * entryWords + layout.CATCH_UP_END] = lines;
  }

  const constants = {
    ...layout,
    ...LINE,
    TWIG_SIZE,
    ACCUMULATORS: accumulators,
    ACCUMULATOR_QUADS: Math.ceil(accumulators / 4),
    CHOICE_PAIRS: Math.floor(2 ** layout.CHOICE_BITMAPS / 2),
    CATCHES_UP: catchesUp,
  };
  return { accumulators, entries, catchUps: Uint32Array.from(catchUps.flat()), catchUpLines, constants };
});

/** The lines that give the constraints which are taken up at this bit their earlier sources. */
function catchUpAt(bit: number, held: readonly Accumulated[], accumulators: number): number[] {
  const lines: number[][] = [];
  for (const { accumulator, sources } of held.filter(({ from }) => from === bit)) {
    for (const source of sources) {
      if (source >= bit) break;
      lines[source >>> 2] ??= [0, 0, 0, 0];
      const line = lines[source >>> 2];
      const flag = (source % 4) * accumulators + accumulator;
      line[LINE.CATCH_UP_BIT] = source - (source % 4);
      line[LINE.CATCH_UP_FLAGS + (flag >>> 5)] |= 1 << (flag % 32);
    }
  }
  return lines.flat();
}
