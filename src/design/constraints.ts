// The second half of a design: the dynamic frozen bits for one information set. Some sums do better than random ones.
import { type Code, informationSet, makeCode } from '../codes/code.js';
import { densityEvolution } from '../codes/density.js';
import { range } from '../gf2/bits.js';
import { sumOf } from '../sum.js';
import { race, type Scorer } from './scorer.js';
import type { Choice } from './sets.js';

export interface Scored {
  code: Code;
  bler: number;
}

/** A frozen bit that is erased more often than this hardly ever gives an equation, and stays static. */
const MOST_ERASED = 0.97;

/** Shares of the budget's trials, for one of each of these. */
const SHARES = { draw: 6e-5, retuning: 7e-4, change: 4e-4, finalist: 2e-3, drop: 2e-3 };

/** Most changes are of one term, which loses least of what has been tuned. */
const CHANCES = { newSum: 0.15, noSum: 0.05 };

/** Keeps the bits that are never erased from being the only ones to be retuned. */
const LEAST_ERASED = 0.05;

/** How many codes are drawn at first, and how many of each kind a round of changes has. */
const DRAWS = 27;
const RETUNINGS_A_ROUND = 4;
const CHANGES_A_ROUND = 6;
const FINALISTS = 3;

/** The more constraints are retuned together, the lighter the words that can be listed. */
const MOST_RETUNED = 6;

/** A retuning that promises less than this share of the BLER is not measured. */
const NEGLIGIBLE_GAIN = 0.002;

/** Constraints are dropped for as long as all that costs at most this share of the BLER. */
const DROPPING_TOLERANCE = 0.01;

function withRows(code: Code, rows: Iterable<[number, readonly number[]]>): Code {
  return makeCode({ ...code, frozen: new Map([...code.frozen, ...rows]), distanceBound: 1 });
}

export class Constraints {
  private readonly plain: Code;
  private readonly information: number[];
  /** For each bit of u, how often it is erased in the patterns that count. */
  private readonly erased: Float64Array;
  /** The frozen bits that are worth a constraint. */
  private readonly useful: number[];

  constructor(
    private readonly scorer: Scorer,
    { frame, set }: Pick<Choice, 'frame' | 'set'>,
  ) {
    const frozen = new Map(frame.code.frozen);
    for (const i of frame.bits.filter((_, b) => set[b] === 1)) frozen.delete(i);
    this.plain = makeCode({ ...frame.code, frozen, distanceBound: 1 });
    this.information = informationSet(this.plain);
    this.erased = densityEvolution(this.plain, scorer.eps);
    this.useful = frame.bits.filter((i) => frozen.has(i) && i > this.information[0] && this.erased[i] < MOST_ERASED);
  }

  /** A code with a random sum at every useful bit. */
  drawn(): Code {
    return withRows(
      this.plain,
      this.useful.map((i) => [i, this.randomRow(i)]),
    );
  }

  async bestDraw(): Promise<Scored> {
    const { scorer } = this;
    // A long code's draws differ less, and each takes longer to set up.
    const draws = Math.min(DRAWS, Math.ceil((DRAWS * 128) / this.plain.length));
    const measure = (codes: readonly Code[], trials: number) => scorer.measure(codes, scorer.fresh(trials));
    const { best, bler } = await race(
      range(draws).map(() => this.drawn()),
      scorer.budget.portion((SHARES.draw * DRAWS) / draws),
      measure,
    );
    return { code: best, bler };
  }

  /**
   * Changes a few constraints at a time, until the budget is used up to `until`. Unless it `mayAdd`, static bits stay
   * so.
   */
  async improve(start: Scored, until: number, mayAdd: boolean, onBetter: (found: Scored) => void): Promise<Scored> {
    const { scorer } = this;
    const { budget } = scorer;
    const bits = this.useful.filter((i) => mayAdd || start.code.frozen.get(i)?.length);
    let current = start;
    while (budget.used < until && bits.length > 0) {
      const { code } = current;
      const lists = range(RETUNINGS_A_ROUND).map(() => this.someOf(bits));
      const retuned = await scorer.retune(code, lists, budget.portion(SHARES.retuning));
      const changes = [
        ...retuned.filter(({ gain }) => gain > NEGLIGIBLE_GAIN * current.bler).map(({ rows }) => rows),
        ...range(CHANGES_A_ROUND).map(() => [this.changedRow(code, bits)]),
      ];
      const count = budget.portion(SHARES.change);
      const [own, ...blers] = await scorer.measure(
        [code, ...changes.map((rows) => withRows(code, rows))],
        scorer.fresh(count),
      );
      const order = range(changes.length).sort((a, b) => blers[a] - blers[b]);
      const better = order.filter((i) => blers[i] < own).slice(0, FINALISTS);
      if (better.length === 0) continue;

      // The best were partly lucky, so they are measured again.
      const finalists = [code, ...better.map((i) => withRows(code, changes[i]))];
      const again = await scorer.measure(finalists, scorer.fresh(budget.portion(SHARES.finalist)));
      const best = again.indexOf(Math.min(...again));
      current = { code: finalists[best], bler: again[best] };
      if (best > 0) onBetter(current);
    }
    return current;
  }

