// The search behind `design`, from the first guess to the code with its needless constraints dropped.
import type { Code } from '../codes/code.js';
import { InputError } from '../errors.js';
import { Constraints, type Scored } from './constraints.js';
import { namedRivals } from './families.js';
import { type Scorer, race } from './scorer.js';
import { bestStart, type Choice, choiceOf, framesFor, improveSet } from './sets.js';

export type Stage = 'information set' | 'constraints' | 'dropping constraints';

/** How much of the budget is used up when each stage ends. The rest is for the final measurement. */
const ENDS = { set: 0.27, constraints: 0.62, dropping: 0.74, rest: 0.9 };

/** Shares of the budget's trials: for a first look at each named code, and for the user's own. */
const SHARES = { rival: 2e-4, own: 5e-3 };

/**
 * Candidates can be compared if the budget holds this many errors of the first guess, or the `least` if that has a
 * BLER of `common` at least.
 */
const ERRORS = { ample: 2e4, least: 100, common: 1e-4 };

/** The first guess of BLER is rough, so an ε is suggested only with this much to spare. */
const SUGGESTION_MARGIN = 4;

export interface Search {
  n: number;
  k: number;
  from?: Code;
  scorerAt(eps: number): Scorer;
  /** Told of the best of the named codes, if there is one of this size, and then of each better code. */
  onRival(rival: Code): void;
  onBest(found: { bler: number; code(): Code }, stage: Stage): void;
}

function startAt(scorer: Scorer, { n, k, from }: Search): Promise<Choice> {
  const own = from && choiceOf(from);
  return bestStart(scorer, own ? [own.frame] : framesFor(n), k, own?.set);
}

/** Refuses an ε at which the budget would hold too few errors, and names one that would do. */
async function requireErrors(scorer: Scorer, bler: number, search: Search): Promise<void> {
  const trials = scorer.budget.expectedTrials;
  const needed = Math.max(ERRORS.least / trials, Math.min(ERRORS.ample / trials, ERRORS.common));
  if (bler >= Math.min(needed, 1 / SUGGESTION_MARGIN)) return;
  let low = Math.floor(100 * scorer.eps);
  let high = 99;
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    const start = await startAt(search.scorerAt(middle / 100), search);
    if (start.bler >= Math.min(SUGGESTION_MARGIN * needed, 0.5)) high = middle;
    else low = middle;
  }
  const fault = `at eps ${scorer.eps} errors are too rare to compare codes within this budget`;
  throw new InputError(`${fault}: try eps ${high / 100}, and check the result at ${scorer.eps} with curve`);
}

export async function searchCode(scorer: Scorer, search: Search): Promise<Code> {
  const { n, k, from, onBest } = search;
  const start = await startAt(scorer, search);
  await requireErrors(scorer, start.bler, search);
  // Most such codes are never asked for, so none is built before it is.
  const onSet = (choice: Choice) =>
    onBest(
      { bler: choice.bler, code: () => new Constraints(search.scorerAt(scorer.eps), choice).drawn() },
      'information set',
    );
  onSet(start);

  const rivals = namedRivals(n, k, scorer.eps);
  if (rivals.length > 0) {
    const measure = (codes: readonly Code[], trials: number) => scorer.measure(codes, scorer.fresh(trials), false);
    search.onRival(
      (await race(await withoutHopeless(scorer, rivals), scorer.budget.portion(SHARES.rival), measure)).best,
    );
  }

  let constraints = new Constraints(scorer, await improveSet(scorer, start, ENDS.set, onSet));
  const told = (stage: Stage) => (found: Scored) => onBest({ bler: found.bler, code: () => found.code }, stage);
  let best = await constraints.bestDraw();
  if (from) {
    // The user's constraints may have been tuned already, and would then beat any that are merely drawn.
    const [own, drawn] = await scorer.measure([from, best.code], scorer.fresh(scorer.budget.portion(SHARES.own)));
    if (own <= drawn) {
      constraints = new Constraints(scorer, choiceOf(from));
      best = { code: from, bler: own };
    }
  }
  told('constraints')(best);
  best = await constraints.improve(best, ENDS.constraints, true, told('constraints'));
  best = await constraints.thin(best, ENDS.dropping, told('dropping constraints'));
  // What the dropped ones did can partly be made up for by the rest.
  return (await constraints.improve(best, ENDS.rest, false, told('constraints'))).code;
}

/** In a glance at this many patterns, a BLER that is higher by the margin is four standard errors worse. */
const GLANCE = { trials: 128, margin: 0.25 };

/** Codes that nearly always overflow are also the slowest to decode, so they go after a first glance. */
async function withoutHopeless(scorer: Scorer, codes: readonly Code[]): Promise<Code[]> {
  const blers = await scorer.measure(codes, scorer.fresh(GLANCE.trials), false);
  return codes.filter((_, i) => blers[i] <= Math.min(...blers) + GLANCE.margin);
}
