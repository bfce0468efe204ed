import { InputError, type Notify, printable, requireInteger } from '../errors.js';
import { isPowerOfTwo } from '../gf2/bits.js';
import { adviceOnFamily, adviceOnLength, adviceOnOrders } from './advice.js';
import { arranged, POSITION_KEYS } from './arrange.js';
import { type Code, requireLength } from './code.js';
import { FAMILIES } from './families/index.js';
import { Keys } from './keys.js';

export const FAMILY_NAMES: readonly string[] = [...FAMILIES.keys()];

/** The code called `family:n,k[,key=value…]`, such as `rm:128,64` or `polar:1024,512,design=0.35`. */
export function namedCode(name: string): Code {
  return notedCode(name);
}

/** The same, and `onNote` is told what the user should know of how the name was read. */
export function notedCode(name: string, onNote?: Notify): Code {
  const colon = name.includes(':') ? name.indexOf(':') : name.length;
  const prefix = name.slice(0, colon).trim();
  const familyName = prefix.toLowerCase();
  const [nText, kText = '', ...settings] = name.slice(colon + 1).split(',');
  const [n, k] = [nText, kText].map((text) => (/^\s*\d+\s*$/.test(text) ? Number(text) : NaN));
  const family = FAMILIES.get(familyName);
  if (!family) throw new InputError(adviceOnFamily(prefix, n, k));
  try {
    if (Number.isNaN(n + k))
      throw new InputError(`expected ${familyName}:n,k, such as ${familyName}:${family.example ?? '128,64'}`);
    requireLength(n);
    const isLength = family.takesAnyLength || (n >= 2 && isPowerOfTwo(n));
    const asOrders = (!isLength || k > n) && adviceOnOrders(familyName, n, k);
    if (asOrders) throw new InputError(asOrders);
    if (!isLength) throw new InputError(adviceOnLength(familyName, n, k));
    requireInteger('k', k, 0, n);
    const keys = new Keys(settings);
    keys.allow(familyName, [...family.keys, ...POSITION_KEYS]);
    const code = { ...arranged(family.build(n, k, keys), keys), name: name.trim() };
    for (const note of keys.notes) onNote?.(`${printable(code.name)}: ${note}`);
    return code;
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${printable(name)}: ${error.message}`) : error;
  }
}
