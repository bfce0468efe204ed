// One tally answers for every decoder: each fails on a condition on G, D and the peak.
import { MAX_LENGTH } from '../codes/code.js';
import { InputError, quote } from '../errors.js';
import { range } from '../gf2/bits.js';
import type { DirectTally } from '../trials/tally.js';
import type { Depth } from '../trials/task.js';

/** `fail` counts an ambiguous result as an error, as the paper does. `guess` picks one of the candidates at random. */
export const TIES = ['fail', 'guess'] as const;
export type Ties = (typeof TIES)[number];

/** Stands for the lists of 1, 2, 4 and so on, up to the first that is as good as MAP. */
export const ALL_LISTS = 'scl:all';

/** No code has more variables, so no longer list differs from this one. */
const LONGEST_LIST = 2n ** BigInt(MAX_LENGTH);

/** The list that holds this many variables. */
export const listOf = (limit: number): string => `scl:${2n ** BigInt(limit)}`;

/** How many variables a decoder can leave open: log2 L for a list, rounded down. */
export function limitOf(decoder: string): number {
  if (decoder === 'map') return Infinity;
  return decoder === 'sc' ? 0 : BigInt(decoder.slice('scl:'.length)).toString(2).length - 1;
}

/** `followsList` says that a size may stand alone, as in scl:2,4,8. */
function readDecoder(text: string, followsList: boolean): string {
  const name = text.trim().toLowerCase();
  if (['map', 'sc', ALL_LISTS].includes(name)) return name;
  const [, prefix, digits, power] = /^(scl:)?(?:(\d{1,2500})|2(?:\^|\*\*)(\d{1,4}))$/.exec(name) ?? [];
  const size = power ? 2n ** BigInt(power) : BigInt(digits ?? 0);
  if ((prefix || followsList) && size >= 1 && size <= LONGEST_LIST) return `scl:${size}`;
  const lists = 'a list such as scl:8, scl:2,4,8, scl:2^20 or scl:all';
  throw new InputError(`unknown decoder ${quote(text)}: use map, sc, or ${lists}`);
}

/** The decoders' names in their plain form, each once. */
export function readDecoders(names: readonly string[], ties: Ties): string[] {
  if (!TIES.includes(ties)) throw new InputError(`ties must be fail or guess, not ${quote(String(ties))}`);
  if (names.length === 0) throw new InputError('give at least one decoder: map, sc or scl:L');
  const isList = (decoder = '') => decoder.startsWith('scl:');
  const decoders: string[] = [];
  for (const text of names.flatMap((name) => name.split(',')))
    decoders.push(readDecoder(text, isList(decoders.at(-1))));
  if (ties === 'guess' && decoders.some(isList))
    throw new InputError('ties can be guessed only by map and sc: leave out scl, or let ties fail');
  return [...new Set(decoders)];
}

/** The decoders with `scl:all` spelled out, up to the first list that has MAP's errors in these trials. */
export function withAllLists(decoders: readonly string[], { peak = [] }: DirectTally): string[] {
  const lists = range(Math.max(1, peak.length)).map(listOf);
  return [...new Set(decoders.flatMap((decoder) => (decoder === ALL_LISTS ? lists : decoder)))];
}

/** The least depth that answers these decoders. */
export function depthFor(decoders: readonly string[]): Depth {
  if (decoders.some((name) => name.startsWith('scl:'))) return 'decode';
  return decoders.includes('map') ? 'map' : 'flags';
}

/** With `guess` this is the expected number over the guesses, which need not be whole and has less variance. */
export function countErrors(
  { inactivations, ambiguity = [], peak = [] }: DirectTally,
  decoder: string,
  ties: Ties,
): number {
  const failure = (open: number) => (ties === 'guess' ? 1 - 2 ** -open : Math.min(1, open));
  const errors = (decoder === 'sc' ? inactivations : ambiguity).reduce(
    (sum, count, open) => sum + count * failure(open),
    0,
  );
  if (!decoder.startsWith('scl:')) return errors;
  return peak.slice(limitOf(decoder) + 1).reduce((sum, count) => sum + count, errors);
}
