import { type Code, informationSet } from '../codes/code.js';
import { fromSupport } from '../gf2/bits.js';
import { MOVE_FROM, MOVE_MASK, MOVE_ROTATION, MOVE_TO, MOVE_WORDS } from './step-format.js';

/** Kernels keep erasure flags in blocks of 128, which is four words. */
export const blocksOf = (positions: number): number => Math.ceil(positions / 128);

/** How the flags drawn for the user's positions become those of c. */
export interface Placement {
  /** Three bit masks over c, each of whole blocks, one after another: sent, punctured, and the information set. */
  masks: Uint32Array;
  /** Masked rotations from word to word. None are needed where each position is its own: `sent` then masks them. */
  moves: Uint32Array;
}

export function placementOf(code: Code): Placement {
  const padded = 128 * blocksOf(code.length);
  const masks = [code.sent, code.punctured, informationSet(code)].flatMap((set) => [...fromSupport(padded, set)]);
  const isInPlace = code.sent.every((to, from) => to === from);
  return { masks: Uint32Array.from(masks), moves: isInPlace ? new Uint32Array() : movesFor(code.sent) };
}

/** Positions that go from the same word to the same word, by the same rotation, share a move. */
function movesFor(sent: readonly number[]): Uint32Array {
  const moves = new Map<string, number[]>();
  sent.forEach((to, from) => {
    const move = new Array<number>(MOVE_WORDS).fill(0);
    move[MOVE_FROM] = from >>> 5;
    move[MOVE_TO] = to >>> 5;
    move[MOVE_ROTATION] = (to - from) & 31;
    const route = move.join();
    const shared = moves.get(route) ?? move;
    shared[MOVE_MASK] |= 1 << (to & 31);
    moves.set(route, shared);
  });
  return Uint32Array.from([...moves.values()].flat());
}
