// The search on a code's own checks, as `spectrum` runs it, and what it adds to the rows of other methods.
import { checksOf, sentColumns } from '../codes/checks.js';
import type { Code } from '../codes/code.js';
import { runOn, type Searching, type SearchThreads } from '../spectrum/search/jobs.js';
import type { Sought } from '../spectrum/sets/graph.js';
import { SECONDS_PER_SET_VISIT, SetLadder } from '../spectrum/sets/ladder.js';
import type { SetTable } from '../spectrum/sets/table.js';
import { now } from '../trials/backend.js';
import type { SpectrumRow } from './spectrum-rows.js';
import { withDeadline } from './timing.js';

export interface SetWishes {
  sought: Sought;
  seed: number;
  seconds: number;
  signal?: AbortSignal;
  /** The largest size that is wanted, given what has been found. */
  topOf(table: SetTable): number;
  onProgress(table: SetTable): void;
}

/** A round of impulses that is cut short is lost, so it is planned for this share of the time that is left. */
const SHARE_FOR_ROUND = 0.5;

/** A shorter round is not worth starting. */
const LEAST_SECONDS = 0.05;

/** Climbs until every wanted size is exact. If the next rung would not end in time, impulses use up the rest. */
export async function searchSets(
  code: Code,
  { sought, seed, seconds, signal, topOf, onProgress }: SetWishes,
  threads: SearchThreads & { threads: number },
): Promise<SetTable> {
  const deadline = now() + seconds;
  const ladder = new SetLadder(code, sought, seed);
  let table = ladder.empty;
  const visitsLeft = () => ((deadline - now()) * threads.threads) / SECONDS_PER_SET_VISIT;
  const isOpen = () => table.exactUpTo < topOf(table) && !signal?.aborted;
  async function adopt(searching: Searching<SetTable | undefined>): Promise<boolean> {
    const next = await withDeadline(deadline - now(), signal, (ended) =>
      runOn(threads, code, searching, { signal: ended, onJob: () => onProgress(table) }),
    );
    table = next ?? table;
    return next !== undefined;
  }

  for (let rung = 1; isOpen() && ladder.visitsLeftFor(rung) <= visitsLeft(); rung++)
    if (!(await adopt(ladder.rung(rung)))) return table;
  while (isOpen() && deadline - now() > LEAST_SECONDS && ladder.impulseVisits(table) < Infinity)
    await adopt(ladder.withImpulses(table, Math.min(ladder.impulseVisits(table), SHARE_FOR_ROUND * visitsLeft())));
  return table;
}

/** The better of what another method says of a size, and what the search has found. */
export function withSets(row: SpectrumRow, table: SetTable): SpectrumRow {
  if (row.exact) return row;
  const searched = table.at(row.weight);
  const found = table.foundOf(row.weight);
  // An interval that ends below what was found has a blind spot.
  const width = row.high === null || row.high < found ? Infinity : row.high - row.low;
  if (searched && searched.high - searched.low <= width) {
    const { count, low, high } = searched;
    return { ...row, count, low, high, exact: row.weight <= table.exactUpTo, method: 'search' };
  }
  if (found <= row.low) return row;
  if (row.count === null || width === Infinity)
    return { ...row, count: null, low: found, high: null, method: 'search' };
  return { ...row, count: Math.max(row.count, found), low: found };
}

/** Each set is given by its columns of the matrix, without the punctured ones. */
export function withList(row: SpectrumRow, code: Code, table: SetTable): SpectrumRow {
  const columns = sentColumns(checksOf(code));
  const sets = table.setsOf(row.weight).sort(inDictionaryOrder);
  return { ...row, sets: sets.map((set) => set.map((position) => columns[position])) };
}

function inDictionaryOrder(a: readonly number[], b: readonly number[]): number {
  const first = a.findIndex((position, i) => position !== b[i]);
  return first < 0 ? 0 : a[first] - b[first];
}
