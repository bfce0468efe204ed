// Finds every stopping set, or every codeword, of one size, by branch and bound.
//
// A check is **open** if it keeps the columns chosen so far from being what is sought: it has just one of them, or for a
// codeword an odd number. One of its other columns must then join. The search tries each in turn, and bars those that it has
// tried. It gives up where the columns that may still join cannot close all the open checks.
import { lengthOf } from '../../peeling/graph.js';
import { type Orbit, orbitOf, type SetGraph, type Sought } from './graph.js';

export interface CompleteJob {
  kind: 'complete';
  sought: Sought;
  size: number;
  /** The job takes every `parts`-th branch of those that have this many columns, from branch `part` on. */
  depth: number;
  part: number;
  parts: number;
  mostVisits: number;
}

export interface CompleteResult {
  orbits: Orbit[];
  visits: number;
  /** False if it ran out of visits or of room. The sets that it did find are sets all the same. */
  isComplete: boolean;
}

/** Trials count more sets than this well enough, and a list of them would take too much room. */
export const MOST_ORBITS = 20_000;

/** Punctured columns cost nothing, so a branch may have thousands. That would overflow the stack. */
const MOST_CHOSEN = 512;

/** What a branch costs besides its checks, and what it costs to note a set for each of its positions. */
const VISITS = { branch: 4, notedPosition: 100 };

export function searchCompletely(graph: SetGraph, job: CompleteJob): CompleteResult {
  const search = new Search(graph, job);
  // Barring the heavy columns first makes the rest quick.
  for (const root of graph.roots.toReversed()) {
    search.bar(root);
    search.grow(root);
    for (let copy = 1; copy < graph.period; copy++) search.bar(root + copy);
  }
  return { orbits: [...search.found.values()], visits: search.visits, isComplete: !search.hasGivenUp };
}

class Search {
  readonly found = new Map<string, Orbit>();
  visits = 0;
  hasGivenUp = false;
  private branches = 0;
  private readonly chosen = new Int32Array(MOST_CHOSEN);
  private depth = 0;
  /** How many more sent columns must join. */
  private room: number;
  private openChecks = 0;
  /** A check is open if its members, masked with this, are 1. */
  private readonly mask: number;
  /** For each check, how many of its columns are chosen, and how many are neither chosen nor barred. */
  private readonly members: Int32Array;
  private readonly choices: Int32Array;
  /** A chosen column is barred too. */
  private readonly isBarred: Uint8Array;
  /** A column's **gain** is its number of open checks. The sent columns that are not barred are counted by it. */
  private readonly gains: Int32Array;
  private readonly withGain: Int32Array;
  private gainOfPunctured = 0;
  /** The columns that the branches under way have barred. */
  private readonly tried: number[] = [];

  constructor(
    private readonly graph: SetGraph,
    private readonly job: CompleteJob,
  ) {
    this.room = job.size;
    this.mask = job.sought === 'codewords' ? 1 : -1;
    this.members = new Int32Array(graph.checkCount);
    this.choices = this.members.map((_, check) => lengthOf(graph.columnsOf, check));
    this.isBarred = new Uint8Array(graph.columns);
    this.gains = new Int32Array(graph.columns);
    this.withGain = new Int32Array(lengthOf(graph.checksOf, graph.roots[graph.roots.length - 1]) + 1);
  }

  /** With -1 it lifts the bar. */
  bar(column: number, change = 1): void {
    const { start, items } = this.graph.checksOf;
    this.isBarred[column] += change;
    if (column < this.graph.n) this.withGain[this.gains[column]] -= change;
    else this.gainOfPunctured -= change * this.gains[column];
    for (let at = start[column]; at < start[column + 1]; at++) this.choices[items[at]] -= change;
    this.visits += start[column + 1] - start[column];
  }

