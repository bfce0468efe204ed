// The channels. One that is left out is the erasure channel itself: each symbol is erased on its own, with the chance ε.
import { alternatives, InputError, quote } from '../errors.js';
import { isRecord } from '../text.js';
import { burst, type Bursts } from './burst.js';
import type { Chances, ChannelKind, ForSymbols, Surroundings } from './kind.js';
import { type Scaled, scaled, scaledBy } from './scaled.js';
import { type Trace, trace, traceOfPatterns } from './trace.js';

const CHANNELS = { burst, scaled, trace };

export type Channel = Bursts | Scaled | Trace;

/** How erasures come about. `eps` is null for a channel that holds its patterns. */
export interface Erasures {
  readonly eps: number;
  readonly channel?: Channel;
}

const kindOf = ({ kind }: Channel): ChannelKind<Channel> => CHANNELS[kind];

function kindNamed(name: unknown): ChannelKind<Channel> | undefined {
  return Object.hasOwn(CHANNELS, String(name)) ? CHANNELS[name as Channel['kind']] : undefined;
}

/** A flag is 1, '1' or true for an erasure. */
export type Pattern = string | ArrayLike<number | boolean>;

/** A name such as `burst:4`, patterns in memory, or the weights of a scaled channel. */
export type ChannelChoice =
  string | readonly Pattern[] | { patterns: readonly Pattern[] } | { weights: readonly number[] };

const INDEPENDENT = ['independent', 'bec'];

/** Nothing for independent erasures. */
export function readChannel(choice: ChannelChoice, surroundings: Surroundings): ForSymbols<Channel> | undefined {
  if (Array.isArray(choice)) return traceOfPatterns(choice);
  if (typeof choice !== 'string') {
    const { patterns, weights } = choice as Record<string, unknown>;
    return Array.isArray(patterns) ? traceOfPatterns(patterns) : scaledBy(weights, 'weights');
  }
  const [, name, argument] = /^([^:]*):?(.*)$/s.exec(choice.trim()) as string[];
  if (INDEPENDENT.includes(choice.trim().toLowerCase())) return undefined;
  const kind = kindNamed(name.toLowerCase());
  if (kind && argument !== '') return kind.read(argument, surroundings);
  const examples = Object.values(CHANNELS).map(({ example }) => example);
  throw new InputError(
    `expected a channel such as ${alternatives([INDEPENDENT[0], ...examples])}, not ${quote(choice)}`,
  );
}

const takesEps = (channel?: Channel): boolean => !channel || kindOf(channel).chances !== undefined;

/** The channel, if it holds its patterns. */
export const traceOf = ({ channel }: Pick<Erasures, 'channel'>): Trace | undefined =>
  takesEps(channel) ? undefined : (channel as Trace);

/** About the share of the symbols that are erased. */
export const erasedShare = (erasures: Erasures): number => traceOf(erasures)?.erasedShare ?? erasures.eps;

/** Nothing for a channel that holds its patterns. Throws if the channel cannot have this ε. */
export function chancesOf({ eps, channel }: Erasures): Chances | undefined {
  return channel ? kindOf(channel).chances?.(channel, eps) : { afterArrival: () => eps };
}

/** Independent erasures are known by their ε alone, as stored hashes have them. */
export function identityOf({ eps, channel }: Erasures): unknown {
  return channel ? [eps, channel.kind, ...kindOf(channel).identity(channel)] : eps;
}

export const channelText = (channel: Channel): string => kindOf(channel).text(channel);

/** For messages, as in "at eps 0.3 on burst:4". */
export function erasuresText({ eps, channel }: Erasures): string {
  return [takesEps(channel) && `at eps ${eps}`, channel && `on ${channelText(channel)}`].filter(Boolean).join(' ');
}

/** From the JSON of a results file or a queue. */
export function erasuresFrom({ eps, channel: fields }: Record<string, unknown>, symbols: number): Erasures {
  const kind = isRecord(fields) ? kindNamed(fields.kind) : undefined;
  if (fields !== undefined && !kind)
    throw new InputError(`expected the "kind" of a channel to be ${alternatives(Object.keys(CHANNELS))}`);
  const channel = kind?.from(fields as Record<string, unknown>, symbols);
  const isChance = typeof eps === 'number' && eps >= 0 && eps <= 1;
  if (takesEps(channel) ? !isChance : eps !== null)
    throw new InputError('expected a direct task with "eps" and "depth"');
  const erasures = { eps: eps as number, ...(channel && { channel }) };
  chancesOf(erasures);
  return erasures;
}
