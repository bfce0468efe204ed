import type { Code } from '../codes/code.js';
import { inactivationPass, messageForms } from './inactivation.js';
import { type TraceEvent, traceOf } from './trace.js';
import { encodeForms, readSymbols, writeSymbols } from './words.js';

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
  /** G */
  inactivations: number;
  /** G_1, …, G_n, one for each bit of u. */
  unresolved: number[];
  trace: TraceEvent[];
}

/** MAP decoding of a word of 0, 1 and ? by SC inactivation. */
export function decode(code: Code, word: string, { consolidate = true, trace = true }: DecodeOptions = {}): Decoding {
  const pass = inactivationPass(code, readSymbols(word, 'word', code.n), consolidate);
  const { inactivations, unresolved } = pass;
  const counts = { inactivations, unresolved, trace: trace ? traceOf(code, pass, consolidate) : [] };
  if (pass.steps.some((step) => step.kind === 'contradiction')) {
    const message = '?'.repeat(code.k);
    const codeword = '?'.repeat(code.n);
    return { decoded: false, status: 'inconsistent', message, codeword, ...counts };
  }
  const message = messageForms(code, pass);
  const decoded = pass.equations.rank === inactivations;
  return {
    decoded,
    status: decoded ? 'decoded' : 'ambiguous',
    message: writeSymbols(message),
    codeword: writeSymbols(encodeForms(code, message)),
    ...counts,
  };
}
