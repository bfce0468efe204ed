// One direct tally answers for every decoder. This says which parts of it each needs, and when each fails.
import { checksOf } from '../codes/checks.js';
import { type Code, requirePolarForm } from '../codes/code.js';
import {
  ALL_LISTS,
  type Decoder,
  type DecoderFamily,
  eachOnce,
  listHolding,
  namesOf,
  type Ties,
} from '../decoder/decoders.js';
import { DEPTHS, PEELINGS } from '../decoder/depths.js';
import { InputError } from '../errors.js';
import { range } from '../gf2/bits.js';
import { sumOf } from '../sum.js';
import { type DirectTally, type DirectTask, failuresOf, inBitOrder } from '../trials/kinds/direct.js';

/** The decoders with `scl:all` spelled out, up to the first list that has MAP's errors in these trials. */
export function withAllLists(decoders: readonly Decoder[], { peak = [] }: DirectTally): Decoder[] {
  const lists = range(Math.max(1, peak.length)).map(listHolding);
  return eachOnce(decoders.flatMap((decoder) => (decoder === ALL_LISTS ? lists : decoder)));
}

/** The least that a task must work out to answer these decoders, and with `bits` for their bit erasure rates too. */
export function needsOf(decoders: readonly Decoder[], bits = false): Pick<DirectTask, 'depth' | 'peeling' | 'bits'> {
  const depth = DEPTHS.findLast((each) => decoders.some((decoder) => decoder.depth === each)) ?? 'none';
  const peeling = PEELINGS.findLast((each) => decoders.some((decoder) => decoder.peeling === each));
  const counted = bits ? inBitOrder(namesOf(decoders.filter(({ hasBitRate }) => hasBitRate))) : [];
  return { depth, ...(peeling && { peeling }), ...(counted.length > 0 && { bits: counted }) };
}

const ON_GRAPH = 'use the decoders map, bp or bp:50';

/** `what` belongs to SC decoding, which needs a polar form, and gives up on the whole block. */
export function requireWholeBlocks(code: Code, what: string): void {
  requirePolarForm(code, what, ON_GRAPH);
  if (code.wanted) throw new InputError(`${what} is about whole blocks, and cannot have wanted=: ${ON_GRAPH}`);
}

export function requireDecodable(code: Code, decoders: readonly Decoder[]): void {
  for (const { needs, name } of decoders) {
    if (needs === 'checks') checksOf(code);
    if (needs === 'whole blocks') requireWholeBlocks(code, name);
  }
}

/** From a histogram of the trials by how many variables they leave open. */
function errorsByOpen(histogram: readonly number[] = [], ties: Ties): number {
  const failure = (open: number) => (ties === 'guess' ? 1 - 2 ** -open : Math.min(1, open));
  return sumOf(histogram.map((count, open) => count * failure(open)));
}

function errorsOfList({ ambiguity, peak = [] }: DirectTally, { limit }: Decoder, ties: Ties): number {
  return errorsByOpen(ambiguity, ties) + sumOf(peak.slice(limit + 1));
}

const ERRORS: Record<DecoderFamily, (tally: DirectTally, decoder: Decoder, ties: Ties) => number> = {
  map: ({ ambiguity }, _, ties) => errorsByOpen(ambiguity, ties),
  bp: (tally, { name }) => failuresOf(tally, name),
  sc: ({ inactivations }, _, ties) => errorsByOpen(inactivations, ties),
  list: errorsOfList,
  'all lists': errorsOfList,
};

/** With `guess` this is the expected number over the guesses, which need not be whole and has less variance. */
export const countErrors = (tally: DirectTally, decoder: Decoder, ties: Ties): number =>
  ERRORS[decoder.family](tally, decoder, ties);
