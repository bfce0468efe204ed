// The MAP curve from survivor trials and the counts of light words together. Each point climbs the ladder of searches
// for as long as it needs to, so its value follows from the tally, its ε and the precision alone.
import type { Estimate } from '../analysis/interval.js';
import { firstErased, unionTerm } from '../analysis/light-words.js';
import { isSettled } from '../analysis/resolved.js';
import { logGrains, survivorCurve, type SurvivorEstimate } from '../analysis/survivor.js';
import type { Code } from '../codes/code.js';
import { range } from '../gf2/bits.js';
import type { SurvivorTally } from '../trials/tally.js';
import type { SurvivorTask } from '../trials/task.js';
import type { Census, WeightCount } from './census.js';
import { ladderOf, RUNGS } from './ladder.js';
import type { Searching } from './search/jobs.js';

export interface CurveRequest {
  task: SurvivorTask;
  tally: SurvivorTally;
  eps: readonly number[];
  precision: number;
  minBler: number;
}

export interface JoinedCurve {
  /** For each ε. */
  points: SurvivorEstimate[];
  /** The largest search that a point used. */
  census?: Census;
}

/** With fewer trials than this, a run is only a first look, and should end at once. */
const LEAST_TRIALS = 1000;

/** A point is blind if the trials alone would take this many steps' time, some seconds, to shrink its allowance. */
const BLIND_STEPS = 1e8;

/** A blind point climbs a rung if the trials that this may spare would take this many times the rung's steps. */
const LEAST_SAVING = 1.5;

/** Any other point does so only once the trials have taken this many times as long, so a vain search costs little. */
const LEAST_PAID = 60;

/** A survivor trial takes about as long as this many steps of a search, for each position of the code. */
const STEPS_PER_POSITION = 0.3;

/** Words count as light up to twice the code's distance bound. That bound can be weak, so they do up to here too. */
const ALWAYS_LIGHT = 16;

/** A weight is taken from the search if that can miss this many times fewer words than the trials can. */
const LEAST_ADVANTAGE = 10;

/** Words whose share of a point is below this part of the precision are not worth isolating. */
const NEGLIGIBLE = 0.02;

/** With this many trials over the precision, isolation takes up a sixth of the interval that is allowed. */
const ISOLATION_TRIALS = { overPrecision: 16, most: 2 ** 13 };

const widthOf = ({ low, high }: Estimate): number => high - low;

/** The weights that a census knows better than the trials do. */
export function weightsFromSearch(code: Code, tally: SurvivorTally, census: Census): Map<number, WeightCount> {
  const logGrainOf = logGrains(code.n, tally);
  const isBetter = ({ weight, grain }: WeightCount) => Math.log(LEAST_ADVANTAGE * grain) < logGrainOf(weight);
  const counts = range(code.n + 1).flatMap((weight) => census.at(weight) ?? []);
  return new Map(counts.filter(isBetter).map((found) => [found.weight, found]));
}

/** Unless it `maySearch`, it uses only the searches that have been done, and asks for no job. */
export function* joinedCurve(request: CurveRequest, maySearch: boolean): Searching<JoinedCurve> {
  const { task, tally, eps, precision, minBler } = request;
  const { code } = task;
  const alone = survivorCurve(code, tally);
  const joins = new Map<Census, Join>();
  let heavy: typeof alone | undefined;
  let top = -1;
  let census: Census | undefined;

  function* pointAt(at: number): Searching<SurvivorEstimate> {
    let best = alone(at);
    const stepsPerTrial = STEPS_PER_POSITION * code.length;
    const stepsSoFar = tally.trials * stepsPerTrial;
    const isBlind = stepsSoFar * best.allowance > BLIND_STEPS * 2 * precision * best.bler;
    for (let rung = 0; rung < RUNGS.length && !isSettled(best, at, precision, minBler); rung++) {
      const spared = trialsToResolve(best, tally.trials, precision) * stepsPerTrial;
      const affordable = isBlind ? spared / LEAST_SAVING : stepsSoFar / LEAST_PAID;
      if (tally.trials < LEAST_TRIALS || affordable < RUNGS[rung].steps) break;
      // A search is no help where most of the width comes from heavy words that the trials have seen.
      heavy ??= survivorCurve(code, tally, (weight) => weight <= Math.max(ALWAYS_LIGHT, 2 * code.distanceBound));
      const heavyPart = heavy(at);
      if (widthOf(heavyPart) - heavyPart.allowance > widthOf(best) / 2) break;

      const found = yield* ladderOf(code, task.seed).rung(rung, maySearch);
      if (!found) break;
      if (rung > top) [top, census] = [rung, found];
      const join = joins.get(found) ?? new Join(request, found, maySearch);
      joins.set(found, join);
      const joined = yield* join.at(at);
      if (widthOf(joined) < widthOf(best)) best = joined;
      if (join.isHopeless) break;
    }
    return best;
  }

  const points: SurvivorEstimate[] = [];
  for (const at of eps) points.push(yield* pointAt(at));
  return { points, census };
}

/** About how many trials in all would resolve a point. Its allowance falls as 1 / N, and the rest as 1 / √N. */
export function trialsToResolve(point: SurvivorEstimate, trials: number, precision: number): number {
  const allowed = 2 * precision * point.bler;
  const sampled = widthOf(point) - point.allowance;
  return trials * ((sampled / allowed) ** 2 + point.allowance / allowed) || Infinity;
}

/** The trials and one census. Each failure is counted once, under the weight of the first codeword that is erased. */
class Join {
  private readonly light: WeightCount[];
  private readonly rest: (eps: number) => SurvivorEstimate;

  constructor(
    private readonly request: CurveRequest,
    private readonly census: Census,
    private readonly maySearch: boolean,
  ) {
    const { task, tally } = request;
    const known = weightsFromSearch(task.code, tally, census);
    this.light = [...known.values()].filter(({ high }) => high > 0);
    this.rest = survivorCurve(task.code, tally, (weight) => known.has(weight));
  }

  /** Whether thinning has lost every word and knows less than the trials do, as it does in a code without structure. */
  get isHopeless(): boolean {
    const { census, light } = this;
    return census.searchedUpTo > census.exactUpTo && light.length === 0 && !census.lightest;
  }

  *at(eps: number): Searching<SurvivorEstimate> {
    const { task, precision } = this.request;
    const rest = this.rest(eps);
    const termOf = ({ count, weight }: WeightCount) => unionTerm(count, weight, eps);
    const atMost = this.light.reduce((sum, words) => sum + termOf(words), rest.bler);
    const trials = Math.min(ISOLATION_TRIALS.most, Math.ceil(ISOLATION_TRIALS.overPrecision / precision));

    const parts: Estimate[] = [rest];
    for (const words of this.light) {
      const matters = termOf(words) > NEGLIGIBLE * precision * Math.min(1, atMost);
      const lasted = matters
        ? yield* ladderOf(task.code, task.seed).isolated(words, trials, this.maySearch)
        : undefined;
      parts.push(firstErased(task.code.n, words, eps, lasted));
    }
    // Adding the ends is on the safe side, whether or not the parts are independent.
    const total = (key: keyof Estimate) =>
      Math.min(
        1,
        parts.reduce((sum, part) => sum + part[key], 0),
      );
    return { bler: total('bler'), low: total('low'), high: total('high'), allowance: rest.allowance };
  }
}
