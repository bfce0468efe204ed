// The searches for small sets, in a fixed order. Each rung is the next size of the complete search, or more impulses. It
// follows from the code and the seed alone, never from a clock, so a run and its report get the same.
import type { Code } from '../../codes/code.js';
import { range } from '../../gf2/bits.js';
import { sumOf } from '../../sum.js';
import { ANY_SEARCH, perform, type Permit, type Searching } from '../search/jobs.js';
import type { AloneJob } from './alone.js';
import { type CompleteJob, type CompleteResult, MOST_ORBITS } from './complete.js';
import { type SetGraph, setGraphOf, type Sought } from './graph.js';
import { type ImpulseJob, SIZES_KEPT, visitsPerTry } from './impulse.js';
import { SetTable } from './table.js';

/** A visit takes about 10 ns of one core. */
export const SECONDS_PER_SET_VISIT = 1e-8;

/** The visits of a job, which Ctrl-C waits for, and of one that has a far larger share of the branches than the others. */
const JOB = { usual: 5e6, most: 2e8 };

/** A round of impulses grows with those before it, between these. One that is cut short is lost. */
const IMPULSES = { least: 1e6, shareOfSoFar: 0.5, most: 2e8 };

/** The next size may take this many times the visits of all impulses so far, or less if it is far below the sets found. */
const COMPLETE_SHARE = { near: 3, far: 0.5 };

/** Each size takes some times the visits of the last, at least this many. It is given up beyond `overrun` times its prediction. */
const GROWTH = { least: 2, overrun: 4 };

/** The jobs between two looks at whether it has overrun. */
const JOBS_AT_ONCE = 32;

/** With this many branches for each job, their shares are about equal. */
const BRANCHES_PER_JOB = 30;

/** Even a set of this size is erased only once in 1e38 trials at ε = 1/2. */
const LARGEST_SET = 128;

const TRIALS_PER_JOB = 20;

/** What is known after some rungs, and what that took. */
export interface SetRung {
  table: SetTable;
  visits: number;
  /** The visits of each size so far, and those predicted for the next. That is Infinity if its sets are too many. */
  bySize: number[];
  predicted: number;
}

export class SetLadder {
  private readonly graph: SetGraph;
  /** The first is what is known without any search. */
  private readonly rungs: SetRung[];
  private readonly lasted = new Map<string, number[][]>();

  constructor(
    code: Code,
    private readonly sought: Sought,
    private readonly seed: number,
  ) {
    this.graph = setGraphOf(code);
    this.rungs = [{ table: new SetTable(this.graph, sought), visits: 0, bySize: [], predicted: 0 }];
  }

  get empty(): SetTable {
    return this.rungs[0].table;
  }

  /** About the visits that this rung still takes. The one below it must be done. */
  visitsLeftFor(index: number): number {
    return this.rungs[index] ? 0 : this.visitsUpTo(index) - this.rungs[index - 1].visits;
  }

  /** About the visits of this rung and all below it, which must be done. Infinity if there is nothing more to find. */
  visitsUpTo(index: number): number {
    if (index === 0) return 0;
    const below = this.rungs[index - 1];
    return below.visits + (this.isCompleteNext(below) ? below.predicted : this.impulseVisits(below.table));
  }

  /** The table after this rung, whose lower ones must be done. Nothing if it is not permitted. */
  *rung(index: number, permit: Permit = ANY_SEARCH): Searching<SetTable | undefined> {
    if (!permit(`sets ${index}`, index in this.rungs)) return undefined;
    if (!this.rungs[index]) {
      const below = this.rungs[index - 1];
      const visits = this.visitsUpTo(index);
      this.rungs[index] = this.isCompleteNext(below)
        ? yield* this.nextSize(below)
        : { ...below, visits, table: yield* this.withImpulses(below.table, this.impulseVisits(below.table)) };
    }
    return this.rungs[index]?.table;
  }

  /** For this many trials on the sets of a size, or a few more, the most erasures that left each alone. */
  *alone(table: SetTable, size: number, { trials, mostErased }: Wanted, permit: Permit) {
    const key = `${size} ${table.foundOf(size)} ${mostErased}`;
    const jobCount = Math.ceil(trials / TRIALS_PER_JOB);
    let done = this.lasted.get(key) ?? [];
    if (!permit(`alone ${key} ${jobCount}`, done.length >= jobCount)) return undefined;
    if (done.length < jobCount) {
      const sets = table.setsOf(size);
      const jobs = range(jobCount).map((index): AloneJob => {
        const numbers = range(TRIALS_PER_JOB).map((i) => index * TRIALS_PER_JOB + i);
        const own = numbers.map((number) => ({ number, set: sets[evenlySpread(number, sets.length)] }));
        return { kind: 'alone', sought: this.sought, seed: this.seed, mostErased, trials: own };
      });
      done = done.concat(yield* perform(jobs.slice(done.length)));
      this.lasted.set(key, done);
    }
    return done.slice(0, jobCount).flat();
  }

