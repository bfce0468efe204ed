// The named codes that a design must beat.
import type { Code } from '../codes/code.js';
import { notedCode } from '../codes/name.js';
import { InputError } from '../errors.js';

/** Every one that exists at this size. `random` and `ebch` need the longest lists, but then they are the best. */
export function namedRivals(n: number, k: number, eps: number): Code[] {
  const designed = `design=${eps}`;
  const keys = {
    polar: [
      designed,
      '',
      ...['crc6', '0x107', 'crc11', 'crc16'].map((crc) => `${designed},crc=${crc}`),
      `${designed},dynamic=1`,
    ],
    'rm-polar': [designed, `${designed},dynamic=1`],
    pac: [''],
    '5g': [''],
    '7drm': [''],
    drm: [''],
    'ebch-polar': [''],
    ebch: [''],
    bch: [''],
    random: [''],
  };
  const names = Object.entries(keys).flatMap(([family, all]) =>
    all.map((key) => [`${family}:${n}`, k, key].filter(String).join()),
  );
  return names.flatMap((name) => {
    try {
      return [notedCode(name)];
    } catch (error) {
      if (error instanceof InputError) return [];
      throw error;
    }
  });
}
