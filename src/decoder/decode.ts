import { type Code, hasMessageInColumns, hasPolarForm, NO_NUMBER, requirePolarForm } from '../codes/code.js';
import { inactivationPass, messageForms } from './inactivation.js';
import { decodeSparse } from './sparse-words.js';
import { type TraceEvent, traceOf } from './trace.js';
import { encodeForms, type Message, readSymbols, writeSymbols } from './words.js';

export interface DecodeOptions {
  /** Solve each equation as it turns up (the default), or all of them at the end. */
  consolidate?: boolean;
  /** false leaves `trace` empty, which saves time on long codes. */
  trace?: boolean;
}

export interface Decoding {
  /** Whether exactly one codeword fits the word. */
  decoded: boolean;
  /** `ambiguous`: several codewords fit. `inconsistent`: none does, so a bit that is not erased is wrong. */
  status: 'decoded' | 'ambiguous' | 'inconsistent';
  /** The k information bits, with ? for each one that the word does not determine. */
  message: string;
  /** The n codeword bits, likewise. */
  codeword: string;
  /** G. It is null for a code of more than 8192 columns, whose two lists below are empty. */
  inactivations: number;
  /** G_1, …, G_n, one for each bit of u. */
  unresolved: number[];
  trace: TraceEvent[];
}

/** What a word says of the codewords that fit it, if any does. As many as 2^ambiguity do. */
interface Fit {
  ambiguity: number;
  message: string;
  codeword: string;
}

/** MAP decoding of a word of 0, 1 and ?: by SC inactivation, or for a long code by peeling with inactivations. */
export const decode = (code: Code, word: string, options: DecodeOptions = {}): Decoding =>
  decodeWithAmbiguity(code, word, options).decoding;

export function decodeWithAmbiguity(code: Code, word: string, options: DecodeOptions) {
  const symbols = readSymbols(word, 'word', code.n);
  const { fit, ...counts } = hasPolarForm(code) ? bySc(code, symbols, options) : byPeeling(code, symbols, options);
  const { ambiguity = NaN, message = '?'.repeat(code.k), codeword = '?'.repeat(code.n) } = fit ?? {};
  const decoded = ambiguity === 0;
  const status = decoded ? 'decoded' : 'ambiguous';
  const decoding: Decoding = { decoded, status: fit ? status : 'inconsistent', message, codeword, ...counts };
  return { decoding, ambiguity };
}

type Findings = Pick<Decoding, 'inactivations' | 'unresolved' | 'trace'> & { fit?: Fit };

function bySc(code: Code, word: Message[], { consolidate = true, trace = true }: DecodeOptions): Findings {
  const pass = inactivationPass(code, word, consolidate);
  const { inactivations, unresolved } = pass;
  const counts = { inactivations, unresolved, trace: trace ? traceOf(code, pass, consolidate) : [] };
  if (pass.steps.some((step) => step.kind === 'contradiction')) return counts;
  if (hasMessageInColumns(code)) return { ...counts, fit: decodeSparse(code, word) };
  const message = messageForms(code, pass);
  const codeword = writeSymbols(encodeForms(code, message));
  const ambiguity = inactivations - pass.equations.rank;
  return { ...counts, fit: { ambiguity, message: writeSymbols(message), codeword } };
}

function byPeeling(code: Code, word: Message[], { trace }: DecodeOptions): Findings {
  if (trace) requirePolarForm(code, 'a trace of SC decoding', 'decode without it');
  return { inactivations: NO_NUMBER, unresolved: [], trace: [], fit: decodeSparse(code, word) };
}
