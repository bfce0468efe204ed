// The decoders that users can name. A name is parsed here once, and all else reads the result.
import { MAX_LENGTH } from '../codes/code.js';
import { InputError, quote } from '../errors.js';

/** MAP, SC or one list. It fails if more than `limit` variables are ever open, or if any is at the end. */
export interface ScDecoder {
  family: 'map' | 'sc' | 'list';
  /** In its plain form, as rows and results files have it. */
  name: string;
  limit: number;
}

/** Peeling on the code's own checks, for at most this many iterations. */
export interface BpDecoder {
  family: 'bp';
  name: string;
  iterations: number;
}

/** Stands for the lists of 1, 2, 4 and so on, up to the first that is as good as MAP. */
export const ALL_LISTS = { family: 'all lists', name: 'scl:all' } as const;

export type Decoder = ScDecoder | BpDecoder | typeof ALL_LISTS;

export const MAP: ScDecoder = { family: 'map', name: 'map', limit: Infinity };
const SC: ScDecoder = { family: 'sc', name: 'sc', limit: 0 };
const BP: BpDecoder = { family: 'bp', name: 'bp', iterations: Infinity };

const BY_NAME = new Map<string, Decoder>(
  Object.entries({ map: MAP, ml: MAP, sc: SC, bp: BP, peeling: BP, 'scl:all': ALL_LISTS }),
);

/** `fail` counts an ambiguous result as an error, as the paper does. `guess` picks one of the candidates at random. */
export const TIES = ['fail', 'guess'] as const;
export type Ties = (typeof TIES)[number];

/** No code has more variables, so no longer list differs from this one. */
const LONGEST_LIST = 2n ** BigInt(MAX_LENGTH);

/** A list of L holds log2 L variables, rounded down. */
export const listOfSize = (size: bigint): ScDecoder => ({
  family: 'list',
  name: `scl:${size}`,
  limit: size.toString(2).length - 1,
});

/** The shortest list that holds this many variables. */
export const listHolding = (limit: number): ScDecoder => listOfSize(2n ** BigInt(limit));

export const isList = (decoder?: Decoder): boolean => decoder?.family === 'list' || decoder?.family === 'all lists';

/** Nothing if the text names none. After a list, a size may stand alone, as in scl:2,4,8. */
export function decoderNamed(text: string, before?: Decoder): Decoder | undefined {
  const name = text.trim().toLowerCase();
  const known = BY_NAME.get(name);
  if (known) return known;
  const iterations = Number(/^(?:bp|peeling):(\d+)$/.exec(name)?.[1]);
  if (iterations >= 1 && iterations <= Number.MAX_SAFE_INTEGER)
    return { family: 'bp', name: `bp:${iterations}`, iterations };
  const [, prefix, digits, power] = /^(scl:)?(?:(\d{1,2500})|2(?:\^|\*\*)(\d{1,4}))$/.exec(name) ?? [];
  const size = power ? 2n ** BigInt(power) : BigInt(digits ?? 0);
  return (prefix || isList(before)) && size >= 1 && size <= LONGEST_LIST ? listOfSize(size) : undefined;
}

/** SC and lists give up at some bit, and what they have decided by then says nothing of the sent positions. */
export const hasBitRate = ({ family }: Decoder): boolean => family === 'map' || family === 'bp';

/** The most iterations of the decoder with this name. Only some of bp have a limit. */
export function iterationsOf(name: string): number {
  const decoder = decoderNamed(name);
  return decoder?.family === 'bp' ? decoder.iterations : Infinity;
}

/** The decoders with these names, each once. bp has no codewords to guess among, but it can guess `bits`. */
export function readDecoders(names: readonly string[], ties: Ties, bits = false): Decoder[] {
  if (!TIES.includes(ties)) throw new InputError(`ties must be fail or guess, not ${quote(String(ties))}`);
  if (names.length === 0) throw new InputError('give at least one decoder: map, bp, sc or scl:L');
  const decoders: Decoder[] = [];
  for (const text of names.flatMap((name) => name.split(','))) {
    const decoder = decoderNamed(text, decoders.at(-1));
    const lists = 'a list such as scl:8, scl:2,4,8, scl:2^20 or scl:all';
    if (!decoder) throw new InputError(`unknown decoder ${quote(text)}: use map, bp, bp:50, sc, or ${lists}`);
    if (ties === 'guess' && (isList(decoder) || (decoder.family === 'bp' && !bits)))
      throw new InputError(
        `ties can be guessed only by map and sc: leave out ${isList(decoder) ? 'scl' : 'bp'}, or let ties fail`,
      );
    decoders.push(decoder);
  }
  return eachOnce(decoders);
}

export const eachOnce = <T extends Decoder>(decoders: readonly T[]): T[] => [
  ...new Map(decoders.map((decoder) => [decoder.name, decoder])).values(),
];

export const namesOf = (decoders: readonly Decoder[]): string[] => decoders.map((decoder) => decoder.name);
