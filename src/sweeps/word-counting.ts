// Counts the light codewords of a code that has a polar form: by searches in its SC tree, and where they fail by survivor trials.
import type { Code } from '../codes/code.js';
import { alwaysFails } from '../decoder/hidden.js';
import type { Resources } from '../platform/resources.js';
import { runOn, type Searching } from '../spectrum/search/jobs.js';
import type { WeightTable } from '../spectrum/weight-table.js';
import type { ExactSearch, WordSearch } from '../spectrum/word-search.js';
import { now } from '../trials/backend.js';
import { addTallies } from '../trials/kinds/index.js';
import type { SurvivorTally } from '../trials/kinds/survivor.js';
import { allFrom } from '../trials/ranges.js';
import { runTask } from '../trials/runner.js';
import {
  type Findings,
  isClose,
  lightestOf,
  type SpectrumRow,
  spectrumRows,
  type SpectrumWishes,
} from './spectrum-rows.js';
import { throttled, withDeadline } from './timing.js';

/** By default the counts go up to this many times the lightest weight. */
export const DEFAULT_REACH = 1.5;

/** However light the code's words are, the search looks this far above them by default. */
const LEAST_MARGIN = 4;

/**
 * The steps of a round of thinned search. A round that is cut short is lost, so they stop growing at about a second.
 * Those below `timed` are too short to measure a rate by.
 */
const ROUND = { first: 2 ** 16, growth: 4, timed: 2 ** 20, largest: 2 ** 23 };

/**
 * An exact search is begun when it is predicted to take at most `rounds` rounds, and to fit the time at this `speed`
 * against a thinned one. It then gets `stepsPerRound` times the steps of each round.
 */
const EXACT = { rounds: 64, speed: 3, stepsPerRound: 16 };

export class WordCounting {
  private readonly code: Code;
  private readonly findings: Findings;
  /** Steps a second. This first guess is on the low side. */
  private rate = 5e6;
  private exact?: ExactSearch;
  private readonly showProgress = throttled(() => {
    const secondsLeft = Math.max(0, this.secondsLeft);
    this.options.onProgress?.({ code: this.code.name, rows: this.rows(), secondsLeft });
  });

  constructor(
    private readonly wordSearch: WordSearch,
    private readonly resources: Resources,
    private readonly options: SpectrumWishes,
    private readonly deadlines: { usual: number; forLightest: number },
  ) {
    this.code = wordSearch.code;
    this.findings = { code: wordSearch.code, weightTable: wordSearch.empty };
  }

  /** Whether the search has a close count at some weight. */
  get hasSearchHelped(): boolean {
    const { lightest } = this.findings.weightTable;
    return lightest !== undefined && isClose(lightest);
  }

  rows(): SpectrumRow[] {
    return spectrumRows(this.findings, this.top);
  }

  async run(): Promise<void> {
    const { code, findings } = this;
    const { signal } = this.options;
    const hasSurvivors = code.k >= 2 && !alwaysFails(code);
    const inTime = (work: (signal: AbortSignal) => Promise<void>) => withDeadline(this.secondsLeft, signal, work);
    for (let round = 0; this.secondsLeft > 0 && !signal?.aborted; round++) {
      const steps = Math.min(ROUND.largest, ROUND.first * ROUND.growth ** round);
      await inTime((ended) => this.searchThinly(steps, ended));
      if (!this.exact || this.exact.mostWeight <= findings.weightTable.exactUpTo)
        this.exact = this.nextExactSearch(steps);
      const { exact } = this;
      if (exact)
        await inTime((ended) => this.adopt(exact.advance(findings.weightTable, EXACT.stepsPerRound * steps), ended));
      if (code.k === 0 || findings.weightTable.exactUpTo >= this.top) return;
      if (!this.hasSearchHelped && hasSurvivors)
        await inTime((ended) => this.runSurvivors((this.survivorsShare * steps) / this.rate, ended));
      // A round that has nothing to wait for must still let the deadline, and a page, have their turn.
      await new Promise((resolve) => setTimeout(resolve));
    }
  }

  private get secondsLeft(): number {
    const { weightTable } = this.findings;
    const isCountingLightest = this.exact?.mostWeight === weightTable.lightest?.weight && weightTable.lightest?.grain;
    return (isCountingLightest ? this.deadlines.forLightest : this.deadlines.usual) - now();
  }

  /** The time for survivor trials, against that for the search. They are the only hope if it has found nothing. */
  private get survivorsShare(): number {
    return this.findings.weightTable.lightest ? 0.1 : 1;
  }

  /** The highest weight that is wanted. */
  private get top(): number {
    const { upTo } = this.options;
    if (upTo !== undefined) return Math.min(upTo, this.code.n);
    const { exactUpTo } = this.findings.weightTable;
    const lightest = lightestOf(this.findings) ?? exactUpTo + 1;
    return Math.min(this.code.n, Math.max(Math.ceil(DEFAULT_REACH * lightest), exactUpTo + LEAST_MARGIN));
  }

  /** Up to the highest wanted weight that these steps allow. The largest round may take more, if there is time. */
  private async searchThinly(steps: number, signal: AbortSignal): Promise<void> {
    const { wordSearch, findings } = this;
    const allowed = steps < ROUND.largest ? steps : Math.max(steps, (this.rate * this.secondsLeft) / 4);
    // The lightest words come first, until they are known closely.
    const { lightest } = findings.weightTable;
    let top = lightest && !isClose(lightest) ? Math.min(this.top, lightest.weight) : this.top;
    while (top > findings.weightTable.exactUpTo && wordSearch.leastSteps(top) > allowed) top--;
    if (top <= findings.weightTable.exactUpTo) return;
    const taken = Math.max(steps, wordSearch.leastSteps(top));
    const began = now();
    await this.adopt(wordSearch.thinned(findings.weightTable, top, taken), signal);
    if (taken >= ROUND.timed) this.rate = taken / (now() - began);
  }

  /** The largest that is predicted to fit. A prediction can be far too low, so the lightest words go first, alone. */
  private nextExactSearch(steps: number): ExactSearch | undefined {
    const { weightTable } = this.findings;
    const lightest = weightTable.lightest?.weight ?? 0;
    const inRounds = steps < ROUND.largest ? EXACT.rounds * steps : Infinity;
    const isForLightest = lightest > weightTable.exactUpTo;
    const secondsLeft = isForLightest ? this.deadlines.forLightest - now() : this.secondsLeft;
    const affordable = Math.min(inRounds, EXACT.speed * this.rate * secondsLeft);
    let top = isForLightest ? Math.min(lightest, this.top) : this.top;
    while (top > weightTable.exactUpTo && weightTable.stepsUpTo(top) > affordable) top--;
    return top > weightTable.exactUpTo ? this.wordSearch.exactSearch(top) : undefined;
  }

  private async adopt(searching: Searching<WeightTable>, signal: AbortSignal): Promise<void> {
    const weightTable = await runOn(this.resources.hostThreads, this.code, searching, {
      signal,
      onJob: this.showProgress,
    });
    if (weightTable) this.findings.weightTable = weightTable;
  }

  private async runSurvivors(seconds: number, signal: AbortSignal): Promise<void> {
    const before: SurvivorTally | undefined = this.findings.tally;
    const start = before?.trials ?? 0;
    const task = { kind: 'survivor', code: this.code, seed: this.wordSearch.seed } as const;
    const plan = { windows: [allFrom(start)], seconds, signal, onProgress: this.showProgress };
    const { tally } = await runTask(task, this.resources.backend, plan);
    if (tally.trials > 0) this.findings.tally = before ? addTallies(before, tally) : tally;
  }
}
