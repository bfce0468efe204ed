// The number of stopping sets of each small size: by a search, and beyond its reach from the trials that give the curve of bp.
import { logChoose } from '../analysis/binomial.js';
import { SetCounts } from '../analysis/stopping-sets.js';
import type { Code } from '../codes/code.js';
import { InputError, printable } from '../errors.js';
import { range } from '../gf2/bits.js';
import type { Resources } from '../platform/resources.js';
import type { SetTable } from '../spectrum/sets/table.js';
import { now } from '../trials/backend.js';
import { fixedOutcomeOfBp } from '../trials/chain.js';
import { MOST_SMALL, type StoppingTask } from '../trials/kinds/stopping.js';
import { allFrom } from '../trials/ranges.js';
import { runTask } from '../trials/runner.js';
import { searchSets, withList, withSets } from './set-search.js';
import { fromLightest, type SpectrumRow, type SpectrumWishes, unknownRow } from './spectrum-rows.js';
import { MARGIN, stoppingTaskOf } from './stopping-task.js';
import { throttled } from './timing.js';

/** Nearly every chain of a long run is new, so a tally is summed up and dropped after this many seconds. */
const SECONDS_OF_PART = 0.5;

/** Only the search proves anything, so it may take most of the time. The trials get what it leaves. */
const SHARE_FOR_SEARCH = 0.75;

export async function stoppingSpectrum(
  code: Code,
  wishes: SpectrumWishes,
  { backend, hostThreads }: Resources,
): Promise<SpectrumRow[]> {
  const { upTo, seed, signal } = wishes;
  const deadline = now() + wishes.seconds;
  const fixed = fixedOutcomeOfBp(code);
  if (fixed === 'fails')
    throw new InputError(`the punctured columns of ${printable(code.name)} hold a stopping set, so bp always fails`);
  if (fixed === 'decodes') {
    const none = { count: 0, high: 0, exact: true, ...(wishes.list && { sets: [] }) };
    return [{ ...rowOf(code, Math.min(upTo ?? code.n, code.n)), ...none }];
  }

  let counts: SetCounts | undefined = undefined;
  function topOf({ smallest = Infinity }: SetTable): number {
    const least = Math.min(smallest, counts?.least ?? Infinity);
    return Math.min(code.n, upTo ?? Math.min(MOST_SMALL, least + MARGIN));
  }
  function rowsFrom(table: SetTable): SpectrumRow[] {
    const rows = range(topOf(table)).map((below) => withSets(rowByTrials(code, below + 1, counts), table));
    return fromLightest(upTo === undefined ? withoutUnknownEnd(rows) : rows);
  }
  const onProgress = throttled((table: SetTable) =>
    wishes.onProgress?.({ code: code.name, rows: rowsFrom(table), secondsLeft: Math.max(0, deadline - now()) }),
  );

  const seconds = SHARE_FOR_SEARCH * wishes.seconds;
  const table = await searchSets(
    code,
    { sought: 'stopping sets', seed, seconds, signal, topOf, onProgress },
    hostThreads,
  );
  if (table.exactUpTo < topOf(table) && !signal?.aborted) {
    const small = upTo ?? (table.smallest && Math.min(MOST_SMALL, table.smallest + MARGIN));
    const task: StoppingTask = small
      ? { kind: 'stopping', code, seed, small }
      : await stoppingTaskOf(code, seed, hostThreads);
    counts = new SetCounts(code.n, task.small);
    for (let start = 0; now() < deadline && !signal?.aborted;) {
      const ofPart = Math.max(Number.MIN_VALUE, Math.min(SECONDS_OF_PART, deadline - now()));
      const { tally } = await runTask(task, backend, { windows: [allFrom(start)], seconds: ofPart, signal });
      if (tally.trials === 0) break;
      start += tally.trials;
      counts.add(tally);
      onProgress(table);
    }
  }
  if (table.reach === 0 && counts === undefined) return [];
  return rowsFrom(table).map((row) => (wishes.list ? withList(row, code, table) : row));
}

const rowOf = (code: Code, size: number): SpectrumRow => ({ ...unknownRow(code, size), stoppingSets: true });

function rowByTrials(code: Code, size: number, counts?: SetCounts): SpectrumRow {
  const seen = counts?.at(size);
  if (!seen?.count) return rowOf(code, size);
  const { count, low, high } = seen;
  const possible = Math.exp(logChoose(code.n, size));
  return { ...rowOf(code, size), count, low, high: Math.max(count, Math.min(high, possible)), method: 'survivors' };
}

function withoutUnknownEnd(rows: readonly SpectrumRow[]): SpectrumRow[] {
  const last = rows.findLastIndex(({ exact, low, count }) => exact || low > 0 || count !== null);
  return rows.slice(0, Math.max(0, last) + 1);
}
