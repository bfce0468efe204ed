// Codewords that puncturing hides from every receiver.
import type { Code } from '../codes/code.js';
import { inactivationPass } from './inactivation.js';

/** The dimension of the codewords that lie wholly within the punctured positions. */
export function hiddenDimension(code: Code): number {
  if (code.punctured.length === 0) return 0;
  const zeroWord = new Array<bigint>(code.n).fill(0n);
  return inactivationPass(code, zeroWord, false).unresolved[code.length - 1];
}

/** Whether the punctured positions hide a whole codeword, so that decoding fails at every ε. */
export const alwaysFails = (code: Code): boolean => hiddenDimension(code) > 0;
