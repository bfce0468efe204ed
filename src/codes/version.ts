import type { Code } from './code.js';
import { hasUse } from './use.js';

/** The least version of the JSON code that can hold the code. A results file and a queue job count likewise. */
export function versionOfCode(code: Code): number {
  if (hasUse(code) || code.css) return 3;
  return code.checks ? 2 : 1;
}
