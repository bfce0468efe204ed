// The options of `curve`, checked and with their defaults filled in.
import type { CurveChannel } from '../analysis/channel.js';
import { DEFAULT_PRECISION } from '../analysis/gate.js';
import type { ChannelChoice } from '../channels/index.js';
import { ALL_LISTS, type Decoder, isByReveals, namesOf, readDecoders } from '../decoder/decoders.js';
import { eachNoteOnce, InputError, requireNumber } from '../errors.js';
import type { View } from '../trials/store.js';
import { requireIndependent } from './channel-option.js';
import { checkSweep, DEFAULT_BUDGET, type SweepOptions } from './options.js';
import { readPoints } from './points.js';
import type { CurveRow } from './rows.js';

/** `seconds` limits each code, and `trials` each of its curves. With neither, there is a default budget. */
export interface CurveOptions extends SweepOptions<CurveRow> {
  /** Any of `map` (the default), `bp`, `sc`, `scl:L` and `scl:all`. */
  decoders?: readonly string[];
  /** Half the interval's width over the estimate. 0.05 by default. */
  precision?: number;
  /** Also give one codeword of the least weight found, or for `bp` one stopping set. */
  codeword?: boolean;
  /** Any channel but `independent` is refused. */
  channel?: ChannelChoice;
}

/** In place of `eps`, a curve can take numbers of erasures: at each point exactly so many positions are erased, at random. */
export interface ErasureCurveOptions extends Omit<CurveOptions, 'eps'> {
  erasures: number | readonly number[];
}

/** The members of a population. Larger ones lose fewer rare kinds of pattern, but a run needs dozens of them. */
export const POPULATION_SIZE = 1024;

/** One curve, and the time that it took, counting what was stored. */
export interface Finished<Point> {
  points: Point[];
  seconds: number;
}

export const requirePrecision = (precision?: number): void =>
  requireNumber('the precision', precision, (x) => x > 0 && x < 1, 'between 0 and 1, such as 0.05 for ±5 %');

function readCurveDecoders(names: readonly string[]): Decoder[] {
  const decoders = readDecoders(names, 'fail');
  const lacking = decoders.find(({ curve }) => curve === 'none');
  const advice = lacking?.peeling ? 'bp without a limit, or simulate' : 'simulate';
  if (lacking) throw new InputError(`curve has no estimator for ${lacking.name}: use ${advice}`);
  return decoders;
}

export function curveSettings(options: CurveOptions | ErasureCurveOptions) {
  const { precision = DEFAULT_PRECISION, seed = 1, minBler = 0, shard, signal, codeword } = options;
  requireIndependent(options.channel);
  const points = readPoints(options);
  const decoders = readCurveDecoders(options.decoders ?? ['map']);
  requirePrecision(options.precision);
  checkSweep(options, options.precision === undefined ? undefined : 'a precision');
  if (shard && decoders.includes(ALL_LISTS))
    throw new InputError('a shard cannot tell which list matches MAP: name the sizes, as in scl:2,4,8');

  const hasBudget = options.trials !== undefined || options.seconds !== undefined;
  const names = namesOf(decoders);
  if (codeword && !decoders.some(isByReveals))
    options.onNote?.('no codeword is given, as SC and lists have none of their own: add the decoder map');
  const view: View = names.join() === 'map' ? { ...points, precision } : { decoders: names, ...points, precision };
  const isWanted = ({ high }: CurveRow) => high >= minBler;
  const { onProgress: listener } = options;
  const onProgress: typeof listener =
    listener && ((progress) => listener({ ...progress, rows: progress.rows.filter(isWanted) }));
  return {
    points,
    decoders,
    precision,
    minBler,
    seed,
    shard,
    signal,
    codeword,
    onNote: eachNoteOnce(options.onNote),
    view,
    trials: hasBudget ? options.trials : DEFAULT_BUDGET.trials,
    /** For each code. Nothing if the default budget applies. */
    seconds: hasBudget ? (options.seconds ?? Infinity) : undefined,
    /** Whether exactly `trials` are to be run. */
    isFixed: Boolean(shard || (options.trials && !options.seconds && !options.precision)),
    isWanted,
    onProgress,
  };
}

/** For one code. */
export type CurveSettings = ReturnType<typeof curveSettings> & { channels: CurveChannel[] };
