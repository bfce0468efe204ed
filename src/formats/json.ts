// Our own format, which results files and queue jobs also hold. docs/codes.md describes it.
import { type Code, makeCode, MAX_LENGTH } from '../codes/code.js';
import { falselyShortened } from '../codes/matrix.js';
import { InputError, quote, requireInteger } from '../errors.js';
import { isPowerOfTwo } from '../gf2/bits.js';
import { isRecord } from './text.js';

const VERSION = 1;

export function codeToJson({ name, n, k, length, distanceBound, sent, punctured, frozen }: Code) {
  const constraints = [...frozen].sort(([a], [b]) => a - b).map(([i, sources]) => [...sources, i]);
  return { becsim: 'code', version: VERSION, name, n, k, length, distanceBound, sent, punctured, frozen: constraints };
}

export function writeJson(code: Code): string {
  const fields = Object.entries(codeToJson(code)).map(([key, value]) => `  "${key}": ${JSON.stringify(value)}`);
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
  if (json.version !== VERSION) {
    throw new InputError(
      `expected version ${VERSION} of the code format, but found ${quote(String(json.version ?? ''))}: a newer becsim may read it`,
    );
  }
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
  const name = typeof json.name === 'string' ? json.name : undefined;
  const distanceBound = requireInteger('"distanceBound"', json.distanceBound ?? 1, 1, sent.length);
  const code = makeCode({ name, length, frozen, sent, punctured, distanceBound });
  for (const key of ['n', 'k'] as const) {
    if ((json[key] ?? code[key]) !== code[key])
      throw new InputError(`"${key}" is at odds with the lists, which give ${code[key]}`);
  }
  const wrong = falselyShortened(code);
  if (wrong !== undefined)
    throw new InputError(`position ${wrong} is neither sent nor punctured, but "frozen" does not keep it 0`);
  return code;
}
