// From what is known of a code's light words to the rows that users see.
import { logChoose } from '../analysis/binomial.js';
import type { Interval } from '../analysis/interval.js';
import { seesAllWords, wordsOfWeight } from '../analysis/word-counts.js';
import type { Code } from '../codes/code.js';
import { lightestOfReedMuller } from '../codes/families/reed-muller.js';
import { hiddenDimension } from '../decoder/hidden.js';
import { range } from '../gf2/bits.js';
import { weightsFromSearch } from '../spectrum/join-words.js';
import type { WeightTable } from '../spectrum/weight-table.js';
import type { SurvivorTally } from '../trials/kinds/survivor.js';

export interface SpectrumRow {
  code: string;
  n: number;
  k: number;
  weight: number;
  /**
   * null where no word was found although there may be some, where the estimate is beyond a double, and where
   * survivors cannot see all the words. In that last case `low` is all that is known.
   */
  count: number | null;
  /** The ends of the 95 % interval. `high` is null if it is beyond a double, or if there is only a lower bound. */
  low: number;
  high: number | null;
  exact: boolean;
  method: 'search' | 'survivors';
  /** Set if the row counts stopping sets, whose size is in `weight`. */
  stoppingSets?: true;
  /** Set if it counts the minimal sets of symbols that make MAP fail: with `symbol=` or `wanted=`, and for a quantum code. */
  failingSets?: true;
  /** With `list`: those that the search on the checks found. Each is a list of the matrix's columns, from 0. */
  sets?: number[][];
}

/** The options of `spectrum`, with their defaults filled in. */
export interface SpectrumWishes {
  upTo?: number;
  list?: boolean;
  seconds: number;
  seed: number;
  signal?: AbortSignal;
  onProgress?(progress: { code: string; rows: SpectrumRow[]; secondsLeft: number }): void;
}

export function unknownRow({ name, n, k }: Code, weight: number): SpectrumRow {
  return { code: name, n, k, weight, count: null, low: 0, high: null, exact: false, method: 'search' };
}

/** From the lightest row at which there may be a word. With no word at all, one row says how far that is certain. */
export function fromLightest(rows: readonly SpectrumRow[]): SpectrumRow[] {
  return rows.slice(rows.findIndex(({ count }) => count !== 0));
}

export interface Findings {
  code: Code;
  weightTable: WeightTable;
  tally?: SurvivorTally;
}

/** Whether the ends of an interval are within a factor of 2. */
export const isClose = ({ low, high }: Interval): boolean => high <= 2 * low;

/** The least weight of any word that was found. */
export function lightestOf({ code, weightTable, tally }: Findings): number | undefined {
  const found = [weightTable.lightest?.weight, tally?.cells[0][0], lightestOfReedMuller(code)?.weight];
  const weights = found.filter((weight) => weight !== undefined);
  return weights.length > 0 ? Math.min(...weights) : undefined;
}

/** The rows up to weight `top`, from the lightest at which there may be a word. */
export function spectrumRows({ code, weightTable, tally }: Findings, top: number): SpectrumRow[] {
  const { name, n, k } = code;
  const fromSearch = tally && weightsFromSearch(code, tally, weightTable);
  const distance = lightestOf({ code, weightTable, tally }) ?? Infinity;
  // Where punctured positions hide whole codewords, the search meets each sent word this often.
  const repeats = 2 ** hiddenDimension(code);
  const known = lightestOfReedMuller(code);

  function rowAt(weight: number): SpectrumRow {
    if (weight === known?.weight)
      return { ...unknownRow(code, weight), count: known.count, low: known.count, high: known.count, exact: true };
    const searched = fromSearch ? fromSearch.get(weight) : weightTable.at(weight);
    const seen = tally && wordsOfWeight(n, tally, weight, distance);
    if (seen && !searched && !seesAllWords(weight, distance)) {
      const low = Number.isFinite(seen.low) ? seen.low : 0;
      return { ...unknownRow(code, weight), low, method: 'survivors' };
    }
    const found = searched ?? seen ?? { count: 0, low: 0, high: Infinity };
    const exact = searched?.grain === 0;
    const possible = exact ? Infinity : Math.min(2 ** k, Math.exp(logChoose(n, weight)));
    const high = Math.max(found.count / repeats, Math.min(found.high / repeats || 0, possible));
    const isKnown = exact || (found.count > 0 && Number.isFinite(found.count));
    return {
      code: name,
      n,
      k,
      weight,
      count: isKnown ? found.count / repeats : null,
      low: Number.isFinite(found.low) ? found.low / repeats : 0,
      high: Number.isFinite(high) ? high : null,
      exact,
      method: searched || !tally ? 'search' : 'survivors',
    };
  }

  const rows = range(top + 1)
    .filter((weight) => weight > 0 && weightTable.allows(weight))
    .map(rowAt);
  const first = rows.findIndex((row) => row.count !== 0);
  // With no word at all, one row says how far that is certain.
  return first < 0 ? [rowAt(top)] : rows.slice(first);
}

/** Rows after the last that gives a lower bound alone, or its count to within this factor, say too little to be worth their lines. */
const VAGUE = 100;

export function withoutVagueEnd(rows: readonly SpectrumRow[]): SpectrumRow[] {
  const last = rows.findLastIndex(({ low, high }) => (high === null ? low >= 1 : high <= VAGUE * low));
  return rows.slice(0, Math.max(0, last) + 1);
}
