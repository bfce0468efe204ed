// Joins the searches on a code's own checks to its curve: stopping sets to that of bp, and codewords to that of MAP.
import type { CurveChannel } from '../analysis/channel.js';
import type { LightWords } from '../analysis/light-words.js';
import { allProofs, ceilingOfSets, floorOfSets, proofBySize } from '../analysis/proofs.js';
import { leastWidth, logGrains, survivorCurve, type SurvivorEstimate } from '../analysis/survivor.js';
import { checksOf } from '../codes/checks.js';
import type { Code } from '../codes/code.js';
import { range } from '../gf2/bits.js';
import { onesIn } from '../peeling/graph.js';
import { type RevealedTally, REVEALS } from '../trials/kinds/reveals.js';
import {
  type CurveRequest,
  isPointSettled,
  Join,
  type JoinedPoint,
  LEAST_TRIALS_TO_SEARCH,
  narrower,
  widthOf,
} from './joining.js';
import type { Permit, Searching } from './search/jobs.js';
import { SIZES_KEPT } from './sets/impulse.js';
import { SECONDS_PER_SET_VISIT, type SetLadder } from './sets/ladder.js';
import type { SetTable } from './sets/table.js';

/** Every point gets a first look, of some 30 ms. One that needs more gets this much, and as much as the trials have taken. */
const VISITS = { firstLook: 3e6, besidesTrials: 3e7 };

/** No curve waits for more than about a minute of one core. */
const MOST_VISITS = 6e9;

/** A trial takes about as long as this many visits, for each 1 of the matrix. */
const VISITS_PER_ONE = { stopping: 0.5, survivor: 2 };

/** The searches are no help with larger sets than this. */
const LARGEST_HELPED = 48;

/** Hardly a pattern has this many standard deviations more erasures than the mean. */
const DEVIATIONS = 8;

/** The sizes that a table knows better than the trials can. */
export function sizesFromSearch({ n }: Code, tally: RevealedTally, table: SetTable): Map<number, LightWords> {
  const logGrainOf = logGrains(n, tally);
  const isBetter = ({ weight, count, low, high }: LightWords) =>
    high === low || high - low < leastWidth(count, Math.exp(logGrainOf(weight)));
  const counts = range(table.reach).flatMap((below) => table.at(below + 1) ?? []);
  return new Map(counts.filter(isBetter).map((found) => [found.weight, found]));
}

/** As many erasures as can matter beside an erased set. It is a power of two, so that points share their isolations. */
function mostErasedAt({ n, eps, erasures }: CurveChannel, size: number): number {
  const most = erasures ?? size + n * eps + DEVIATIONS * (1 + Math.sqrt(n * eps));
  return Math.min(n, 2 ** Math.ceil(Math.log2(most)));
}

function affordableVisits({ task, tally }: CurveRequest): number {
  if (tally.trials < LEAST_TRIALS_TO_SEARCH) return 0;
  const paid = tally.trials * VISITS_PER_ONE[task.kind] * onesIn(checksOf(task.code));
  return Math.min(MOST_VISITS, VISITS.besidesTrials + paid);
}

/** About the most core-seconds that they take beside these trials. */
export const setSearchSeconds = (request: CurveRequest): number => SECONDS_PER_SET_VISIT * affordableVisits(request);

export class SetJoiner {
  /** Of the highest rung that a point has used. */
  table?: SetTable;
  private top = -1;
  private readonly code: Code;
  private readonly ladder: SetLadder;
  private readonly affordable: number;
  private readonly joins = new Map<SetTable, Join<LightWords>>();
  private readonly rests = new Map<string, (channel: CurveChannel) => SurvivorEstimate>();

  constructor(
    private readonly request: CurveRequest,
    private readonly permit: Permit,
  ) {
    const { code, kind, seed } = request.task;
    this.code = code;
    this.ladder = request.searches[REVEALS[kind].isByPeeling ? 'ofStoppingSets' : 'ofCodewords'](code, seed);
    this.affordable = affordableVisits(request);
  }

  *improve(start: JoinedPoint, at: CurveChannel): Searching<JoinedPoint> {
    const { ladder, request } = this;
    let best = start;
    // As with light words, isolating waits until it may settle the point, or no better table is to come.
    let waiting: Join<LightWords> | undefined;
    for (let rung = 0; ; rung++) {
      const table = yield* ladder.rung(rung, this.permit);
      if (!table) break;
      if (rung > this.top) [this.top, this.table] = [rung, table];
      const next = ladder.visitsUpTo(rung + 1);
      if (next <= VISITS.firstLook) continue;
      best = this.withProofs(best, table, at);
      if (isPointSettled(request, best, at)) return best;
      const join = this.joinWith(table);
      const hope = narrower(best, join.ifAlwaysFirst(at));
      waiting = hope === best ? undefined : join;
      if (waiting && isPointSettled(request, hope, at)) {
        best = narrower(best, yield* join.at(at, request.precision));
        waiting = undefined;
        if (isPointSettled(request, best, at)) break;
      }
      if (next > this.affordable || !this.mayHelp(table, hope, at)) break;
    }
    return waiting ? narrower(best, yield* waiting.at(at, request.precision)) : best;
  }

  private withProofs(point: JoinedPoint, table: SetTable, at: CurveChannel): JoinedPoint {
    const counts = range(table.exactUpTo + 1).map((size) => table.foundOf(size));
    const bySets = { low: floorOfSets(table.overlaps, at), high: ceilingOfSets(counts, at) };
    return { ...point, proof: allProofs(point.proof, proofBySize(this.code, table.leastSize, at), bySets) };
  }

  /** Not where most of the width comes from large sets that the trials have seen. */
  private mayHelp({ smallest = Infinity, exactUpTo }: SetTable, point: JoinedPoint, at: CurveChannel): boolean {
    const largest = Math.min(LARGEST_HELPED, smallest + SIZES_KEPT);
    const large = this.restWithout(range(largest + 1))(at);
    return exactUpTo < largest && widthOf(large) - large.allowance <= widthOf(point) / 2;
  }

  private joinWith(table: SetTable): Join<LightWords> {
    const made = this.joins.get(table);
    if (made) return made;
    const known = sizesFromSearch(this.code, this.request.tally, table);
    const join = new Join(known.values(), this.restWithout([...known.keys()]), ({ weight }, trials, channel) =>
      this.ladder.alone(table, weight, { trials, mostErased: mostErasedAt(channel, weight) }, this.permit),
    );
    this.joins.set(table, join);
    return join;
  }

  /** Many tables know the same sizes. For each point, the trials' estimate of the others is worked out once. */
  private restWithout(sizes: readonly number[]): (channel: CurveChannel) => SurvivorEstimate {
    const made = this.rests.get(sizes.join());
    if (made) return made;
    const isKnown = new Set(sizes);
    const curve = survivorCurve({ n: this.code.n, distanceBound: 1 }, this.request.tally, (size) => isKnown.has(size));
    const estimates = new Map<CurveChannel, SurvivorEstimate>();
    function rest(channel: CurveChannel): SurvivorEstimate {
      const estimate = estimates.get(channel) ?? curve(channel);
      estimates.set(channel, estimate);
      return estimate;
    }
    this.rests.set(sizes.join(), rest);
    return rest;
  }
}
