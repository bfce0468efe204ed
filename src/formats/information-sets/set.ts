// The indices of the frozen bits, or of the information bits, in any order.
import { MAX_LENGTH } from '../../codes/code.js';
import { InputError } from '../../errors.js';
import { isPowerOfTwo, range } from '../../gf2/bits.js';
import { LineError } from '../../text.js';
import type { Format, Reading, CodeFile } from '../format.js';
import { isBinary, numbers, requireDistinct, requireWithin, type SheetRow } from '../sheet/row.js';
import { codeFromInformation, SET_KEYS } from './to-code.js';

type Meaning = 'frozen' | 'information';

const NAMES: Record<Meaning, RegExp> = { frozen: /(?<!un|non.?)frozen/i, information: /info|(un|non.?)frozen/i };

const formatOf = (kind: Meaning): Format => ({
  name: kind,
  title: `a set of ${kind} indices`,
  keys: ['n', 'k', 'from', ...SET_KEYS],
  isLoose: true,
  parse: (source) => parse(source, kind),
  resembles: ({ rows, keys }) => rows.length > 0 && keys.has('n') && !keys.has('k'),
});

export const frozenSet = formatOf('frozen');
export const informationSet = formatOf('information');

/** The rows without a first line that gives the size of the set, or n, or both. */
function withoutSize(rows: readonly SheetRow[], n?: number): readonly SheetRow[] {
  const [first, ...rest] = rows;
  const indices = rest.flatMap((row) => [...row.values]);
  const sizes = [indices.length, n ?? NaN, (n ?? NaN) - indices.length];
  const isSize = (value: number) =>
    sizes.includes(value) || (!n && isPowerOfTwo(value) && indices.every((i) => i <= value));
  if (rest.length === 0 || first.values.length > 2 || !first.values.every(isSize)) return rows;
  if (rest[0].values.length !== first.values.length || indices.includes(first.values[0])) return rest;
  const isInStep = (list: number[]) =>
    [1, -1].some((sign) => list.every((i, at) => at === 0 || sign * (i - list[at - 1]) > 0));
  if (isInStep([...first.values, ...indices])) return rows;
  throw new LineError(
    first.line,
    'this could be the size or an index: remove it if it is the size, and else move it down',
  );
}

function parse(source: CodeFile, kind: Meaning): () => Reading {
  const { keys, isForced } = source;
  const n = keys.integer('n', 2, MAX_LENGTH);
  if (source.rows.length === 0 || (!isForced && source.rows.every(isBinary))) throw new InputError('expected indices');
  const rows = withoutSize(source.rows, n);
  const set = new Set<number>();
  for (const row of rows) {
    requireWithin(row.line, 'an index', numbers(row, 'indices'), 0, n ?? MAX_LENGTH);
    requireDistinct(row.line, 'index', row.values, set);
  }
  if (!isForced) requireKind(source, set, kind, n);
  return () => codeFromSet(source, set, kind, n);
}

/** In any sensible code the first bit is frozen and the last is not. */
function requireKind({ fileName, remarks }: CodeFile, set: Set<number>, kind: Meaning, n?: number): void {
  const base = Number(!set.has(0));
  const isEverything = isPowerOfTwo(set.size) && range(set.size).every((i) => set.has(i + base));
  if (set.size < 2 || (isEverything && set.size >= (n ?? 0)))
    throw new InputError('expected some of the indices, and not all');
  const holdsFirst = set.has(0) || (set.has(1) && set.has(2));
  const holdsLast = n === undefined ? !holdsFirst : set.has(n - 1) || set.has(n);
  const evident: Meaning[] = holdsFirst === holdsLast ? [] : [holdsFirst ? 'frozen' : 'information'];
  const named = (['frozen', 'information'] as const).filter((each) =>
    NAMES[each].test([fileName, ...remarks].join(' ')),
  );
  // Where the name and the numbers disagree, or neither says, both kinds fit and the user is asked.
  const possible = [...evident, ...(named.length === 1 && n ? named : [])];
  if (possible.length > 0 && !possible.includes(kind)) throw new InputError(`expected ${kind} indices`);
}

/** Whether the set counts from 0 or from 1, if it shows that. */
function evidentBase(set: Set<number>, kind: Meaning, n: number): number | undefined {
  if (set.has(0)) return 0;
  if (set.has(n)) return 1;
  if (kind === 'frozen') return set.has(1) ? 1 : undefined;
  return set.has(n - 1) ? 0 : undefined;
}

function codeFromSet(source: CodeFile, set: Set<number>, kind: Meaning, n?: number): Reading {
  const { keys } = source;
  if (n === undefined || !isPowerOfTwo(n)) {
    const need = 'the length of the code, a power of two: add ,n= with it after the name';
    throw new InputError(
      `these ${set.size} indices are too few for an order, and a set of ${kind} indices needs ${need}`,
    );
  }
  const base = keys.integer('from', 0, 1) ?? evidentBase(set, kind, n);
  if (base === undefined) throw new InputError('it is unclear where its indices count from: add ,from=0 or ,from=1');
  if (set.has(base === 0 ? n : 0))
    throw new InputError(`expected indices from ${base} to ${base + n - 1}, but found ${base === 0 ? n : 0}`);
  const information = range(n).filter((i) => set.has(i + base) === (kind === 'information'));
  keys.requireAgreement(`the ${kind} indices`, { k: information.length });
  return codeFromInformation(source, `${kind} indices`, n, information, base === 1 && 'counted from 1');
}
