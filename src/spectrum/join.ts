// The MAP curve from survivor trials and the counts of light words together. Each point climbs the ladder of searches
// for as long as it needs to, so its value follows from the tally, its ε and the precision alone.
import type { Channel } from '../analysis/channel.js';
import type { Estimate } from '../analysis/interval.js';
import { chanceOfFirst, type LightPart, unionTerm, UNMEASURED, withLightWords } from '../analysis/light-words.js';
import { isSettled } from '../analysis/resolved.js';
import type { RevealedTally } from '../analysis/survivor-table.js';
import { leastWidth, logGrains, survivorCurve, type SurvivorEstimate } from '../analysis/survivor.js';
import { type Code, hasPolarForm } from '../codes/code.js';
import { range } from '../gf2/bits.js';
import type { StoppingTask } from '../trials/kinds/stopping.js';
import type { SurvivorTask } from '../trials/kinds/survivor.js';
import { ladderOf } from './ladder.js';
import { MOST_EXACT_STEPS } from './rungs.js';
import type { Searching } from './search/jobs.js';
import { endsInCrc } from './search/tail.js';
import type { WeightTable, WeightCount } from './weight-table.js';

export type RevealTask = SurvivorTask | StoppingTask;

export interface CurveRequest {
  task: RevealTask;
  tally: RevealedTally;
  channels: readonly Channel[];
  precision: number;
  minBler: number;
}

export interface JoinedCurve {
  /** For each channel. */
  points: SurvivorEstimate[];
  /** The largest search that a point used. */
  weightTable?: WeightTable;
}

/** With fewer trials than this, a run is only a first look, and should end at once. */
const LEAST_TRIALS = 1000;

/** A point is blind if the trials alone would take this many steps' time, some seconds, to shrink its allowance. */
const BLIND_STEPS = 5e7;

/**
 * For any other point the trials to come are only a rough guess. So a rung waits until those so far have taken this many
 * times its steps. A CRC leaves few light words, which trials count slowly. Other codes mostly have many, and there a
 * search is often in vain.
 */
const LEAST_PAID = { underCrc: 1, otherwise: 30 };

/** A survivor trial takes about as long as this many steps of a search, for each position of the code. */
const STEPS_PER_POSITION = 0.15;

/** Words count as light up to twice the code's distance bound. That bound can be weak, so they do up to here too. */
const ALWAYS_LIGHT = 16;

/** A CRC can remove all words below twice the weight of the lightest row, so they count as light up to this many times. */
const LIGHT_UNDER_CRC = 3;

/** A weight is taken from the search if that can miss this many times fewer words than the trials can. */
const LEAST_ADVANTAGE = 10;

/** Words that one trial in fewer than this many meets are found by a few seconds of trials, and need no search. */
const SELDOM = 2 ** 20;

/** Words whose share of a point is below this part of the precision are not worth isolating. */
const NEGLIGIBLE = 0.02;

/** With this many trials over the precision, isolation takes up a sixth of the interval that is allowed. */
const ISOLATION_TRIALS = { overPrecision: 16, most: 2 ** 13 };

const widthOf = ({ low, high }: Estimate): number => high - low;

const narrower = (a: SurvivorEstimate, b: SurvivorEstimate): SurvivorEstimate => (widthOf(b) < widthOf(a) ? b : a);

/** The weights that a weight table knows better than the trials do. */
export function weightsFromSearch(
  code: Code,
  tally: RevealedTally,
  weightTable: WeightTable,
): Map<number, WeightCount> {
  const logGrainOf = logGrains(code.n, tally);
  const isUnderCrc = endsInCrc(code);
  function isBetter(found: WeightCount): boolean {
    const logGrain = logGrainOf(found.weight);
    if (Math.log(LEAST_ADVANTAGE * found.grain) < logGrain) return true;
    // Under a CRC most paths stand for far fewer words than the grain, so the intervals are the fairer test.
    return isUnderCrc && found.high - found.low < leastWidth(found.count, Math.exp(logGrain));
  }
  const counts = range(code.n + 1).flatMap((weight) => weightTable.at(weight) ?? []);
  return new Map(counts.filter(isBetter).map((found) => [found.weight, found]));
}

