// Our own format, which results files and queue jobs also hold. docs/codes.md describes it.
// Version 1 is a polar form. Version 2 is for a code with checks, and may hold the polar form beside them.
// Version 3 is either of those with `symbol` or `wanted`, which an older release must not pass over, or a quantum code.
import { fromChecks } from '../codes/checks.js';
import {
  type Checks,
  type Code,
  hasPolarForm,
  makeCode,
  MAX_LENGTH,
  MAX_SPARSE_LENGTH,
  ORDERS,
} from '../codes/code.js';
import { isDeferred, renamed } from '../codes/deferred.js';
import { falselyShortened } from '../codes/matrix.js';
import { samePolarForm } from '../codes/same.js';
import { hasUse, useOf, withUse } from '../codes/use.js';
import { versionOfCode } from '../codes/version.js';
import { alternatives, InputError, quote, requireInteger } from '../errors.js';
import { isPowerOfTwo } from '../gf2/bits.js';
import { isRecord } from '../text.js';
import { cssFromJson, cssToJson, isCssJson } from './css-json.js';
import { MOST_CHECKS, requireSparseEnough } from './matrices/limits.js';

const VERSIONS = [1, 2, 3];

/** Version 1, which leaves any checks out. */
export function polarJson({ name, n, k, length, distanceBound, sent, punctured, frozen }: Code) {
  const constraints = [...frozen].sort(([a], [b]) => a - b).map(([i, sources]) => [...sources, i]);
  return { becsim: 'code', version: 1, name, n, k, length, distanceBound, sent, punctured, frozen: constraints };
}

/** The shortest form that gives the code back. Checks are far shorter than the polar form that follows from them. */
export function codeToJson(code: Code): object {
  const { name, n, k, checks } = code;
  const version = versionOfCode(code);
  if (code.css) return { becsim: 'code', version, name, ...cssToJson(code), ...useOf(code) };
  if (!checks) return { ...polarJson(code), version, ...useOf(code) };
  return {
    becsim: 'code',
    version,
    name,
    n,
    k,
    ...(!isDeferred(code) && { distanceBound: code.distanceBound }),
    checks,
    ...useOf(code),
  };
}

/** Programs read the polar form in an exported file, so there it stands beside the checks. */
export function writeJson(code: Code): string {
  const json = { ...(hasPolarForm(code) && polarJson(code)), ...codeToJson(code) };
  const fields = Object.entries(json)
    .filter(([, value]) => value !== undefined)
    .map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`);
  return `{\n${fields.join(',\n')}\n}\n`;
}

function listOf(what: string, value: unknown, most: number): unknown[] {
  if (Array.isArray(value) && value.length <= most) return value;
  throw new InputError(`${what} must be a list of at most ${most} entries`);
}

export function codeFromJson(json: unknown): Code {
  if (!isRecord(json) || json.becsim !== 'code') {
    throw new InputError('expected "becsim": "code", as written by becsim code --export json');
  }
  if (!VERSIONS.includes(json.version as number)) {
    const found = quote(String(json.version ?? ''));
    throw new InputError(
      `expected version ${alternatives(VERSIONS)} of the code format, but found ${found}: a newer becsim may read it`,
    );
  }
  if (json.version === 1 && 'checks' in json) throw new InputError('"checks" belong to version 2 of the code format');
  if (json.version !== 3 && hasUse(json))
    throw new InputError('"symbol" and "wanted" belong to version 3 of the code format');
  const code = json.version === 2 || 'checks' in json ? withAnyChecks(json) : polarFrom(json);
  for (const key of ['n', 'k'] as const) {
    if ((json[key] ?? code[key]) !== code[key])
      throw new InputError(`"${key}" is at odds with the lists, which give ${code[key]}`);
  }
  return renamed(withUse(code, json), typeof json.name === 'string' ? json.name : code.name);
}

const withAnyChecks = (json: Record<string, unknown>): Code =>
  isCssJson(json) ? cssFromJson(json, 0) : withChecksFrom(json);

const POLAR_FIELDS = ['length', 'sent', 'punctured', 'frozen'];

function withChecksFrom(json: Record<string, unknown>): Code {
  const code = fromChecks(checksFrom(json.checks));
  if (POLAR_FIELDS.some((field) => field in json) && !samePolarForm(polarFrom(json), code)) {
    const advice = `To use "checks" alone, remove ${POLAR_FIELDS.map(quote).join(', ')} and "distanceBound"`;
    throw new InputError(`"checks" give another code than the other lists do. ${advice}`);
  }
  if (json.distanceBound === undefined) return code;
  return { ...code, distanceBound: requireInteger('"distanceBound"', json.distanceBound, 1, code.n) };
}

export function checksFrom(json: unknown): Checks {
  if (!isRecord(json)) throw new InputError('expected "checks" with "columns" and "rows"');
  const columns = requireInteger('"columns"', json.columns, 1, MAX_SPARSE_LENGTH);
  function columnsIn(what: string, value: unknown): number[] {
    const list = listOf(what, value, columns) as number[];
    const isNext = (column: number, i: number) =>
      Number.isInteger(column) && column > (list[i - 1] ?? -1) && column < columns;
    if (list.every(isNext)) return [...list];
    throw new InputError(`${what} must list columns from 0 to ${columns - 1}, in rising order`);
  }
  const rows = listOf('"rows"', json.rows, MOST_CHECKS).map((row, i) => columnsIn(`entry ${i} of "rows"`, row));
  requireSparseEnough({ columns, rows });
  const punctured = columnsIn('"punctured" in "checks"', json.punctured ?? []);
  const order = ORDERS.find((name) => name === (json.order ?? 'auto'));
  if (!order) throw new InputError(`"order" must be ${alternatives(ORDERS)}`);
  if (json.isSystematic !== undefined && json.isSystematic !== true)
    throw new InputError('"isSystematic" must be true, or left out');
  return { columns, rows, punctured, order, ...(json.isSystematic === true && { isSystematic: true }) };
}

function polarFrom(json: Record<string, unknown>): Code {
  const length = requireInteger('"length"', json.length, 2, MAX_LENGTH);
  if (!isPowerOfTwo(length)) throw new InputError(`"length" must be a power of two, not ${length}`);
  const indices = (what: string, value: unknown) =>
    listOf(what, value, length).map((j) => requireInteger(`an index in ${what}`, j, 0, length - 1));

  const sent = indices('"sent"', json.sent);
  const punctured = indices('"punctured"', json.punctured).sort((a, b) => a - b);
  if (sent.length === 0 || new Set([...sent, ...punctured]).size < sent.length + punctured.length) {
    throw new InputError('"sent" must hold a position, and no position may come twice in "sent" and "punctured"');
  }
  const frozen = new Map<number, number[]>();
  let previous = -1;
  for (const entry of listOf('"frozen"', json.frozen, length)) {
    const list = indices('an entry of "frozen"', entry);
    const target = list.at(-1) ?? -1;
    if (target <= previous || list.some((i, place) => i <= list[place - 1] || frozen.has(i))) {
      throw new InputError(
        `entry ${frozen.size} of "frozen" must list information bits in rising order, and then the next frozen bit`,
      );
    }
    frozen.set(target, list.slice(0, -1));
    previous = target;
  }
  const distanceBound = requireInteger('"distanceBound"', json.distanceBound ?? 1, 1, sent.length);
  const code = makeCode({ length, frozen, sent, punctured, distanceBound });
  const wrong = falselyShortened(code);
  if (wrong !== undefined)
    throw new InputError(`position ${wrong} is neither sent nor punctured, but "frozen" does not keep it 0`);
  return code;
}
