// The first half of a design: the information set whose codes do best on average.
import { type Code, fromInformationSet, makeCode, shortenedPositions } from '../codes/code.js';
import { densityEvolution } from '../codes/density.js';
import { InputError } from '../errors.js';
import { bitReverse, popcount, range } from '../gf2/bits.js';
import { TILT_STEPS } from './ensemble.js';
import { type Scorer, type Frame, type InformationSet, race } from './scorer.js';

export interface Choice {
  frame: Frame;
  set: InformationSet;
  /** The mean BLER of its codes. */
  bler: number;
}

/** The frame with these positions. A shortened position fixes the bit of u with the same index. */
function frameOf(positions: Pick<Code, 'length' | 'sent' | 'punctured'>): Frame {
  const code = makeCode({ ...positions, frozen: fromInformationSet(positions.length, []).frozen });
  const shortened = new Set(shortenedPositions(code));
  return { code, bits: range(code.length).filter((i) => !shortened.has(i)) };
}

/** A length that is not a power of two is shortened from the next one, in either of two orders. */
export function framesFor(n: number): Frame[] {
  const length = Math.max(2, 2 ** Math.ceil(Math.log2(n)));
  const natural = range(n);
  const orders = n === length ? [natural] : [natural, natural.map((j) => bitReverse(j, length))];
  return orders.map((sent) => frameOf({ length, sent, punctured: [] }));
}

/** The user's own code as a start. */
export function choiceOf(code: Code): Omit<Choice, 'bler'> {
  const shortened = new Set(shortenedPositions(code));
  const digits = range(Math.log2(code.length)).map((digit) => 2 ** digit);
  // c_j is the sum of the u_i whose index has all the ones of j.
  if (![...shortened].every((j) => digits.every((digit) => shortened.has(j | digit))))
    throw new InputError(`${code.name} is shortened in a way that a change of its information set would not keep`);
  const frame = frameOf({ length: code.length, sent: code.sent, punctured: code.punctured });
  return { frame, set: Uint8Array.from(frame.bits, (i) => Number(!code.frozen.has(i))) };
}

/** How much less likely to be erased a bit is taken to be for each binary one: from a polar code to an RM code. */
const FAVOURS = [1, 1.4, 2, 3, 5, 10, 30];

/** How many of the last bits are frozen, as those of a CRC are. */
const SUFFIXES = [0, 2, 4, 7, 10, 14];

function startsFor(frame: Frame, k: number, eps: number): InformationSet[] {
  const { bits } = frame;
  const erased = densityEvolution(frame.code, eps);
  const sets = FAVOURS.flatMap((favour) => {
    const odds = bits.map((i) => range(popcount(i)).reduce((odd) => odd / favour, erased[i] / (1 - erased[i])));
    const order = range(bits.length).sort((a, b) => (odds[a] === odds[b] ? b - a : odds[a] - odds[b]));
    return SUFFIXES.filter((suffix) => k + suffix <= bits.length).map((suffix) => {
      const chosen = new Set(order.filter((b) => b < bits.length - suffix).slice(0, k));
      return Uint8Array.from(bits, (_, b) => Number(chosen.has(b)));
    });
  });
  return [...new Map(sets.map((set) => [set.join(''), set])).values()];
}

/** Patterns are tilted until about this share of them fail. With more, a few would carry all the weight. */
const WANTED_FAILURES = 0.04;

/** Enough patterns to see such a share, and to tell starts apart roughly. */
const FIRST_LOOK = 1024;

/** The best of some simple sets. It also sets the scorer's tilt to suit. */
export async function bestStart(
  scorer: Scorer,
  frames: readonly Frame[],
  k: number,
  own?: InformationSet,
): Promise<Choice> {
  const choices: Choice[] = [];
  for (const frame of frames) {
    const sets = [...(own ? [own] : []), ...startsFor(frame, k, scorer.eps)];
    // Only the first frame moves the tilt, so that all are measured alike.
    while (choices.length === 0 && scorer.tilt < TILT_STEPS - 1) {
      const { asDrawn } = await scorer.sample(frame, sets, scorer.fresh(FIRST_LOOK / 4));
      if (Math.min(...asDrawn) >= WANTED_FAILURES) break;
      scorer.tilt++;
    }
    const measure = async (left: readonly InformationSet[], trials: number) =>
      (await scorer.sample(frame, left, scorer.fresh(trials))).bler;
    const { best, bler } = await race(
      sets,
      Math.min(4 * FIRST_LOOK, scorer.budget.portion(1e-4, FIRST_LOOK / 4)),
      measure,
    );
    choices.push({ frame, set: best, bler });
  }
  return choices.reduce((best, choice) => (choice.bler < best.bler ? choice : best));
}

function changed(set: InformationSet, ...places: number[]): InformationSet {
  const copy = set.slice();
  for (const place of places) copy[place] ^= 1;
  return copy;
}

/** The places of the bits that carry information, or of those that do not, from the best to change. */
function bestChanges(set: InformationSet, changes: readonly number[], isInformation: number): number[] {
  const places = range(set.length).filter((b) => set[b] === isInformation);
  return places.sort((a, b) => changes[a] - changes[b]);
}

/** How far down the list a swap's first change may be, and how many second changes are tried with it. */
const FIRST_CHANGES = 8;
const SECOND_CHANGES = 3;

/** A step takes this share of the budget's trials at first. Later ones must see smaller gains, and take the other. */
const STEP_SHARE = { first: 1.5e-4, last: 8e-4 };

/** The tilt goes this far towards the mean of the failures. All the way, it would miss those of light codewords. */
const TILT_REACH = 0.7;

/** Swaps bits in and out until the budget is used up to `until`. */
export async function improveSet(
  scorer: Scorer,
  start: Choice,
  until: number,
  onBetter: (choice: Choice) => void,
): Promise<Choice> {
  const { budget } = scorer;
  const { frame } = start;
  let { set, bler } = start;
  let changes: number[] | undefined;
  while (budget.used < until) {
    const count = budget.portion(STEP_SHARE.first + ((STEP_SHARE.last - STEP_SHARE.first) * budget.used) / until);
    if (!changes) {
      const sample = await scorer.sample(frame, [set], scorer.fresh(count), true);
      changes = sample.changes;
      const atFailures = sample.erasures[0] / sample.bler[0] / frame.code.n;
      const tilted = scorer.eps + TILT_REACH * (atFailures - scorer.eps);
      if (tilted > 0) scorer.tilt = Math.min(TILT_STEPS - 1, Math.max(1, Math.round(tilted * TILT_STEPS)));
    }
    // Changes near each other interact. So the second of a swap is chosen with the first in place.
    const isFreezing = scorer.below(2);
    const firsts = bestChanges(set, changes, isFreezing);
    const first = firsts[scorer.below(1 + scorer.below(Math.min(FIRST_CHANGES, firsts.length)))];
    const half = changed(set, first);
    const after = await scorer.sample(frame, [half], scorer.fresh(count), true);
    const seconds = bestChanges(half, after.changes, 1 - isFreezing).filter((b) => b !== first);
    const swaps = seconds.slice(0, SECOND_CHANGES).filter((b) => after.changes[b] < after.changes[first]);
    if (swaps.length === 0) continue;

    const sets = [set, ...swaps.map((b) => changed(half, b))];
    const { bler: blers } = await scorer.sample(frame, sets, scorer.fresh(2 * count));
    const best = blers.indexOf(Math.min(...blers));
    bler = blers[best];
    if (best === 0) continue;
    set = sets[best];
    changes = undefined;
    onBetter({ frame, set, bler });
  }
  return { frame, set, bler };
}
