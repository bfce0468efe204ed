// Small populations that pick the strata and levels of a splitting task. Their counts are not used, so the choice
// cannot bias those that are.
import { popcount, range } from '../gf2/bits.js';
import { PURPOSE_PILOT } from '../random/purposes.js';
import { uniforms } from '../random/stream.js';
import type { Asking, Outline } from '../trials/patterns.js';
import { Population } from '../trials/population.js';
import { type Stratum, countsDown, stirAfter } from '../trials/splitting.js';
import { inStratum, mostOnes, topOf } from '../trials/strata.js';
import { type CurveChannel, erasureChances } from './channel.js';
import { LEAST_BLER } from './gate.js';

export interface PilotJob {
  seed: number;
  /** The most variables that the list can hold. */
  limit: number;
  /** How far down the curve is wanted. */
  least: CurveChannel;
  minBler: number;
}

/** What one small population found. */
interface Sounding extends Stratum {
  /** By number of erasures, as far down as it went. */
  overflow: number[];
  /** The chance of overflow at the least point. */
  atLeast: number;
}

/** Enough to find where half of the members are left, to within a few per cent. */
const SIZE = 256;

/** What lies below the last level may be this share of a point, by the pilot's estimate. That can be ten times off. */
const NEGLIGIBLE = 1e-3;

/** The levels come in multiples of this, so that runs over nearly the same ε share their task. */
const STAGE_MULTIPLE = 8;

/** The lightest rows of this many weights are tried as strata. Heavier ones rule among many erasures, or never. */
const MOST_CANDIDATES = 3;

/**
 * A stratum gets its own population if its share of the overflows falls below `rare`, where a population can lose it,
 * and then grows `recovery` times, to at least `relevant`.
 */
const SHARE = { rare: 0.03, recovery: 3, relevant: 0.003 };

export function* pilot(outline: Outline, job: PilotJob): Asking<Stratum[]> {
  const whole = yield* sounding(outline, job, mostOnes(outline), 0);
  const chosen = [whole];
  for (const ones of candidates(outline, job.limit).reverse()) {
    const light = yield* inStratum(sounding(outline, job, ones, whole.atLeast), outline, { ...job, ones });
    if (isLostAndNeeded(light, chosen[0])) chosen.unshift(light);
  }
  return chosen.map(({ ones, levels }) => ({ ones, levels }));
}

/** The bounds on binary ones that leave enough information bits to overflow, and leave some out. */
function candidates({ information }: Outline, limit: number): number[] {
  const ones = information.map(popcount).sort((a, b) => a - b);
  const bounds = [...new Set(ones.slice(limit))];
  return bounds.slice(0, MOST_CANDIDATES).filter((bound) => bound < ones[ones.length - 1]);
}

function isLostAndNeeded(light: Sounding, around: Sounding): boolean {
  const known = range(light.overflow.length).filter((w) => light.overflow[w] > 0 && around.overflow[w] > 0);
  const least = Math.min(...known.map((w) => light.overflow[w] / around.overflow[w]));
  const atEnd = light.atLeast / around.atLeast;
  return least < SHARE.rare && atEnd > Math.max(SHARE.recovery * least, SHARE.relevant);
}

/** Follows a population until the rest is negligible, beside its own curve or the value `besides`. */
function* sounding(outline: Outline, job: PilotJob, ones: number, besides: number): Asking<Sounding> {
  const n = outline.sent.length;
  const first = topOf(outline, job.limit, ones);
  const population = new Population(outline, SIZE, first, uniforms(job.seed, 0, ones, PURPOSE_PILOT));
  const terms = erasureChances(job.least);
  const levels = [first];
  const overflow = range(n + 1).map((erased) => Number(erased >= first));
  const atLeast = () => terms.reduce((sum, term, erased) => sum + term * overflow[erased], 0);
  function isDeepEnough(): boolean {
    const below = terms.subarray(0, population.erased).reduce((sum, term) => sum + term, 0);
    const wanted = Math.max(atLeast(), besides, job.minBler, LEAST_BLER);
    return overflow[population.erased] * below <= NEGLIGIBLE * wanted;
  }

  for (let reach = first; population.erased > 0;) {
    const top = population.erased;
    const lowest = Math.max(0, top - reach);
    const thresholds = yield* population.thresholds(lowest);
    const overflowing = countsDown(thresholds.overflows, top, lowest);
    const revealed = Math.max(1, overflowing.filter((count) => 2 * count >= SIZE).length);
    for (let i = 0; i < revealed; i++) overflow[top - 1 - i] = (overflow[top] * overflowing[i]) / SIZE;
    levels.push(top - revealed);
    if (overflowing[revealed - 1] === 0) {
      // Larger populations may go on where this one has died out.
      for (let level = top - revealed - 1; level >= 0; level--) levels.push(level);
      break;
    }
    population.descend(top - revealed, thresholds);
    if ((levels.length - 1) % STAGE_MULTIPLE === 0 && isDeepEnough()) break;
    yield* stirAfter(population, revealed);
    reach = 2 * revealed;
  }
  return { ones, levels, overflow, atLeast: atLeast() };
}
