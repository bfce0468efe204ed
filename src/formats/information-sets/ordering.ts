// From an order of all bit-channels to a Code. The order may run either way, count its indices bit-reversed, or give
// each channel's rank in place of the channel of each rank.
import { MAX_LENGTH } from '../../codes/code.js';
import { polarWithCrc } from '../../codes/crc.js';
import { InputError } from '../../errors.js';
import { bitReverse, isPowerOfTwo } from '../../gf2/bits.js';
import type { Context, Reading } from '../format.js';
import { CLEAR_TREND, DECISIVE, trend, violations } from './evidence.js';
import { finishSet, NUMBERINGS, SET_KEYS } from './to-code.js';

export const ORDER_KEYS = ['k', 'n', 'reliable', 'entries', 'crc', ...SET_KEYS];

const ENDS = ['first', 'last'] as const;
type End = (typeof ENDS)[number];

/** Below this length the bit-channels are too few to tell one reading of an order from another. */
const LEAST_TELLING_LENGTH = 16;

interface Layout {
  /** Where the format puts the most reliable index, if it has a rule. */
  convention?: End;
  mayBeRanks?: boolean;
  /** The numbers that the order was sorted by, if it was. */
  values?: readonly number[];
}

/** One way to take the file. */
interface Interpretation {
  order: readonly number[];
  areRanks: boolean;
  isReversed: boolean;
}

function inverse(order: readonly number[]): number[] {
  const places = new Array<number>(order.length);
  order.forEach((i, place) => {
    places[i] = place;
  });
  return places;
}

function violationsOf({ order }: Interpretation): number {
  const places = inverse(order);
  const { ofOnes, ofPlaces } = violations(trend(places) < 0 ? places.map((place) => -place) : places);
  return ofOnes + ofPlaces;
}

/** The plainest that the keys allow, unless another agrees far better with what is true on every channel. */
function interpret({ keys }: Context, given: readonly number[], mayBeRanks = false): Interpretation {
  const entries = keys.choice('entries', ['indices', 'ranks']);
  const indices = keys.choice('indices', NUMBERINGS);
  const rankings = entries ? [entries === 'ranks'] : [false, ...(mayBeRanks ? [true] : [])];
  const reversals = indices ? [indices === 'bit-reversed'] : [false, true];
  const [plain, ...others] = rankings.flatMap((areRanks) =>
    reversals.map((isReversed) => {
      const order = areRanks ? inverse(given) : given;
      return { areRanks, isReversed, order: isReversed ? order.map((i) => bitReverse(i, given.length)) : order };
    }),
  );
  if (given.length < LEAST_TELLING_LENGTH || others.length === 0) return plain;
  const [best] = others.toSorted((a, b) => violationsOf(a) - violationsOf(b));
  return DECISIVE * violationsOf(best) < violationsOf(plain) ? best : plain;
}

/** Where the reliable bit-channels are. Those are the indices with many binary ones. */
function evidentEnd(order: readonly number[]): End | undefined {
  // A column of ranks alone would pass for an order, but beyond n = 8 no channel orders its bits by index.
  if (order.length > 8 && order.every((i, place) => i === place)) return undefined;
  const found = trend(inverse(order));
  if (Math.abs(found) < CLEAR_TREND) return undefined;
  return found > 0 ? 'last' : 'first';
}

function reliableEnd({ keys }: Context, order: readonly number[], convention?: End): End {
  const evident = evidentEnd(order);
  const isAtOdds = convention && evident && convention !== evident;
  const end = keys.choice('reliable', ENDS) ?? (isAtOdds ? undefined : (convention ?? evident));
  if (end) return end;
  const doubt = isAtOdds
    ? `this format puts the most reliable index ${convention}, but here it seems to be ${evident}`
    : 'it is unclear which way this order runs';
  throw new InputError(`${doubt}: add ,reliable=first or ,reliable=last`);
}

export function codeFromOrder(context: Context, format: string, given: readonly number[], layout: Layout): Reading {
  const { keys } = context;
  const { order, areRanks, isReversed } = interpret(context, given, layout.mayBeRanks);
  const end = reliableEnd(context, order, areRanks ? undefined : layout.convention);
  const n = keys.integer('n', 2, Math.min(order.length, MAX_LENGTH)) ?? order.length;
  if (!isPowerOfTwo(n) || n > MAX_LENGTH)
    throw new InputError(`n must be a power of two up to ${MAX_LENGTH}, not ${n}: set it with n=`);
  const k = keys.integer('k', 0, n);
  if (k === undefined)
    throw new InputError('a reliability order needs the dimension k: add ,k= with it after the name');
  const best = (end === 'first' ? order : order.toReversed()).filter((i) => i < n);
  const { code, carrying } = polarWithCrc(best, k, keys);

  const valueOf = (i: number) => layout.values?.[isReversed ? bitReverse(i, order.length) : i];
  if (layout.values && carrying < n && carrying > 0 && valueOf(best[carrying - 1]) === valueOf(best[carrying]))
    throw new InputError(
      `bit-channels ${best[carrying - 1]} and ${best[carrying]} have the same value, and only one fits: save more digits`,
    );
  const direction = layout.values
    ? `the ${end === 'first' ? 'lowest' : 'highest'} are the most reliable`
    : `most reliable of ${order.length} indices ${end}`;
  const ranks =
    areRanks && `entry i is the rank of channel i${keys.has('entries') ? '' : ' (add ,entries=indices if it is not)'}`;
  return finishSet(context, format, code, isReversed, direction, ranks);
}
