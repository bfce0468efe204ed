// The smallest failing sets of a code with symbols or targets. For a quantum code they are its lightest logical operators.
import { MinimalSets } from '../analysis/pivotal.js';
import { LocalKernel } from '../backends/cpu/local-kernel.js';
import type { Code } from '../codes/code.js';
import { symbolCount } from '../codes/use.js';
import { InputError, type Notify, printable } from '../errors.js';
import { range } from '../gf2/bits.js';
import type { Resources } from '../platform/resources.js';
import { positionsOf } from '../trials/erasures.js';
import type { PivotalTally, PivotalTask } from '../trials/kinds/pivotal.js';
import { MOST_COUNTED_SIZE } from '../trials/pivotal.js';
import { allFrom } from '../trials/ranges.js';
import { type Outcome, runTask } from '../trials/runner.js';
import { ifMeaningful } from './curve-rows.js';
import { backendFor } from './curve-trials.js';
import { requireFewEnough } from './pivotal-curve.js';
import { leastSetSize } from './pivotal-rows.js';
import { type SpectrumRow, type SpectrumWishes, unknownRow } from './spectrum-rows.js';
import { throttled } from './timing.js';
import { DEFAULT_REACH } from './word-counting.js';

function rowsOf(code: Code, tally: PivotalTally, upTo?: number): SpectrumRow[] {
  const sets = new MinimalSets(tally, symbolCount(code));
  const seen = new Set(tally.cells.map(([size]) => size));
  const top = Math.min(symbolCount(code), MOST_COUNTED_SIZE, upTo ?? Math.ceil(DEFAULT_REACH * sets.leastSeen));
  const rows = range(top).map((i): SpectrumRow => {
    const row = { ...unknownRow(code, i + 1), method: 'survivors', failingSets: true } as const;
    if (seen.has(row.weight)) return { ...row, ...sets.countOf(row.weight) };
    const high = row.weight < leastSetSize(code) ? 0 : Math.floor(Math.exp(sets.logUnseen(row.weight)));
    return { ...row, high: Number.isFinite(high) ? high : null };
  });
  // Below the smallest set, a size has a row only if the trials can have missed it.
  const first = rows.findIndex(({ high }) => high !== 0);
  const isTelling = ({ count, low, high }: SpectrumRow) =>
    ifMeaningful({ count: count ?? 0, low, high: high ?? Infinity });
  const last = upTo ?? Math.max(sets.leastSeen, 1 + rows.findLastIndex(isTelling));
  return first < 0 ? rows.slice(-1) : rows.slice(first, last);
}

export async function pivotalSpectrum(code: Code, wishes: SpectrumWishes & { onNote?: Notify }, resources: Resources) {
  const { seed, seconds, signal, upTo } = wishes;
  const task: PivotalTask = { kind: 'pivotal', code, seed, points: [] };
  const kernel = new LocalKernel();
  requireFewEnough(code);
  const first = kernel.minimalSet(task, 0);
  if (!first?.length)
    throw new InputError(`${printable(code.name)} ${first ? 'always' : 'never'} fails, so it has no sets to count`);

  const onProgress = throttled(({ tally, seconds: spent }: Outcome<PivotalTask>) =>
    wishes.onProgress?.({ code: code.name, rows: rowsOf(code, tally, upTo), secondsLeft: seconds - spent }),
  );
  const plan = { windows: [allFrom(0)], seconds, signal, onProgress };
  const { tally } = await runTask(task, backendFor(task, resources, wishes.onNote), plan);
  if (tally.trials === 0) return [];
  const rows = rowsOf(code, tally, upTo);
  if (!wishes.list) return rows;
  const set = positionsOf(code, kernel.minimalSet(task, tally.witness ?? 0) ?? []).sort((a, b) => a - b);
  wishes.onNote?.(`${printable(code.name)}: only one of the smallest sets is listed`);
  return rows.map((row) => ({ ...row, sets: row.weight === tally.cells[0][0] ? [set] : [] }));
}
