// What `becsim code` says of a code.
import { tannerOf } from '../codes/checks.js';
import { type Code, hasPolarForm, informationSet, NO_NUMBER } from '../codes/code.js';
import { useOf } from '../codes/use.js';
import type { Lists } from '../peeling/graph.js';
import { sumOf } from '../sum.js';
import { messageColumns } from './sparse-words.js';

/** How many columns, or rows, have this many ones. */
export interface DegreeCount {
  degree: number;
  count: number;
}

export interface ChecksSummary {
  /** The number of rows of the matrix, dependent ones included. */
  checks: number;
  /** In rising order of degree. Punctured columns count too. */
  columnDegrees: DegreeCount[];
  rowDegrees: DegreeCount[];
}

/** A code from a parity-check matrix also has the fields of `ChecksSummary`. */
export interface CodeSummary extends Partial<ChecksSummary> {
  code: string;
  n: number;
  k: number;
  length: number;
  shortened: number;
  punctured: number;
  /** The bits of u that hold the message. In a code of more than 8192 columns, the columns that do. */
  informationSet: number[];
  /** How many frozen bits are not always 0. In such a long code, this and the next are null. */
  dynamicFrozen: number;
  /** How many information bits those depend on. */
  definingBits: number;
  distanceBound: number;
  /** With the keys of these names. */
  symbol?: number;
  wanted?: readonly number[];
  /** For a quantum code: the number of stabilizers of each type, and the errors that count. */
  checksX?: number;
  checksZ?: number;
  side?: string;
}

function degreesOf(lists: Lists): DegreeCount[] {
  const counts = new Map<number, number>();
  for (const { length } of lists) counts.set(length, (counts.get(length) ?? 0) + 1);
  return [...counts].sort(([a], [b]) => a - b).map(([degree, count]) => ({ degree, count }));
}

export function describeChecks(code: Code): ChecksSummary {
  const { columnsOf, checksOf } = tannerOf(code).graph;
  return { checks: columnsOf.length, columnDegrees: degreesOf(checksOf), rowDegrees: degreesOf(columnsOf) };
}

function describeBits(code: Code): Pick<CodeSummary, 'informationSet' | 'dynamicFrozen' | 'definingBits'> {
  if (!hasPolarForm(code))
    return {
      informationSet: code.css ? [] : [...messageColumns(code)],
      dynamicFrozen: NO_NUMBER,
      definingBits: NO_NUMBER,
    };
  const dynamic = [...code.frozen.values()].filter((sources) => sources.length > 0);
  const isDefining = new Uint8Array(code.length);
  for (const sources of dynamic) for (const i of sources) isDefining[i] = 1;
  const definingBits = sumOf(isDefining);
  return { informationSet: informationSet(code), dynamicFrozen: dynamic.length, definingBits };
}

export function describeCode(code: Code): CodeSummary {
  return {
    code: code.name,
    n: code.n,
    k: code.k,
    length: code.length,
    shortened: code.length - code.n - code.punctured.length,
    punctured: code.punctured.length,
    ...describeBits(code),
    distanceBound: code.distanceBound,
    ...(code.checks && describeChecks(code)),
    ...(code.css && {
      checksX: code.css.x.rows.length,
      checksZ: code.css.z.rows.length,
      side: code.css.side ?? 'both',
    }),
    ...structuredClone(useOf(code)),
  };
}
