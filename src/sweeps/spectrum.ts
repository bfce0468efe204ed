// The number of codewords of each low weight. Searches grow until every count is exact or the time is up.
import { checksOf, hasSparseChecks } from '../codes/checks.js';
import { type Code, hasPolarForm } from '../codes/code.js';
import { hasUse, useText } from '../codes/use.js';
import { InputError, type Notify, printable, requireInteger, requireNumber } from '../errors.js';
import { range } from '../gf2/bits.js';
import type { Resources } from '../platform/resources.js';
import type { SetTable } from '../spectrum/sets/table.js';
import { WordSearch } from '../spectrum/word-search.js';
import { now } from '../trials/backend.js';
import { MOST_SMALL } from '../trials/kinds/stopping.js';
import type { Sweep } from './options.js';
import { needsMinimalSets } from './pivotal-curve.js';
import { pivotalSpectrum } from './pivotal-spectrum.js';
import { searchSets, withList, withSets } from './set-search.js';
import { fromLightest, type SpectrumRow, type SpectrumWishes, unknownRow, withoutVagueEnd } from './spectrum-rows.js';
import { stoppingSpectrum } from './stopping-spectrum.js';
import { throttled } from './timing.js';
import { DEFAULT_REACH, WordCounting } from './word-counting.js';

export interface SpectrumOptions {
  /** The highest weight to count. By default it is half as much again as the lightest, or as far as is exact. */
  upTo?: number;
  /** Counts the stopping sets of the code's checks, in place of its codewords. `upTo` is then at most 32. */
  stoppingSets?: boolean;
  /** Also gives the sets that were found: stopping sets, or the codewords of a sparse code. */
  list?: boolean;
  /** A limit on the time for each code. The default is 4 to 10 s, or 20 s with `upTo`. */
  seconds?: number;
  /** 1 by default. */
  seed?: number;
  /** Ends the search early. It then gives the rows that it has. */
  signal?: AbortSignal;
  /** Called a few times a second, with the rows so far. */
  onProgress?(progress: { code: string; rows: SpectrumRow[]; secondsLeft: number }): void;
  /** Called with each row once it is final. */
  onRow?(row: SpectrumRow): void;
  /** Told if the search learns nothing. */
  onNote?: Notify;
}

/** With no flags, stopping sets, or an exact count of the lightest words that is under way, may go on to `overtime`. */
const DEFAULT_SECONDS = { plain: 4, overtime: 10, withUpTo: 20 };

/** Of a sparse code that has a polar form too. Its SC tree gets the rest, and is the quicker only for short codes. */
const SHARE_FOR_CHECKS = 0.7;

export function spectrumSweep(options: SpectrumOptions = {}): Sweep<SpectrumRow> {
  const { upTo, seed = 1, signal } = options;
  const seconds = options.seconds ?? (upTo === undefined ? DEFAULT_SECONDS.plain : DEFAULT_SECONDS.withUpTo);
  if (upTo !== undefined) requireInteger('the highest weight', upTo, 1);
  if (upTo !== undefined && options.stoppingSets)
    requireInteger('the largest size of a stopping set', upTo, 1, MOST_SMALL);
  requireInteger('the seed', seed, 0);
  requireNumber('the time limit', seconds, (x) => x > 0, 'above 0 seconds');

  const wishes = { ...options, seconds, seed };
  const overtime = upTo || options.seconds ? seconds : DEFAULT_SECONDS.overtime;

  function rowsOf(code: Code, resources: Resources): Promise<SpectrumRow[]> {
    if (options.stoppingSets) return stoppingSpectrum(code, { ...wishes, seconds: overtime }, resources);
    if (needsMinimalSets(code)) return pivotalSpectrum(code, wishes, resources);
    return countCodewords(code, { ...wishes, overtime }, resources);
  }

  return async (codes, resources) => {
    if (options.stoppingSets) codes.forEach(checksOf);
    const used = options.stoppingSets && codes.find(hasUse);
    if (used)
      throw new InputError(
        `stopping sets are counted for single erasures and whole blocks: leave out ${useText(used)}`,
      );
    const all: SpectrumRow[] = [];
    for (const code of codes) {
      if (signal?.aborted) break;
      const rows = await rowsOf(code, resources);
      all.push(...rows);
      rows.forEach((row) => options.onRow?.(row));
    }
    return all;
  };
}

type Wishes = SpectrumWishes & { overtime: number; onNote?: Notify };

async function countCodewords(code: Code, wishes: Wishes, resources: Resources): Promise<SpectrumRow[]> {
  const { upTo, list, onProgress } = wishes;
  const deadlines = { usual: now() + wishes.seconds, forLightest: now() + wishes.overtime };
  const note = (text: string) => wishes.onNote?.(`${printable(code.name)}: ${text}`);
  const table = hasSparseChecks(code) ? await searchChecks(code, wishes, resources) : undefined;
  if (list && !table) note('no codeword is listed, as only those of a sparse matrix are kept');

  function joined(ofTree: readonly SpectrumRow[]): SpectrumRow[] {
    const rows = table ? withTable(code, ofTree, table, upTo) : ofTree.slice();
    return upTo === undefined ? withoutVagueEnd(rows) : rows;
  }
  const listed = (rows: SpectrumRow[]) => (list && table ? rows.map((row) => withList(row, code, table)) : rows);
  if (!hasPolarForm(code) || (table && table.exactUpTo >= (upTo ?? code.n))) return listed(joined([]));

  const showJoined: typeof onProgress = (progress) => onProgress?.({ ...progress, rows: joined(progress.rows) });
  const counting = new WordCounting(
    new WordSearch(code, wishes.seed),
    resources,
    { ...wishes, onProgress: showJoined },
    deadlines,
  );
  await counting.run();
  const rows = joined(counting.rows());
  if (rows.some((row) => row.method === 'survivors') && !counting.hasSearchHelped && table?.smallest === undefined)
    note('the search learns little about this code, so the estimates come from survivor trials');
  return listed(rows);
}

const topOf = ({ n }: Code, { smallest = n }: SetTable, upTo?: number): number =>
  Math.min(n, upTo ?? Math.ceil(DEFAULT_REACH * smallest));

function searchChecks(code: Code, wishes: Wishes, { hostThreads }: Resources): Promise<SetTable> {
  const { upTo, seed, signal } = wishes;
  const deadline = now() + wishes.seconds;
  const seconds = wishes.seconds * (hasPolarForm(code) ? SHARE_FOR_CHECKS : 1);
  const onProgress = throttled((table: SetTable) => {
    const secondsLeft = Math.max(0, deadline - now());
    wishes.onProgress?.({ code: code.name, rows: withTable(code, [], table, upTo), secondsLeft });
  });
  const top = (table: SetTable) => topOf(code, table, upTo);
  return searchSets(code, { sought: 'codewords', seed, seconds, signal, topOf: top, onProgress }, hostThreads);
}

/** The rows of the SC tree leave out the weights that it knows to have no word, and so do these. */
function withTable(code: Code, ofTree: readonly SpectrumRow[], table: SetTable, upTo?: number): SpectrumRow[] {
  const lastOfTree = ofTree.at(-1)?.weight ?? 0;
  const top = Math.min(topOf(code, table, upTo), upTo ?? Math.max(1, table.reach));
  const beyond = range(Math.max(0, top - lastOfTree)).map((i) => unknownRow(code, lastOfTree + 1 + i));
  const wanted = ofTree.filter(({ weight, exact }) => exact || weight <= topOf(code, table, upTo));
  return fromLightest([...wanted, ...beyond].map((row) => withSets(row, table)));
}
