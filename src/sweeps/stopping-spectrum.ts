// The number of stopping sets of each small size, from the trials that give the curve of bp.
import { logChoose } from '../analysis/binomial.js';
import { SetCounts } from '../analysis/stopping-sets.js';
import type { Code } from '../codes/code.js';
import { InputError, printable } from '../errors.js';
import { range } from '../gf2/bits.js';
import { type Backend, now } from '../trials/backend.js';
import { fixedOutcomeOfBp } from '../trials/chain.js';
import { runTask } from '../trials/runner.js';
import type { SpectrumRow } from './spectrum-rows.js';
import { MARGIN, stoppingTaskOf } from './stopping-task.js';

/** Nearly every chain of a long run is new, so a tally is summed up and dropped after this many seconds. */
const SECONDS_OF_PART = 0.5;

interface Wishes {
  upTo?: number;
  seconds: number;
  seed: number;
  signal?: AbortSignal;
  onProgress?(progress: { code: string; rows: SpectrumRow[]; secondsLeft: number }): void;
}

export async function stoppingSpectrum(code: Code, wishes: Wishes, backend: Backend): Promise<SpectrumRow[]> {
  const { upTo, signal } = wishes;
  const deadline = now() + wishes.seconds;
  const fixed = fixedOutcomeOfBp(code);
  if (fixed === 'fails')
    throw new InputError(`the punctured columns of ${printable(code.name)} hold a stopping set, so bp always fails`);
  if (fixed === 'decodes')
    return [{ ...rowOf(code, Math.min(upTo ?? code.n, code.n)), count: 0, high: 0, exact: true }];

  const chosen = stoppingTaskOf(code, wishes.seed);
  const task = { ...chosen, small: upTo ?? chosen.small };
  const counts = new SetCounts(code.n, task.small);
  function rows(): SpectrumRow[] {
    const top = upTo ?? Math.min(task.small, (counts.least ?? task.small) + MARGIN);
    return rowsUpTo(code, counts, Math.min(top, code.n));
  }

  let start = 0;
  do {
    const { tally } = await runTask(task, backend, {
      windows: [{ start, count: Number.MAX_SAFE_INTEGER - start }],
      isShard: true,
      seconds: Math.max(Number.MIN_VALUE, Math.min(SECONDS_OF_PART, deadline - now())),
      signal,
      view: {},
      trialsLeft: () => 0,
    });
    if (tally.trials === 0) break;
    start += tally.trials;
    counts.add(tally);
    wishes.onProgress?.({ code: code.name, rows: rows(), secondsLeft: Math.max(0, deadline - now()) });
  } while (now() < deadline && !signal?.aborted);
  return start > 0 ? rows() : [];
}

function rowOf({ name, n, k }: Code, weight: number): SpectrumRow {
  const nothing = { count: null, low: 0, high: null, exact: false };
  return { code: name, n, k, weight, ...nothing, method: 'survivors', stoppingSets: true };
}

/** From the least size at which a set was seen, or can have escaped the trials. */
function rowsUpTo(code: Code, counts: SetCounts, top: number): SpectrumRow[] {
  const rows = range(top).map((below): SpectrumRow => {
    const size = below + 1;
    const { count, low, high } = counts.at(size);
    const possible = Math.exp(logChoose(code.n, size));
    return { ...rowOf(code, size), count: count || null, low, high: Math.max(count, Math.min(high, possible)) };
  });
  const first = rows.findIndex(({ count, high }) => count !== null || Number(high) >= 1);
  return rows.slice(first);
}