  /** Makes as many constraints static as can be, the least useful first, until the budget is used up to `until`. */
  async thin(start: Scored, until: number, onThinner: (found: Scored) => void): Promise<Scored> {
    const { scorer } = this;
    const trials = scorer.fresh(scorer.budget.portion(SHARES.drop));
    const [whole] = await scorer.measure([start.code], trials);
    const dynamic = [...start.code.frozen].filter(([, sources]) => sources.length > 0).map(([i]) => i);
    let untried = dynamic.sort((a, b) => this.erased[b] - this.erased[a]);
    let current = { code: start.code, bler: whole };
    for (let size = Math.ceil(untried.length / 4); untried.length > 0 && scorer.budget.used < until;) {
      const sizes = [size, Math.ceil(size / 3)];
      const codes = sizes.map((count) =>
        withRows(
          current.code,
          untried.slice(0, count).map((i) => [i, []]),
        ),
      );
      const blers = await scorer.measure(size > 1 ? codes : codes.slice(1), trials);
      const passed = blers.findIndex((bler) => bler <= (1 + DROPPING_TOLERANCE) * whole);
      if (passed >= 0) {
        current = { code: codes[passed], bler: blers[passed] };
        onThinner(current);
      }
      // A constraint that cannot go even alone is kept.
      untried = untried.slice(passed >= 0 ? sizes[passed] : Number(sizes[1] === 1));
      size = passed === 0 ? 2 * size : Math.ceil(sizes[1] / (passed < 0 ? 2 : 1));
    }
    return current;
  }

  private randomRow(bit: number): number[] {
    return this.information.filter((i) => i < bit && this.scorer.random() < 0.5);
  }

  /** One of the items, each as likely as its weight. */
  private pick(items: readonly number[], weightOf: (item: number) => number): number {
    const weights = items.map(weightOf);
    let rest = this.scorer.random() * sumOf(weights);
    for (const [i, weight] of weights.entries()) {
      rest -= weight;
      if (rest < 0) return items[i];
    }
    return items[items.length - 1];
  }

  /** A few of these frozen bits. Those that are hardly ever erased rule out the most light words. */
  private someOf(bits: readonly number[]): number[] {
    const picks = range(1 + this.scorer.below(MOST_RETUNED)).map(() =>
      this.pick(bits, (i) => 1 / (LEAST_ERASED + this.erased[i])),
    );
    return [...new Set(picks)];
  }

  /** One of these frozen bits with another sum: a new one, none, or mostly the same with one term more or less. */
  private changedRow(code: Code, bits: readonly number[]): [number, readonly number[]] {
    const bit = this.pick(bits, (i) => 1 - this.erased[i]);
    const kind = this.scorer.random();
    if (kind < CHANCES.newSum) return [bit, this.randomRow(bit)];
    if (kind < CHANCES.newSum + CHANCES.noSum) return [bit, []];
    // A term counts most if its bit is often erased, and few equations lie between to remove that variable.
    const earlier = this.information.filter((i) => i < bit);
    const equationsAfter = (i: number) =>
      this.useful.reduce((sum, j) => (j > i && j < bit ? sum + 1 - this.erased[j] : sum), 0);
    const term = this.pick(earlier, (i) => Math.sqrt(Math.sqrt(this.erased[i])) / (4 + equationsAfter(i)));
    const old = code.frozen.get(bit) ?? [];
    return [bit, earlier.filter((i) => old.includes(i) !== (i === term))];
  }
}
