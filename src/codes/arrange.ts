import { withPunctured } from './checks.js';
import { bitReversed, type Code, requirePolarForm } from './code.js';
import type { Keys } from './keys.js';

/** The keys that `arranged` reads. */
export const POSITION_KEYS = ['order', 'puncture'];

/** Applies `order=` and then `puncture=` to a code that is given by its constraints. */
export function arranged(code: Code, keys: Keys): Code {
  const order = keys.choice('order', ['natural', 'bit-reversed']);
  const positions = keys.positions('puncture', code.n);
  if (order !== 'bit-reversed') return withPunctured(code, positions);
  requirePolarForm(code, 'order=', 'leave it out');
  if (code.checks) keys.note('order= numbers its positions anew, so its checks are left out');
  return withPunctured(bitReversed(code), positions);
}
