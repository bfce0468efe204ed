import {
  type Code,
  hasMessageInColumns,
  hasPolarForm,
  NO_NUMBER,
  requireClassical,
  requirePolarForm,
} from '../codes/code.js';
import { InputError, quote } from '../errors.js';
import { type Decoder, type DecoderFamily, decoderNamed } from './decoders.js';
import { inactivationPass, messageForms } from './inactivation.js';
import { decodeSparse, peelWord } from './sparse-words.js';
import { type TraceEvent, eventsOf } from './trace.js';
import { encodeForms, type Message, readSymbols, writeSymbols } from './words.js';

export interface DecodeOptions {
  /** Solve each equation as it turns up (the default), or all of them at the end. */
  consolidate?: boolean;
  /** false leaves `trace` empty. By default it is worked out when it is first read. */
  trace?: boolean;
  /** `map` by default, or `bp` or `bp:50` for a code with checks. */
  decoder?: string;
}

export interface Decoding {
  /** Whether exactly one codeword fits the word, and the decoder has found it. */
  decoded: boolean;
  /** `ambiguous`: several codewords fit, or `bp` is stuck. `inconsistent`: none does, so a bit that is not erased is wrong. */
  status: 'decoded' | 'ambiguous' | 'inconsistent';
  /** The k information bits, with ? for each one that the word does not determine. */
  message: string;
  /** The n codeword bits, likewise. */
  codeword: string;
  /** G. It is null for `bp`, and for a code of more than 8192 columns, whose two lists below are empty. */
  inactivations: number;
  /** G_1, …, G_n, one for each bit of u. */
  unresolved: number[];
  trace: TraceEvent[];
}

/** What a word says of the codewords that fit it, if any does. As many as 2^ambiguity do, which `bp` does not know. */
interface Fit {
  ambiguity: number;
  message: string;
  codeword: string;
}

/** MAP decoding of a word of 0, 1 and ?: by SC inactivation, or for a long code by peeling with inactivations. */
export const decode = (code: Code, word: string, options: DecodeOptions = {}): Decoding =>
  decodeWithAmbiguity(code, word, options).decoding;

export function decodeWithAmbiguity(code: Code, word: string, options: DecodeOptions) {
  requireClassical(code, 'decoding a word');
  const symbols = readSymbols(word, 'word', code.n);
  const { fit, makeTrace = () => [], ...counts } = findings(code, symbols, options);
  const { ambiguity = NaN, message = '?'.repeat(code.k), codeword = '?'.repeat(code.n) } = fit ?? {};
  const decoded = code.wanted && fit ? code.wanted.every((j) => codeword[j] !== '?') : ambiguity === 0;
  const status = decoded ? 'decoded' : 'ambiguous';
  const decoding: Decoding = {
    decoded,
    status: fit ? status : 'inconsistent',
    message,
    codeword,
    ...counts,
    trace: [],
  };
  if (options.trace) decoding.trace = makeTrace();
  else if ((options.trace ?? true) && counts.unresolved.length > 0) deferTrace(decoding, makeTrace);
  return { decoding, ambiguity };
}

/** A trace takes far longer than the decoding, and few read it. */
function deferTrace(decoding: Decoding, makeTrace: () => TraceEvent[]): void {
  let trace: TraceEvent[] | undefined;
  function get(): TraceEvent[] {
    trace ??= makeTrace();
    return trace;
  }
  function set(value: TraceEvent[]): void {
    trace = value;
  }
  Object.defineProperty(decoding, 'trace', { enumerable: true, configurable: true, get, set });
}

type Findings = Pick<Decoding, 'inactivations' | 'unresolved'> & { fit?: Fit; makeTrace?(): TraceEvent[] };

type WordDecoder = (code: Code, word: Message[], options: DecodeOptions, decoder: Decoder) => Findings;

const WORD_DECODERS: Partial<Record<DecoderFamily, WordDecoder>> = {
  map: (code, word, options) => (hasPolarForm(code) ? bySc : byPeeling)(code, word, options),
  bp(code, word, { trace }, { iterations }) {
    if (trace) throw new InputError('a trace belongs to SC decoding, and bp has none: leave out one of them');
    return { inactivations: NO_NUMBER, unresolved: [], fit: peelWord(code, word, iterations) };
  },
};

function findings(code: Code, word: Message[], options: DecodeOptions): Findings {
  const decoder = decoderNamed(options.decoder ?? 'map');
  const ofWords = decoder && WORD_DECODERS[decoder.family];
  if (!ofWords) throw new InputError(`a word is decoded by map, bp or bp:50, not ${quote(String(options.decoder))}`);
  return ofWords(code, word, options, decoder);
}

function bySc(code: Code, word: Message[], { consolidate = true }: DecodeOptions): Findings {
  const pass = inactivationPass(code, word, consolidate);
  const { inactivations, unresolved } = pass;
  const counts = { inactivations, unresolved, makeTrace: () => eventsOf(code, pass, consolidate) };
  if (pass.steps.some((step) => step.kind === 'contradiction')) return counts;
  if (hasMessageInColumns(code)) return { ...counts, fit: decodeSparse(code, word) };
  const message = messageForms(code, pass);
  const codeword = writeSymbols(encodeForms(code, message));
  const ambiguity = inactivations - pass.equations.rank;
  return { ...counts, fit: { ambiguity, message: writeSymbols(message), codeword } };
}

function byPeeling(code: Code, word: Message[], { trace }: DecodeOptions): Findings {
  if (trace) requirePolarForm(code, 'a trace of SC decoding', 'decode without it');
  return { inactivations: NO_NUMBER, unresolved: [], fit: decodeSparse(code, word) };
}
