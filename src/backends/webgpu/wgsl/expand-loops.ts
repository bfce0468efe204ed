// Writes out the loops of a shader that are marked `// expanded`. Drivers do so only as they see fit, and an array
// stays in registers only if every index into it is a constant.
//
//   for (var w = 0u; w < WORDS; w++) { // expanded          always
//   for (var w = 0u; w < WORDS; w++) { // expanded if FEW   only if that constant is true
//
// A loop that is kept gets its bound from `keptBound` in shaders/common/bindings.wgsl.
// Each copy of the body gets the counter as a constant. A bound is a sum of products of numbers and constants.
import type { Constants } from '../layout.js';

const MARK = /\/\/ expanded\b/;
const MARKED_LOOP = /^\s*for \(var (\w+) = (.+); \1 < (.+); \1\+\+\) \{ \/\/ expanded(?: if (\w+))?\s*$/;

export function expandLoops(source: string, constants: Constants): string {
  return expandLines(source.split(/\r?\n/), constants).join('\n');
}

function expandLines(lines: string[], constants: Constants): string[] {
  const parts: string[][] = [];
  for (let at = 0; at < lines.length; at++) {
    if (MARK.test(lines[at])) {
      const end = closingLine(lines, at);
      parts.push(expandLoop(lines[at], lines.slice(at + 1, end), constants));
      at = end;
    } else parts.push([lines[at]]);
  }
  return parts.flat();
}

function expandLoop(header: string, body: string[], constants: Constants): string[] {
  const match = MARKED_LOOP.exec(header);
  if (!match) throw new Error(`expected "for (var i = a; i < b; i++) {" before the mark in: ${header.trim()}`);
  const [, counter, from, to, condition] = match;
  if (condition && !(condition in constants)) throw new Error(`there is no constant ${condition}`);
  if (condition && !constants[condition]) {
    const kept = `for (var ${counter} = ${from}; ${counter} < keptBound(${to}); ${counter}++) {`;
    return [kept, ...expandLines(body, constants), '}'];
  }

  const first = evaluate(from, constants);
  const bound = evaluate(to, constants);
  const copies: string[][] = [];
  for (let value = first; value < bound; value++) {
    const copy = expandLines(body, { ...constants, [counter]: value });
    copies.push([`{ const ${counter} = ${value}u;`, ...copy, '}']);
  }
  return copies.flat();
}

/** The line whose brace closes the block that opens at line `start`. It must hold nothing else. */
function closingLine(lines: string[], start: number): number {
  let depth = 0;
  for (let at = start; at < lines.length; at++) {
    const [code] = lines[at].split('//');
    depth += code.split('{').length - code.split('}').length;
    if (depth > 0) continue;
    if (code.trim() === '}') return at;
    break;
  }
  throw new Error(`expected a closing brace on a line of its own for: ${lines[start].trim()}`);
}

function evaluate(expression: string, constants: Constants): number {
  const valueOf = (factor: string) => Number(constants[factor] ?? factor.replace(/u$/, ''));
  let sum = 0;
  for (const term of expression.replaceAll(' - ', ' + -1 * ').split(' + ')) {
    sum += term.split(' * ').reduce((product, factor) => product * valueOf(factor), 1);
  }
  if (!Number.isInteger(sum)) throw new Error(`cannot expand a loop with the bound ${expression}`);
  return sum;
}
