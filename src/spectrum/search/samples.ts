// A fair sample of the words of each weight. Every word gets a rank from its own bits, and the lowest ranks are kept.
// So the sample is the same however the search was cut into jobs.
import type { Bits } from '../../gf2/bits.js';

/** Enough to tell how the words of one weight differ, and few enough to pass between threads. */
export const MOST_SAMPLES = 128;

export interface Sample {
  rank: number;
  u: Bits;
}

/** For each weight. */
export type Samples = (Sample[] | undefined)[];

/** A number between 0 and 1 that looks random, by the finalizer of MurmurHash3 on each word in turn. */
function hashOf(u: Bits, salt: number): number {
  let hash = salt;
  for (const word of u) {
    hash ^= word;
    hash = Math.imul(hash ^ (hash >>> 16), 0x85ebca6b);
    hash = Math.imul(hash ^ (hash >>> 13), 0xc2b2ae35);
    hash ^= hash >>> 16;
  }
  return (hash >>> 0) / 2 ** 32;
}

function insert(samples: Samples, weight: number, rank: number, u: Bits): void {
  samples[weight] ??= [];
  const kept = samples[weight];
  if (kept.length === MOST_SAMPLES && rank >= kept[MOST_SAMPLES - 1].rank) return;
  const place = kept.findLastIndex((other) => other.rank <= rank) + 1;
  kept.splice(place, 0, { rank, u: u.slice() });
  kept.length = Math.min(kept.length, MOST_SAMPLES);
}

/** Offers a word that stands for `count` words, which makes it that much more likely to be kept. */
export function offer(samples: Samples, weight: number, u: Bits, count: number, salt: number): void {
  insert(samples, weight, hashOf(u, salt) / count, u);
}

export function addSamples(samples: Samples, more: Samples): void {
  more.forEach((list, weight) => list?.forEach(({ rank, u }) => insert(samples, weight, rank, u)));
}
