// Trifonov's .spec, and .mpec with Arıkan's kernel. A line `t i1 … it` says that u[it] is the sum of the others.
import { arranged, POSITION_KEYS } from '../codes/arrange.js';
import { bitReversed, type Code, makeCode, MAX_LENGTH, requirePolarForm, shortenedPositions } from '../codes/code.js';
import { falselyShortened, solveChecks } from '../codes/matrix.js';
import { InputError, quote } from '../errors.js';
import { bitReverse, fromSupport, range } from '../gf2/bits.js';
import { LineError } from '../text.js';
import { type Format, type Reading, type CodeFile, summarize } from './format.js';
import { Cursor } from './sheet/cursor.js';
import { isBinary, requireDistinct, requireWithin, type SheetRow } from './sheet/row.js';

/** The format has no field for the order of positions, so an export says it in a last comment. */
const REVERSED = '# order=bit-reversed';

interface Header {
  layers: number;
  k: number;
  n: number;
  shortened: number;
  punctured: number;
}

const hasHeader = ([first]: readonly SheetRow[]): boolean => first?.values.length === 6 && !isBinary(first);

export const spec: Format = {
  name: 'spec',
  title: 'a spec file',
  extension: 'spec',
  keys: POSITION_KEYS,
  parse: parseSpec,
  resembles: ({ rows }) => hasHeader(rows) && rows[1]?.values.length !== 6,
};

export const mpec: Format = {
  name: 'mpec',
  title: 'an mpec file',
  extension: 'mpec',
  keys: POSITION_KEYS,
  parse: parseMpec,
  resembles: ({ rows }) => hasHeader(rows) && rows[1]?.words.length > 0,
};

function parseSpec(source: CodeFile): () => Reading {
  const cursor = new Cursor(source.rows);
  const [layers, k, , n, shortened, punctured] = cursor.numbers('the six numbers m k d n s p', 6);
  return readConstraints(source, cursor, 'spec', { layers, k, n, shortened, punctured });
}

function parseMpec(source: CodeFile): () => Reading {
  const cursor = new Cursor(source.rows);
  const [n, k, , layers, shortened, punctured] = cursor.numbers('the six numbers n k d layers s p', 6);
  const { line, words, values } = cursor.take('the names of the kernels');
  const other = [...words, ...values].map(String).find((name) => name.toUpperCase() !== 'A');
  if (other !== undefined)
    throw new LineError(line, `the kernel ${quote(other)} is not Arıkan's: expected A for every layer`);
  if (words.length !== layers) throw new LineError(line, `expected ${layers} kernel names, but found ${words.length}`);
  return readConstraints(source, cursor, 'mpec', { layers, k, n, shortened, punctured });
}

function readConstraints(
  { rows, remarks, keys }: CodeFile,
  cursor: Cursor,
  format: string,
  header: Header,
): () => Reading {
  const { layers, k, n, shortened, punctured } = header;
  const [{ line }] = rows;
  requireWithin(line, `m, for a length 2^m up to ${MAX_LENGTH},`, [layers], 1, Math.log2(MAX_LENGTH));
  const length = 2 ** layers;
  requireWithin(line, 'k, s and p', [k, shortened, punctured], 0, length);
  if (n < 1 || n !== length - shortened - punctured) {
    throw new LineError(
      line,
      `expected n = 2^${layers} - s - p = ${length - shortened - punctured}, and above 0, but found ${n}`,
    );
  }

  const unsent = new Set<number>();
  const positions = cursor.list(
    `the ${shortened + punctured} shortened and punctured positions`,
    shortened + punctured,
    (values, at) => {
      requireWithin(at, 'a position', values, 0, length - 1);
      requireDistinct(at, 'position', values, unsent);
    },
  );
  const positionsLine = cursor.line;
  const targets = new Set<number>();
  const checks = range(length - k).map((i) => {
    const [count, ...indices] = cursor.numbers(`constraint ${i + 1} of ${length - k}`);
    if (count < 1 || count !== indices.length) {
      throw new LineError(
        cursor.line,
        `expected a count above 0 and that many indices, but found ${count} and ${indices.length}`,
      );
    }
    requireWithin(cursor.line, 'an index', indices, 0, length - 1);
    requireDistinct(cursor.line, 'index', indices);
    requireDistinct(cursor.line, 'frozen bit', indices.slice(-1), targets);
    return fromSupport(length, indices);
  });
  cursor.end(`its ${length - k} constraints, as k = ${k}`);
  const frozen = solveChecks(checks);
  if (frozen.size !== checks.length)
    throw new LineError(line, `expected k = ${k}, but the constraints give ${length - frozen.size}`);

  // The stated distance is not used: a bound that intervals rest on must be proven.
  function numbered(place: (j: number) => number): Code {
    const sent = range(length)
      .filter((j) => !unsent.has(j))
      .map(place);
    return makeCode({
      length,
      frozen,
      sent,
      punctured: positions
        .slice(shortened)
        .map(place)
        .sort((a, b) => a - b),
    });
  }
  let code = numbered((j) => j);
  const wrong = falselyShortened(code);
  if (wrong !== undefined) {
    code = numbered((j) => bitReverse(j, length));
    if (falselyShortened(code) !== undefined) {
      throw new LineError(positionsLine, `position ${wrong} is called shortened: expected constraints that keep it 0`);
    }
  } else if (remarks.some((remark) => remark.trim().toLowerCase() === REVERSED) && !keys.has('order'))
    code = bitReversed(code);
  return () =>
    summarize(
      format,
      arranged(code, keys),
      shortened > 0 && `${shortened} shortened`,
      wrong !== undefined && 'positions in bit-reversed order',
    );
}

export function writeSpec(code: Code): string {
  requirePolarForm(code, 'a spec file', 'export it as json, or as checks');
  const { length, k, n, sent, punctured } = code;
  const isNatural = sent.every((j, i) => !(j < sent[i - 1]));
  if (!isNatural && bitReversed(code).sent.join() !== sent.join()) {
    throw new InputError(`a spec file cannot hold the order of the positions of ${code.name}: export it as json`);
  }
  const shortened = shortenedPositions(code);
  const constraints = [...code.frozen]
    .sort(([a], [b]) => a - b)
    .map(([i, sources]) => [sources.length + 1, ...sources, i]);
  const header = [Math.log2(length), k, code.distanceBound, n, shortened.length, punctured.length];
  const lines = [header, [...shortened, ...punctured], ...constraints, ...(isNatural ? [] : [[REVERSED]])];
  return lines.map((line) => `${line.join(' ')}\n`).join('');
}