  private isCompleteNext(rung: SetRung): boolean {
    const { exactUpTo, smallest = Infinity, tries } = rung.table;
    const share = smallest - exactUpTo > SIZES_KEPT ? COMPLETE_SHARE.far : COMPLETE_SHARE.near;
    const isDue = rung.predicted <= IMPULSES.least + share * tries * visitsPerTry(this.graph);
    return isDue || this.impulseVisits(rung.table) === Infinity;
  }

  /** Of the next round. Infinity if impulses have nothing more to find. */
  impulseVisits(table: SetTable): number {
    const { exactUpTo, smallest = Infinity, orbitCount, tries } = table;
    if (exactUpTo >= Math.min(this.graph.n, smallest + SIZES_KEPT) || orbitCount > MOST_ORBITS) return Infinity;
    const ofTry = visitsPerTry(this.graph);
    return Math.min(IMPULSES.most, Math.max(IMPULSES.least, ofTry, IMPULSES.shareOfSoFar * tries * ofTry));
  }

  *withImpulses(table: SetTable, visits: number): Searching<SetTable> {
    const count = Math.ceil(visits / visitsPerTry(this.graph));
    const each = Math.ceil(count / Math.ceil(visits / JOB.usual));
    const largest = Math.min(LARGEST_SET, (table.smallest ?? Infinity) + SIZES_KEPT);
    const jobs = range(Math.ceil(count / each)).map((i): ImpulseJob => {
      const tries = { first: table.tries + i * each, count: Math.min(each, count - i * each) };
      return { kind: 'impulse', sought: this.sought, seed: this.seed, largest, ...tries };
    });
    const found = (yield* perform(jobs)).flat();
    return table.with(found, { tries: table.tries + count });
  }

  private *nextSize(below: SetRung): Searching<SetRung> {
    const size = below.table.exactUpTo + 1;
    const allowed = JOB.usual + GROWTH.overrun * below.predicted;
    const parts = Math.max(1, Math.ceil(below.predicted / JOB.usual));
    const common = {
      sought: this.sought,
      size,
      parts,
      depth: this.depthFor(parts, size),
      mostVisits: Math.min(JOB.most, allowed),
    };
    const waiting = range(parts).map((part): CompleteJob => ({ kind: 'complete', ...common, part }));
    const results: CompleteResult[] = [];
    const visitsTaken = () => sumOf(results.map(({ visits }) => visits));
    const hasTooMany = () => sumOf(results.map(({ orbits }) => orbits.length)) > MOST_ORBITS;
    const isOnCourse = () => results.every(({ isComplete }) => isComplete) && !hasTooMany();
    while (waiting.length > 0 && isOnCourse() && visitsTaken() <= allowed)
      results.push(...(yield* perform(waiting.splice(0, JOBS_AT_ONCE))));

    const taken = visitsTaken();
    const visits = below.visits + taken;
    const found = results.flatMap(({ orbits }) => orbits).map((orbit) => ({ ...orbit, times: 0 }));
    if (waiting.length > 0 || !isOnCourse()) {
      const predicted = hasTooMany() ? Infinity : GROWTH.least * allowed;
      return { ...below, table: below.table.with(found, {}), visits, predicted };
    }
    // Odd and even sizes can differ much, so the growth is taken over two.
    const growth = Math.max(GROWTH.least, Math.sqrt(taken / (below.bySize.at(-2) ?? taken)));
    const predicted = size < this.graph.n ? growth * taken : Infinity;
    return { table: below.table.with(found, { exactUpTo: size }), visits, bySize: [...below.bySize, taken], predicted };
  }

  /** How many columns a branch must have for there to be enough of them to share. Every job walks the shorter ones. */
  private depthFor(parts: number, size: number): number {
    const { roots, checkCount, columnsOf } = this.graph;
    const branching = Math.max(2, columnsOf.items.length / checkCount / 2);
    const levels = Math.log((BRANCHES_PER_JOB * parts) / roots.length) / Math.log(branching);
    return Math.min(size, 1 + Math.max(0, Math.ceil(levels)));
  }
}

interface Wanted {
  trials: number;
  mostErased: number;
}

/** However few the trials are, they take items from all over a list. Steps of the golden ratio do that. */
const evenlySpread = (number: number, length: number): number =>
  Math.floor(((((number + 0.5) * (Math.sqrt(5) - 1)) / 2) % 1) * length);
