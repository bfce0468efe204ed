// One direct tally answers for every decoder. This says which parts of it each needs, and when each fails.
import { checksOf } from '../codes/checks.js';
import { type Code, requirePolarForm } from '../codes/code.js';
import {
  type BpDecoder,
  type Decoder,
  eachOnce,
  hasBitRate,
  isList,
  listHolding,
  namesOf,
  type ScDecoder,
  type Ties,
} from '../decoder/decoders.js';
import { InputError } from '../errors.js';
import { range } from '../gf2/bits.js';
import {
  type Depth,
  DEPTHS,
  type DirectTally,
  type DirectTask,
  failuresOf,
  inBitOrder,
} from '../trials/kinds/direct.js';

/** A decoder that has a row of its own. */
export type RowDecoder = ScDecoder | BpDecoder;

/** The decoders with `scl:all` spelled out, up to the first list that has MAP's errors in these trials. */
export function withAllLists(decoders: readonly Decoder[], { peak = [] }: DirectTally): RowDecoder[] {
  const lists = range(Math.max(1, peak.length)).map(listHolding);
  return eachOnce(decoders.flatMap((decoder) => (decoder.family === 'all lists' ? lists : decoder)));
}

const DEPTH_OF: Record<Decoder['family'], Depth> = {
  bp: 'none',
  sc: 'flags',
  map: 'map',
  list: 'decode',
  'all lists': 'decode',
};

/** The least that a task must work out to answer these decoders, and with `bits` for their bit erasure rates too. */
export function needsOf(decoders: readonly Decoder[], bits = false): Pick<DirectTask, 'depth' | 'peeling' | 'bits'> {
  const depth = DEPTHS[Math.max(...decoders.map(({ family }) => DEPTHS.indexOf(DEPTH_OF[family])))];
  const limits = decoders.flatMap((decoder) => (decoder.family === 'bp' ? decoder.iterations : []));
  const counted = bits ? inBitOrder(namesOf(decoders.filter(hasBitRate))) : [];
  return {
    depth,
    ...(limits.length > 0 && { peeling: limits.some(Number.isFinite) ? 'iterations' : 'outcome' }),
    ...(counted.length > 0 && { bits: counted }),
  };
}

const ON_GRAPH = 'use the decoders map, bp or bp:50';

/** `what` belongs to SC decoding, which needs a polar form, and gives up on the whole block. */
export function requireWholeBlocks(code: Code, what: string): void {
  requirePolarForm(code, what, ON_GRAPH);
  if (code.wanted) throw new InputError(`${what} is about whole blocks, and cannot have wanted=: ${ON_GRAPH}`);
}

export function requireDecodable(code: Code, decoders: readonly Decoder[]): void {
  for (const decoder of decoders) {
    if (decoder.family === 'bp') checksOf(code);
    if (decoder.family === 'sc' || isList(decoder)) requireWholeBlocks(code, decoder.name);
  }
}

const sumAbove = (histogram: readonly number[], most: number): number =>
  histogram.slice(most + 1).reduce((sum, count) => sum + count, 0);

/** With `guess` this is the expected number over the guesses, which need not be whole and has less variance. */
export function countErrors(tally: DirectTally, decoder: RowDecoder, ties: Ties): number {
  const { inactivations = [], ambiguity = [], peak = [] } = tally;
  if (decoder.family === 'bp') return failuresOf(tally, decoder.name);
  const failure = (open: number) => (ties === 'guess' ? 1 - 2 ** -open : Math.min(1, open));
  const byOpen = decoder.family === 'sc' ? inactivations : ambiguity;
  const errors = byOpen.reduce((sum, count, open) => sum + count * failure(open), 0);
  return decoder.family === 'list' ? errors + sumAbove(peak, decoder.limit) : errors;
}
