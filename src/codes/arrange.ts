import { bitReversed, type Code, puncture } from './code.js';
import type { Keys } from './keys.js';

/** The keys that `arranged` reads. */
export const POSITION_KEYS = ['order', 'puncture'];

/** Applies `order=` and then `puncture=` to a code that is given by its constraints. */
export function arranged(code: Code, keys: Keys): Code {
  const ordered = keys.choice('order', ['natural', 'bit-reversed']) === 'bit-reversed' ? bitReversed(code) : code;
  return puncture(ordered, keys.positions('puncture', code.n));
}
