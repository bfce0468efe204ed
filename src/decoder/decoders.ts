// The decoders that users can name. A name is parsed here once, and all else reads the result.
import { MAX_LENGTH } from '../codes/code.js';
import { InputError, quote } from '../errors.js';
import type { Depth, PeelingDepth } from './depths.js';

/** What all the decoders of a family share. */
interface Traits {
  /** What it takes of a code besides its codewords. SC decoding needs a polar form, and gives up on the whole block. */
  needs: 'nothing' | 'checks' | 'whole blocks';
  /** What a direct trial must work out to answer for it. */
  depth: Depth;
  /** Whether it leaves single positions unknown. What SC and lists have decided when they give up says nothing of those. */
  hasBitRate: boolean;
  /** Whether it can guess among the codewords that are left. */
  guessesTies: boolean;
  /** Where its curve comes from, if `curve` has one. That of a list is MAP's, with its overflows added. */
  curve: 'none' | 'survivors' | 'stopping sets' | 'overflows' | 'each list';
}

const FAMILIES = {
  map: { needs: 'nothing', depth: 'map', hasBitRate: true, guessesTies: true, curve: 'survivors' },
  bp: { needs: 'checks', depth: 'none', hasBitRate: true, guessesTies: false, curve: 'stopping sets' },
  sc: { needs: 'whole blocks', depth: 'flags', hasBitRate: false, guessesTies: true, curve: 'overflows' },
  list: { needs: 'whole blocks', depth: 'decode', hasBitRate: false, guessesTies: false, curve: 'overflows' },
  'all lists': { needs: 'whole blocks', depth: 'decode', hasBitRate: false, guessesTies: false, curve: 'each list' },
} satisfies Record<string, Traits>;

export type DecoderFamily = keyof typeof FAMILIES;

export interface Decoder extends Traits {
  family: DecoderFamily;
  /** In its plain form, as rows and results files have it. */
  name: string;
  /** It fails if more variables than this are ever open. Only SC and lists have such a limit. */
  limit: number;
  /** For one that peels: its most iterations, and what a direct trial must work out of them. */
  iterations: number;
  peeling?: PeelingDepth;
}

function decoderOf(family: DecoderFamily, name: string, own: Partial<Decoder> = {}): Decoder {
  return { ...FAMILIES[family], family, name, limit: Infinity, iterations: Infinity, ...own };
}

export const MAP = decoderOf('map', 'map');
const SC = decoderOf('sc', 'sc', { limit: 0 });
const BP = decoderOf('bp', 'bp', { peeling: 'outcome' });

/** Stands for the lists of 1, 2, 4 and so on, up to the first that is as good as MAP. */
export const ALL_LISTS = decoderOf('all lists', 'scl:all');

const BY_NAME = new Map(Object.entries({ map: MAP, ml: MAP, sc: SC, bp: BP, peeling: BP, 'scl:all': ALL_LISTS }));

/** `fail` counts an ambiguous result as an error, as the paper does. `guess` picks one of the candidates at random. */
export const TIES = ['fail', 'guess'] as const;
export type Ties = (typeof TIES)[number];

/** No code has more variables, so no longer list differs from this one. */
const LONGEST_LIST = 2n ** BigInt(MAX_LENGTH);

/** A list of L holds log2 L variables, rounded down. */
export const listOfSize = (size: bigint): Decoder =>
  decoderOf('list', `scl:${size}`, { limit: size.toString(2).length - 1 });

/** The shortest list that holds this many variables. */
export const listHolding = (limit: number): Decoder => listOfSize(2n ** BigInt(limit));

/** Whether its curve comes from trials that reveal positions. Those answer at any ε, and find light words or small sets. */
export const isByReveals = ({ curve }: Decoder): boolean => curve === 'survivors' || curve === 'stopping sets';

/** Nothing if the text names none. After a list, a size may stand alone, as in scl:2,4,8. */
export function decoderNamed(text: string, before?: Decoder): Decoder | undefined {
  const name = text.trim().toLowerCase();
  const known = BY_NAME.get(name);
  if (known) return known;
  const iterations = Number(/^(?:bp|peeling):(\d+)$/.exec(name)?.[1]);
  if (iterations >= 1 && iterations <= Number.MAX_SAFE_INTEGER)
    return decoderOf('bp', `bp:${iterations}`, { iterations, peeling: 'iterations', curve: 'none' });
  const [, prefix, digits, power] = /^(scl:)?(?:(\d{1,2500})|2(?:\^|\*\*)(\d{1,4}))$/.exec(name) ?? [];
  const size = power ? 2n ** BigInt(power) : BigInt(digits ?? 0);
  return (prefix || before?.name.startsWith('scl:')) && size >= 1 && size <= LONGEST_LIST
    ? listOfSize(size)
    : undefined;
}

/** The most iterations of the decoder with this name. */
export const iterationsOf = (name: string): number => decoderNamed(name)?.iterations ?? Infinity;

/** The decoders with these names, each once. bp has no codewords to guess among, but it can guess `bits`. */
export function readDecoders(names: readonly string[], ties: Ties, bits = false): Decoder[] {
  if (!TIES.includes(ties)) throw new InputError(`ties must be fail or guess, not ${quote(String(ties))}`);
  if (names.length === 0) throw new InputError('give at least one decoder: map, bp, sc or scl:L');
  const decoders: Decoder[] = [];
  for (const text of names.flatMap((name) => name.split(','))) {
    const decoder = decoderNamed(text, decoders.at(-1));
    const lists = 'a list such as scl:8, scl:2,4,8, scl:2^20 or scl:all';
    if (!decoder) throw new InputError(`unknown decoder ${quote(text)}: use map, bp, bp:50, sc, or ${lists}`);
    const [stem] = decoder.name.split(':');
    if (ties === 'guess' && !decoder.guessesTies && !(bits && decoder.hasBitRate))
      throw new InputError(`ties can be guessed only by map and sc: leave out ${stem}, or let ties fail`);
    decoders.push(decoder);
  }
  return eachOnce(decoders);
}

export const eachOnce = (decoders: readonly Decoder[]): Decoder[] => [
  ...new Map(decoders.map((decoder) => [decoder.name, decoder])).values(),
];

export const namesOf = (decoders: readonly Decoder[]): string[] => decoders.map((decoder) => decoder.name);
