// Quantum CSS codes from files: two matrices, the hypergraph product of one, or JSON.
import type { Code } from '../codes/code.js';
import { cssCode, hypergraphProduct, oddPair, withSideKey } from '../codes/css.js';
import type { Keys } from '../codes/keys.js';
import { InputError } from '../errors.js';
import { type SparseMatrix, transposed } from '../peeling/graph.js';
import { cssFromJson } from './css-json.js';
import type { Context, Reading } from './format.js';

export const QUANTUM_KEYS = ['hz', 'quantum', 'side'];

/** These are about the quantum code, and the other keys about each file. */
export const KEYS_OF_WHOLE = [...QUANTUM_KEYS, 'n', 'k', 'symbol', 'wanted'];

export function summarizeCss(how: string, given: Code, keys: Keys): Reading {
  const code = withSideKey(given, keys);
  keys.requireAgreement('the quantum code', { n: code.n, k: code.k });
  const side = code.css?.side ? `, its ${code.css.side.toUpperCase()} errors alone` : '';
  return { code, summary: `${how}, a quantum CSS code [[${code.n},${code.k}]]${side}` };
}

export function readCssJson(json: Record<string, unknown>, keys: Keys): Reading {
  keys.allow('a quantum code in JSON', ['side', 'from', 'n', 'k']);
  return summarizeCss('JSON', cssFromJson(json, keys.integer('from', 0, 1)), keys);
}

function stabilizersOf({ checks, n }: Code): SparseMatrix {
  if (!checks) throw new InputError('a quantum code is made of parity-check matrices, and this file has none');
  if (checks.columns !== n) throw new InputError('a quantum code can have no punctured columns');
  return checks;
}

/** From the code in a first file, and unless it is for a hypergraph product, that in the file of `hz=`. */
export function quantumOf(first: Reading, second: Reading | undefined, keys: Keys): Reading {
  const isProduct = keys.choice('quantum', ['hgp']) !== undefined;
  if (isProduct && second) throw new InputError('quantum=hgp makes both sides from one matrix: leave out hz=');
  const x = stabilizersOf(first.code);
  if (second) return summarizeCss('Hx and Hz', cssCode({ x, z: stabilizersOf(second.code) }), keys);
  return summarizeCss(`${first.summary}; with itself as a hypergraph product`, cssCode(hypergraphProduct(x)), keys);
}

const NAMED_AS_SIDE = /(^|[^a-z])(h|q|pcm)[_ -]?[xz](?![a-z])|(^|[^a-z0-9])[xz][_ -]?(checks?|stab)/i;
const SPOKEN_OF =
  /(^|[^a-z])(css|quantum|qubits?|stabili[sz]ers?|toric|qldpc|hgp|steane)(?![a-z])|\[\[\d+, ?\d+(, ?\d+)?\]\]/i;

/** Stabilizers that can be measured have few qubits. */
const MOST_STABILIZER_WEIGHT = 8;

/** Whether a classical code may be one side of a CSS code: by its names, as a planar graph's, or as its rows commute. */
export function looksLikeSide({ checks }: Code, { fileName, remarks }: Context): boolean {
  if (!checks) return false;
  if ([fileName, ...remarks].some((text) => NAMED_AS_SIDE.test(text) || SPOKEN_OF.test(text))) return true;
  const weights = checks.rows.map((row) => row.length);
  if (weights.length < 3 || weights.some((weight) => weight > MOST_STABILIZER_WEIGHT)) return false;
  const isLattice =
    weights.includes(4) &&
    weights.every((weight) => weight <= 4) &&
    transposed(checks).rows.every(({ length }) => length <= 2);
  return isLattice || (2 * weights.length !== checks.columns && !oddPair(checks, checks));
}