/** Unless it `maySearch`, it uses only the searches that have been done, and asks for no job. */
export function* joinedCurve(request: CurveRequest, maySearch: boolean): Searching<JoinedCurve> {
  const { task, tally, channels, precision, minBler } = request;
  const { code } = task;
  // The search needs a polar form, and neither it nor the distance bound says anything of stopping sets.
  if (task.kind === 'stopping' || !hasPolarForm(code))
    return { points: channels.map(survivorCurve({ n: code.n, distanceBound: 1 }, tally)) };
  const alone = survivorCurve(code, tally);
  const ladder = ladderOf(code, task.seed);
  const { hasCrc, leastRowWeight } = ladder.wordSearch;
  const mostLight = Math.max(ALWAYS_LIGHT, hasCrc ? LIGHT_UNDER_CRC * leastRowWeight : 2 * code.distanceBound);
  const leastPaid = hasCrc ? LEAST_PAID.underCrc : LEAST_PAID.otherwise;
  const joins = new Map<WeightTable, Join>();
  let heavy: typeof alone | undefined;
  let top = -1;
  let weightTable: WeightTable | undefined;

  /** Whether the search of this rung is likely to be quicker than the trials that a point still needs. */
  function isWorthClimbing(rung: number, point: SurvivorEstimate, unjoined: SurvivorEstimate, at: Channel): boolean {
    if (tally.trials < LEAST_TRIALS || isSettled(point, at, precision, minBler)) return false;
    const stepsPerTrial = STEPS_PER_POSITION * code.length;
    const paid = tally.trials * stepsPerTrial;
    const spared = trialsToResolve(point, tally.trials, precision) * stepsPerTrial - paid;
    // Under a CRC the first rungs lift the blindness, and the larger ones can wait. Elsewhere a blind point climbs on.
    const { allowance, bler } = hasCrc ? point : unjoined;
    const isBlind = paid * allowance > BLIND_STEPS * 2 * precision * bler;
    const affordable = Math.min(spared, isBlind ? Infinity : paid / leastPaid);
    if (ladder.stepsOf(rung) > affordable) return false;
    // A search is no help where most of the width comes from heavy words that the trials have seen.
    heavy ??= survivorCurve(code, tally, (weight) => weight <= mostLight);
    const heavyPart = heavy(at);
    return widthOf(heavyPart) - heavyPart.allowance <= widthOf(point) / 2;
  }

  function* pointAt(at: Channel): Searching<SurvivorEstimate> {
    const unjoined = alone(at);
    let best = unjoined;
    // Isolating words takes long, so it waits until a weight table may settle the point, or no better one is to come.
    let hope = best;
    let waiting: Join | undefined;
    for (let rung = 0; rung < ladder.rungs.length && isWorthClimbing(rung, hope, unjoined, at); rung++) {
      const found = yield* ladder.rung(rung, maySearch);
      if (!found) break;
      if (rung > top) [top, weightTable] = [rung, found];
      const join = joins.get(found) ?? new Join(request, found, maySearch);
      joins.set(found, join);
      const unisolated = join.ifAlwaysFirst(at);
      if (widthOf(unisolated) < widthOf(hope)) [hope, waiting] = [unisolated, join];
      if (waiting && isSettled(hope, at, precision, minBler)) {
        best = narrower(best, yield* waiting.at(at));
        [hope, waiting] = [best, undefined];
      }
      if (join.isHopeless) break;
    }
    return waiting ? narrower(best, yield* waiting.at(at)) : best;
  }

  const points: SurvivorEstimate[] = [];
  for (const at of channels) points.push(yield* pointAt(at));
  return { points, weightTable };
}

/** About how many trials in all would resolve a point. Its allowance falls as 1 / N, and the rest as 1 / √N. */
export function trialsToResolve(point: SurvivorEstimate, trials: number, precision: number): number {
  const allowed = 2 * precision * point.bler;
  const sampled = widthOf(point) - point.allowance;
  return trials * ((sampled / allowed) ** 2 + point.allowance / allowed) || Infinity;
}

/** The trials and one weight table. Each failure is counted once, under the weight of the first codeword that is erased. */
class Join {
  private readonly light: WeightCount[];
  private readonly rest: (channel: Channel) => SurvivorEstimate;

  constructor(
    private readonly request: CurveRequest,
    private readonly weightTable: WeightTable,
    private readonly maySearch: boolean,
  ) {
    const { task, tally } = request;
    const known = weightsFromSearch(task.code, tally, weightTable);
    this.light = [...known.values()].filter(({ high }) => high > 0);
    this.rest = survivorCurve(task.code, tally, (weight) => known.has(weight));
  }

  /**
   * Whether thinning has lost every word, and no exact search can get to the weights that trials seldom meet. That is
   * so in a code without structure.
   */
  get isHopeless(): boolean {
    const { weightTable, light } = this;
    const { task, tally } = this.request;
    if (weightTable.searchedUpTo === weightTable.exactUpTo || light.length > 0 || weightTable.lightest) return false;
    const logGrainOf = logGrains(task.code.n, tally);
    const isSeldomMet = (weight: number) => logGrainOf(weight) > Math.log(SELDOM / tally.trials);
    let weight = weightTable.exactUpTo + 1;
    while (weight < weightTable.searchedUpTo && !isSeldomMet(weight)) weight++;
    return weightTable.stepsUpTo(weight) > MOST_EXACT_STEPS;
  }

  /** What `at` would give if no light word were ever beaten by another. It tells how much `at` can gain. */
  ifAlwaysFirst(channel: Channel): SurvivorEstimate {
    const parts = this.light.map((words) => ({ words, first: { chance: 1, low: 1, high: 1 } }));
    return withLightWords(this.rest(channel), parts, channel);
  }

  *at(channel: Channel): Searching<SurvivorEstimate> {
    const { task, precision } = this.request;
    const ladder = ladderOf(task.code, task.seed);
    const atMost = this.ifAlwaysFirst(channel).bler;
    const mostTrials = Math.min(ISOLATION_TRIALS.most, ISOLATION_TRIALS.overPrecision / precision);
    const parts: LightPart[] = [];
    for (const words of this.light) {
      const share = Math.min(1, unionTerm(words.count, words.weight, channel) / atMost);
      // A part's error falls as its share over its trials, so a small part needs fewer.
      const trials = mostTrials * Math.sqrt(share);
      const lasted = share > NEGLIGIBLE * precision ? yield* ladder.isolated(words, trials, this.maySearch) : undefined;
      parts.push({ words, first: lasted ? chanceOfFirst(words.weight, channel, lasted) : UNMEASURED });
    }
    return withLightWords(this.rest(channel), parts, channel);
  }
}
