// Joins the search for light words in the SC tree to a MAP curve.
import type { CurveChannel } from '../analysis/channel.js';
import { seemsZero } from '../analysis/gate.js';
import type { Interval } from '../analysis/interval.js';
import { allProofs, floorOfWords, proofBySize, withFloor } from '../analysis/proofs.js';
import { leastWidth, logGrains, survivorCurve, type SurvivorEstimate } from '../analysis/survivor.js';
import type { Code } from '../codes/code.js';
import { range } from '../gf2/bits.js';
import type { RevealedTally } from '../trials/kinds/reveals.js';
import {
  type CurveRequest,
  isPointSettled,
  Join,
  type JoinedPoint,
  LEAST_TRIALS_TO_SEARCH,
  narrower,
  trialsToResolve,
  widthOf,
} from './joining.js';
import type { Ladder } from './ladder.js';
import { MOST_EXACT_STEPS } from './rungs.js';
import type { Permit, Searching } from './search/jobs.js';
import { endsInCrc } from './search/suffix.js';
import type { WeightCount, WeightTable } from './weight-table.js';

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

/** From the lightest words that were found, and the weights below them that have none. */
function proofFrom(code: Code, { lightest, exactUpTo }: WeightTable, channel: CurveChannel): Interval {
  const distance = Math.min(exactUpTo + 1, lightest?.weight ?? Infinity);
  const proof = proofBySize(code, distance, channel);
  if (!lightest) return proof;
  const count = lightest.grain === 0 ? lightest.count : 1;
  return withFloor(proof, floorOfWords(lightest.weight, count, distance, channel));
}

export class WordJoiner {
  /** Of the highest rung that a point has used. */
  table?: WeightTable;
  private top = -1;
  private readonly code: Code;
  private readonly ladder: Ladder;
  private readonly joins = new Map<WeightTable, Join<WeightCount>>();
  private heavy?: (channel: CurveChannel) => SurvivorEstimate;

  constructor(
    private readonly request: CurveRequest,
    private readonly permit: Permit,
  ) {
    this.code = request.task.code;
    this.ladder = request.searches.inTree(this.code, request.task.seed);
  }

  *improve(unjoined: JoinedPoint, at: CurveChannel): Searching<JoinedPoint> {
    const { ladder, request } = this;
    let best = unjoined;
    // Isolating words takes long, so it waits until a weight table may settle the point, or no better one is to come.
    let hope = best;
    let waiting: Join<WeightCount> | undefined;
    for (let rung = 0; rung < ladder.rungs.length && this.isWorthClimbing(rung, hope, unjoined, at); rung++) {
      const table = yield* ladder.rung(rung, this.permit);
      if (!table) break;
      if (rung > this.top) [this.top, this.table] = [rung, table];
      const proof = allProofs(best.proof, proofFrom(this.code, table, at));
      [best, hope] = [best, hope].map((point) => ({ ...point, proof }));
      const join = this.joinWith(table);
      const unisolated = narrower(hope, join.ifAlwaysFirst(at));
      if (unisolated !== hope) [hope, waiting] = [unisolated, join];
      if (waiting && isPointSettled(request, hope, at)) {
        best = narrower(best, yield* waiting.at(at, request.precision));
        [hope, waiting] = [best, undefined];
      }
      if (join.light.length === 0 && this.isHopeless(table)) break;
    }
    return waiting ? narrower(best, yield* waiting.at(at, request.precision)) : best;
  }

  private joinWith(table: WeightTable): Join<WeightCount> {
    const made = this.joins.get(table);
    if (made) return made;
    const { tally } = this.request;
    const known = weightsFromSearch(this.code, tally, table);
    const rest = survivorCurve(this.code, tally, (weight) => known.has(weight));
    const join = new Join(known.values(), rest, (words, trials) => this.ladder.isolated(words, trials, this.permit));
    this.joins.set(table, join);
    return join;
  }

  /** Whether the search of this rung is likely to be quicker than the trials that a point still needs. */
  private isWorthClimbing(rung: number, point: JoinedPoint, unjoined: JoinedPoint, at: CurveChannel): boolean {
    const { code, ladder, request } = this;
    const { tally, precision } = request;
    const { hasCrc, leastRowWeight } = ladder.wordSearch;
    if (tally.trials < LEAST_TRIALS_TO_SEARCH || isPointSettled(request, point, at)) return false;
    const stepsPerTrial = STEPS_PER_POSITION * code.length;
    const paid = tally.trials * stepsPerTrial;
    const spared = trialsToResolve(point, tally.trials, precision) * stepsPerTrial - paid;
    // Under a CRC the first rungs lift the blindness, and the larger ones can wait. Elsewhere a blind point climbs on.
    const { allowance, bler } = hasCrc ? point : unjoined;
    const isBlind = paid * allowance > BLIND_STEPS * 2 * precision * bler || seemsZero(point, at);
    const leastPaid = hasCrc ? LEAST_PAID.underCrc : LEAST_PAID.otherwise;
    if (ladder.stepsOf(rung) > Math.min(spared, isBlind ? Infinity : paid / leastPaid)) return false;
    // A search is no help where most of the width comes from heavy words that the trials have seen.
    const mostLight = Math.max(ALWAYS_LIGHT, hasCrc ? LIGHT_UNDER_CRC * leastRowWeight : 2 * code.distanceBound);
    this.heavy ??= survivorCurve(code, tally, (weight) => weight <= mostLight);
    const heavyPart = this.heavy(at);
    return widthOf(heavyPart) - heavyPart.allowance <= widthOf(point) / 2;
  }

  /**
   * Whether thinning has lost every word, and no exact search can get to the weights that trials seldom meet. That is
   * so in a code without structure.
   */
  private isHopeless(table: WeightTable): boolean {
    const { tally } = this.request;
    if (table.searchedUpTo === table.exactUpTo || table.lightest) return false;
    const logGrainOf = logGrains(this.code.n, tally);
    const isSeldomMet = (weight: number) => logGrainOf(weight) > Math.log(SELDOM / tally.trials);
    let weight = table.exactUpTo + 1;
    while (weight < table.searchedUpTo && !isSeldomMet(weight)) weight++;
    return table.stepsUpTo(weight) > MOST_EXACT_STEPS;
  }
}