  /** Follows the branch in which this barred column joins. */
  grow(column: number): void {
    const { job } = this;
    const cost = Number(column < this.graph.n);
    this.visits += VISITS.branch;
    this.hasGivenUp ||= this.visits > job.mostVisits || this.depth === MOST_CHOSEN || this.found.size > MOST_ORBITS;
    if (this.hasGivenUp || cost > this.room || !this.mayClose(column, this.room - cost)) return;
    if (this.depth + 1 === job.depth) {
      this.branches++;
      if (this.branches % job.parts !== job.part) return;
    }
    this.chosen[this.depth] = column;
    this.depth++;
    this.room -= cost;
    this.join(column, 1);
    if (this.openChecks > 0) this.closeOne();
    else if (this.room > 0) this.extend();
    else this.note();
    this.join(column, -1);
    this.room += cost;
    this.depth--;
  }

  /** A first test, which spares most branches the work of joining. */
  private mayClose(column: number, room: number): boolean {
    const { n, columns, checksOf } = this.graph;
    if (columns > n) return true;
    let open = this.openChecks - this.gains[column];
    for (let at = checksOf.start[column]; at < checksOf.start[column + 1]; at++)
      open += Number((this.members[checksOf.items[at]] & this.mask) === 0);
    return open <= room * (this.withGain.length - 1);
  }

  /** With -1 the column leaves again. */
  private join(column: number, change: number): void {
    const { members, mask } = this;
    const { start, items } = this.graph.checksOf;
    for (let at = start[column]; at < start[column + 1]; at++) {
      const check = items[at];
      const wasOpen = (members[check] & mask) === 1;
      members[check] += change;
      if (wasOpen !== ((members[check] & mask) === 1)) this.open(check, wasOpen ? -1 : 1);
    }
  }

  /** With -1 the check closes. */
  private open(check: number, change: number): void {
    const { gains, withGain, isBarred } = this;
    const { n } = this.graph;
    const { start, items } = this.graph.columnsOf;
    this.openChecks += change;
    for (let at = start[check]; at < start[check + 1]; at++) {
      const column = items[at];
      const gain = gains[column];
      gains[column] = gain + change;
      if (isBarred[column]) continue;
      if (column >= n) {
        this.gainOfPunctured += change;
        continue;
      }
      withGain[gain]--;
      withGain[gain + change]++;
    }
    this.visits += start[check + 1] - start[check];
  }

  /** Whether the columns with the most gain could close all the open checks. */
  private canCloseAll(): boolean {
    let open = this.openChecks - this.gainOfPunctured;
    let { room } = this;
    for (let gain = Math.min(this.withGain.length - 1, this.openChecks); gain > 0 && room > 0; gain--) {
      const used = Math.min(room, this.withGain[gain]);
      open -= used * gain;
      room -= used;
    }
    return open <= 0;
  }

  /** Branches on the open check with the fewest choices. */
  private closeOne(): void {
    if (!this.canCloseAll()) return;
    const { members, choices, mask } = this;
    const { checksOf, columnsOf } = this.graph;
    let best = -1;
    for (let i = 0; i < this.depth; i++) {
      const column = this.chosen[i];
      for (let at = checksOf.start[column]; at < checksOf.start[column + 1]; at++) {
        const check = checksOf.items[at];
        if ((members[check] & mask) === 1 && (best < 0 || choices[check] < choices[best])) best = check;
      }
      this.visits += checksOf.start[column + 1] - checksOf.start[column];
    }
    const triedBefore = this.tried.length;
    for (let at = columnsOf.start[best]; at < columnsOf.start[best + 1]; at++) this.attempt(columnsOf.items[at]);
    this.liftBars(triedBefore);
  }

  /** The chosen columns are a smaller set. A larger one that holds them may go on with any position. */
  private extend(): void {
    const triedBefore = this.tried.length;
    for (let position = 0; position < this.graph.n && !this.hasGivenUp; position++) this.attempt(position);
    this.liftBars(triedBefore);
  }

  private attempt(column: number): void {
    if (this.isBarred[column]) return;
    this.bar(column);
    this.tried.push(column);
    this.grow(column);
  }

  private liftBars(kept: number): void {
    while (this.tried.length > kept) this.bar(this.tried.pop() as number, -1);
  }

  private note(): void {
    const { n, period } = this.graph;
    const positions = [...this.chosen.subarray(0, this.depth)].filter((column) => column < n);
    const orbit = orbitOf(positions, period);
    this.found.set(orbit.key, orbit);
    this.visits += VISITS.notedPosition * positions.length;
  }
}
