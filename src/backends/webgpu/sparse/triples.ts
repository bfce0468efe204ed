// Lists as shaders/sparse/triples.wgsl reads them. One load gives three items and the way on, where a list of words with
// a start and an end would take five. On llvmpipe the number of loads counts for more than their size.
import type { Lists } from '../../../peeling/graph.js';

/** Fills up the last triple of a list. */
export const NO_ITEM = 2 ** 32 - 1;

/** The quad of a triple that has no items, and leads to itself. */
export const NO_TRIPLE = 0;

/** The quad at which the first list starts. Each of the others starts one quad later. */
export const FIRST_LIST = 1;

/** How many triples a list of this length takes. */
export const triplesIn = (length: number): number => Math.max(1, Math.ceil(length / 3));

export function inTriples(lists: Lists): Uint32Array<ArrayBuffer> {
  const quads = lists.reduce((sum, list) => sum + triplesIn(list.length), FIRST_LIST);
  const words = new Uint32Array(4 * quads).fill(NO_ITEM);
  words[4 * NO_TRIPLE + 3] = NO_TRIPLE;
  let unused = FIRST_LIST + lists.length;
  for (const [index, list] of lists.entries()) {
    let quad = FIRST_LIST + index;
    for (let i = 0; i < list.length; i++) {
      if (i > 0 && i % 3 === 0) {
        words[4 * quad + 3] = unused;
        quad = unused;
        unused++;
      }
      words[4 * quad + (i % 3)] = list[i];
    }
    words[4 * quad + 3] = NO_TRIPLE;
  }
  return words;
}
