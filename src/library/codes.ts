// A Code is a plain object, so a program can build, copy or change one. Kernels and hashes are cached by a Code's
// identity. So the library works on a stand-in of its own, and takes a new one whenever the content has changed.
import { type Code, makeCode } from '../codes/code.js';
import { requireDistinctLabels } from '../codes/label.js';
import { InputError } from '../errors.js';
import { codeFromJson, codeToJson } from '../formats/json.js';
import { inFile, isRecord } from '../formats/text.js';
import { described } from './check.js';

/** One code or several, each as a Code or by name. */
export type Codes = Code | string | readonly (Code | string)[];

/** The latest stand-in for a program's Code, and the fingerprint that the Code had then. */
const standIns = new WeakMap<Code, { fingerprint: string; standIn: Code }>();

/** The codes that the library gave out, under those of their lists that a copy would share. */
const givenOut = new WeakMap<object, { fingerprint: string; distanceBound: number }>();

/** Two 32-bit hashes of the constraints and positions. They cost about as much as encoding one word. */
function fingerprintOf({ length, sent, punctured, frozen }: Code): string {
  let first = 1;
  let second = 1;
  function mix(given: unknown): void {
    // What is no index is refused later, and must not pass for one here.
    const value = Number.isInteger(given) ? (given as number) : -1;
    first = Math.imul(first ^ value ^ (first >>> 15), 0x2c1b3c6d);
    second = Math.imul(second + value + (second >>> 13), 0x297a2d39);
  }
  function mixList(list: readonly number[]): void {
    mix(list.length);
    for (const value of list) mix(value);
  }
  mix(length);
  mixList(sent);
  mixList(punctured);
  for (const [bit, sources] of frozen) {
    mix(bit);
    mixList(sources);
  }
  return `${first} ${second}`;
}

/** Notes a code that goes out to a program, so that it need not be checked when it comes back unchanged. */
export function givingOut(code: Code): Code {
  const known = { fingerprint: fingerprintOf(code), distanceBound: code.distanceBound };
  for (const list of [code.frozen, code.sent]) givenOut.set(list, known);
  return code;
}

function requireShape(given: unknown): asserts given is Code {
  const expected = 'expected a Code, or the name of one such as "rm:128,64"';
  if (!isRecord(given) || given instanceof Promise) throw new InputError(`${expected}, but found ${described(given)}`);
  if (isRecord(given.code)) throw new InputError(`${expected}: of what readCode gives, pass the field code`);
  if (given.becsim === 'code') throw new InputError(`${expected}: give the text of this JSON to readCode`);
  const { frozen, sent, punctured, name } = given;
  const hasLists = frozen instanceof Map && [sent, punctured, ...frozen.values()].every(Array.isArray);
  if (!hasLists)
    throw new InputError(`${expected}: a Code has a Map frozen of lists, and the lists sent and punctured`);
  for (const field of ['n', 'k', 'length'])
    if (typeof given[field] !== 'number')
      throw new InputError(`the ${field} of a Code must be a number, not ${described(given[field])}`);
  if (typeof name !== 'string') throw new InputError(`the name of a Code must be text, not ${described(name)}`);
}

/** A copy that has passed every check of a code from a file. */
function checkedCopy(code: Code, distanceBound: number): Code {
  const frozen = new Map([...code.frozen].map(([bit, sources]) => [bit, sources.toSorted((a, b) => a - b)]));
  const json = codeToJson({ ...code, frozen, distanceBound });
  return inFile(`the Code ${code.name} contradicts itself`, () => codeFromJson(json));
}

function standInFor(code: Code, fingerprint: string): Code {
  const original = givenOut.get(code.frozen) ?? givenOut.get(code.sent);
  const hasOldBound = original?.distanceBound === code.distanceBound;
  const isUnchanged = original?.fingerprint === fingerprint;
  const hasItsSize = code.n === code.sent.length && code.k === code.length - code.frozen.size;
  if (isUnchanged && hasOldBound && hasItsSize) return makeCode(code);
  // A bound on the distance was proven for the code as it was given out, and says nothing of a changed one.
  return checkedCopy(code, hasOldBound && !isUnchanged ? 1 : code.distanceBound);
}

/** The code that a program means. `named` builds one from a name. */
export function ownCode(given: unknown, named: (name: string) => Code): Code {
  if (typeof given === 'string') return named(given);
  requireShape(given);
  const content = fingerprintOf(given);
  const fingerprint = JSON.stringify([content, given.name, ...[given.n, given.k, given.distanceBound].map(String)]);
  const known = standIns.get(given);
  if (known?.fingerprint === fingerprint) return known.standIn;
  const standIn = standInFor(given, content);
  standIns.set(given, { fingerprint, standIn });
  return standIn;
}

export function listCodes(codes: Codes, named: (name: string) => Code): Code[] {
  const given = [codes].flat();
  requireDistinctLabels(given.filter((code) => typeof code === 'string'));
  return given.map((code) => ownCode(code, named));
}
