// A quantum code in JSON: `checks.X` and `checks.Z` list the qubits of each stabilizer, or are rows of 0 and 1.
import type { Code } from '../codes/code.js';
import { cssCode, requireQubits, SIDES } from '../codes/css.js';
import { InputError, requireInteger } from '../errors.js';
import type { SparseMatrix } from '../peeling/graph.js';
import { isRecord } from '../text.js';
import { MOST_CHECKS } from './matrices/limits.js';

type Json = Record<string, unknown>;

export const isCssJson = ({ checks }: Json): boolean => isRecord(checks) && ('X' in checks || 'Z' in checks);

export function cssToJson({ n, k, css }: Code): object {
  return { n, k, checks: { X: css?.x.rows, Z: css?.z.rows }, side: css?.side };
}

function rowsOf(checks: Json, name: 'X' | 'Z'): number[][] {
  const rows = checks[name];
  const isRow = (row: unknown) => Array.isArray(row) && row.every((entry) => Number.isInteger(entry) && entry >= 0);
  if (Array.isArray(rows) && rows.length <= MOST_CHECKS && rows.every(isRow)) return rows;
  throw new InputError(`expected "checks.${name}" of a quantum CSS code to be a list of lists of whole numbers`);
}

/** Where the qubits count from, and how many they are. Lists that never name qubit 0 could count either way. */
function numbering(all: readonly number[][], stated?: number, from?: number): { first: number; n: number } {
  const highest = all.reduce((most, row) => row.reduce((a, b) => Math.max(a, b), most), 0);
  const evident = all.some((row) => row.includes(0)) ? 0 : undefined;
  const first = from ?? evident ?? (highest === stated ? 1 : undefined);
  if (first === undefined) throw new InputError('its checks never name qubit 0: add ,from=0 or ,from=1');
  return { first, n: stated ?? highest + 1 - first };
}

/** `from` is the value of `from=`. */
export function cssFromJson(json: Json, from?: number): Code {
  const checks = json.checks as Json;
  const other = Object.keys(checks).find((name) => name !== 'X' && name !== 'Z');
  if (other !== undefined) throw new InputError('expected only "X" and "Z" in the "checks" of a quantum CSS code');
  const all = [...rowsOf(checks, 'X'), ...rowsOf(checks, 'Z')];
  const stated = json.n === undefined ? undefined : requireInteger('"n"', json.n, 1);
  // Three entries of 0 and 1 cannot all be different qubits.
  const width = all[0]?.length ?? 0;
  const isDense = width > 2 && all.every((row) => row.length === width && row.every((entry) => entry <= 1));
  const { first, n } = isDense ? { first: 0, n: width } : numbering(all, stated, from);
  requireQubits(n);

  function matrixOf(name: 'X' | 'Z'): SparseMatrix {
    const rows = rowsOf(checks, name).map((row, i) => {
      const qubits = isDense ? row.flatMap((entry, j) => (entry === 1 ? j : [])) : row.map((qubit) => qubit - first);
      if (new Set(qubits).size < qubits.length || qubits.some((qubit) => qubit < 0 || qubit >= n))
        throw new InputError(
          `entry ${i} of "checks.${name}" must list different qubits from ${first} to ${first + n - 1}`,
        );
      return qubits.sort((a, b) => a - b);
    });
    return { columns: n, rows };
  }
  const side = SIDES.find((name) => name === json.side);
  if (side !== json.side) throw new InputError('"side" must be x or z, or left out');
  const code = cssCode({ x: matrixOf('X'), z: matrixOf('Z'), side });
  for (const key of ['n', 'k'] as const) {
    if ((json[key] ?? code[key]) !== code[key])
      throw new InputError(`"${key}" is at odds with the checks, which give ${code[key]}`);
  }
  return code;
}
