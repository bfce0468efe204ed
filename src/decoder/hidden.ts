// Codewords that puncturing hides from every receiver.
import { tannerOf } from '../codes/checks.js';
import type { Code } from '../codes/code.js';
import { Inactivation } from '../peeling/inactivation.js';
import { Peeling } from '../peeling/peeling.js';
import { inactivationPass } from './inactivation.js';

/** The dimension of the codewords that lie wholly within the punctured positions. */
export function hiddenDimension(code: Code): number {
  const { punctured } = code.checks ?? code;
  if (punctured.length === 0) return 0;
  if (code.checks) return new Inactivation(new Peeling(tannerOf(code).graph, punctured)).ambiguity;
  const zeroWord = new Array<bigint>(code.n).fill(0n);
  return inactivationPass(code, zeroWord, false).unresolved[code.length - 1];
}

/** Whether the punctured positions hide a whole codeword, so that decoding fails at every ε. */
export const alwaysFails = (code: Code): boolean => hiddenDimension(code) > 0;
