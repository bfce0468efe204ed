// A program may build, copy or change a Code, while kernels are cached by a Code's identity. So the library never works
// on a program's own object. It works on a checked one, and uses that again for as long as the content is the same.
import { fromChecks } from '../codes/checks.js';
import { type Checks, type Code, hasPolarForm } from '../codes/code.js';
import { deferring, isDeferred, type PolarForm, renamed } from '../codes/deferred.js';
import { requireDistinctLabels } from '../codes/label.js';
import { sameChecks, sameCss, samePolarForm } from '../codes/same.js';
import { sameUse, useOf, withUse } from '../codes/use.js';
import { InputError } from '../errors.js';
import { checksFrom, codeFromJson, codeToJson, polarJson } from '../formats/json.js';
import { inFile, isRecord } from '../text.js';
import { described } from './check.js';

/** One code or several, each as a Code or by name. */
export type Codes = Code | string | readonly (Code | string)[];

/** A program's Code as it last was, and the code that it then meant. */
interface Known {
  seen: Code;
  own: Code;
}

/** Each is found under the program's object, and under those of its parts that a copy by `...` would share. */
const known = new WeakMap<object, Known>();

function partsOf(code: Code): object[] {
  const polarParts = isDeferred(code) ? [] : [code.frozen, code.sent];
  return [code, ...(code.checks ? [code.checks] : []), ...polarParts];
}

function copyOfPolarForm({ frozen, sent, punctured, distanceBound }: Code): PolarForm {
  const constraints = new Map([...frozen].map(([bit, sources]) => [bit, [...sources]]));
  return { frozen: constraints, sent: [...sent], punctured: [...punctured], distanceBound };
}

function copyOf(code: Code): Code {
  const { name, n, k, length, checks, css } = code;
  const rest = {
    name,
    n,
    k,
    length,
    ...structuredClone({ ...(checks && { checks }), ...(css && { css }), ...useOf(code) }),
  };
  return isDeferred(code) ? deferring(rest, () => copyOfPolarForm(code)) : { ...rest, ...copyOfPolarForm(code) };
}

/** The copy that a program gets. It need not be checked when it comes back unchanged. */
export function givingOut(code: Code): Code {
  const copy = copyOf(code);
  for (const part of partsOf(copy)) known.set(part, { seen: code, own: code });
  return copy;
}

function requireShape(given: unknown): asserts given is Code {
  const expected = 'expected a Code, or the name of one such as "rm:128,64"';
  if (!isRecord(given) || given instanceof Promise) throw new InputError(`${expected}, but found ${described(given)}`);
  if (isRecord(given.code)) throw new InputError(`${expected}: of what readCode gives, pass the field code`);
  if (given.becsim === 'code') throw new InputError(`${expected}: give the text of this JSON to readCode`);
  const { name } = given;
  if (!isDeferred(given) && !hasPolarLists(given))
    throw new InputError(`${expected}: a Code has a Map frozen of lists, and the lists sent and punctured`);
  for (const field of ['n', 'k', 'length'])
    if (typeof given[field] !== 'number')
      throw new InputError(`the ${field} of a Code must be a number, not ${described(given[field])}`);
  if (typeof name !== 'string') throw new InputError(`the name of a Code must be text, not ${described(name)}`);
  const { css } = given;
  if (css !== undefined && !(isRecord(css) && [css.x, css.z].every(hasRows)))
    throw new InputError('the css of a Code must have x and z, each with rows, which is a list of lists');
  if (given.checks !== undefined && !hasCheckLists(given.checks))
    throw new InputError('the checks of a Code must have rows, which is a list of lists, and the list punctured');
}

function hasPolarLists({ frozen, sent, punctured }: Record<string, unknown>): boolean {
  return frozen instanceof Map && [sent, punctured, ...frozen.values()].every(Array.isArray);
}

const hasRows = (matrix: unknown): boolean =>
  isRecord(matrix) && Array.isArray(matrix.rows) && matrix.rows.every(Array.isArray);

const hasCheckLists = (checks: unknown): boolean => hasRows(checks) && Array.isArray((checks as Checks).punctured);

function hasSameLists(given: Code, seen: Code): boolean {
  const hasItsSize = given.n === seen.n && given.k === seen.k && given.length === seen.length;
  // What has never been read cannot have been changed.
  return (
    hasItsSize &&
    sameCss(seen.css, given.css) &&
    sameChecks(seen.checks, given.checks) &&
    (isDeferred(given) || samePolarForm(seen, given))
  );
}

/** A copy that has passed every check of a code from a file. */
function checked(given: Code, distanceBound: number, seen?: Code): Code {
  const { name, checks } = given;
  if (given.css) return codeFromJson(codeToJson(given));
  const byChecks = checks && fromChecks(checksFrom(checks));
  const fault = 'its checks give another code than its other fields do. Use readCode to make a code from new checks';
  if (byChecks && !hasPolarForm(byChecks)) {
    if (!hasSameLists(given, byChecks)) throw new InputError(fault);
    return renamed(byChecks, name);
  }
  const frozen = new Map([...given.frozen].map(([bit, sources]) => [bit, sources.toSorted((a, b) => a - b)]));
  const polar = codeFromJson(polarJson({ ...given, frozen, distanceBound }));
  if (byChecks && samePolarForm(polar, byChecks)) return { ...polar, checks: byChecks.checks };
  if (checks && seen?.checks && !sameChecks(seen.checks, checks)) throw new InputError(fault);
  // A program that changes a polar form need not know of the checks that came with it.
  return polar;
}

/** The code that a program means. `named` builds one from a name. */
export function ownCode(given: unknown, named: (name: string) => Code): Code {
  if (typeof given === 'string') return named(given);
  requireShape(given);
  const { seen, own } = partsOf(given).flatMap((part) => known.get(part) ?? [])[0] ?? {};
  const isUnchanged = seen !== undefined && hasSameLists(given, seen) && sameUse(given, seen);
  const hasOldBound = seen !== undefined && (isDeferred(given) || given.distanceBound === seen.distanceBound);
  if (own && isUnchanged && hasOldBound) {
    const withName = own.name === given.name ? own : renamed(own, given.name);
    known.set(given, { seen, own: withName });
    return withName;
  }
  // A bound on the distance was proven for the code as it was, and says nothing of a changed one.
  const bound = hasOldBound ? 1 : given.distanceBound;
  const fresh = inFile(`the Code ${given.name} contradicts itself`, () => withUse(checked(given, bound, seen), given));
  known.set(given, { seen: copyOf({ ...given }), own: fresh });
  return fresh;
}

export function listOf(codes: Codes): (Code | string)[] {
  const given = [codes].flat();
  requireDistinctLabels(given.filter((code) => typeof code === 'string'));
  return given;
}
