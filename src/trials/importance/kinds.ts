// The message of level l has 2^l positions. Position j joins positions j and j + 2^l of the level above, and the top
// level is the channel. Positions that shortening and puncturing treat alike are of one kind, and share their law.
import type { Positions } from '../patterns.js';

/** The kinds of the channel's own positions. */
export const SHORTENED = 0;
export const SENT = 1;
export const PUNCTURED = 2;

export interface LevelKinds {
  count: number;
  ofPosition: Uint16Array;
  /** For each kind, the two kinds of the level above that it joins. */
  fronts: number[];
  backs: number[];
}

/** By level. A code that sends all its positions has one kind on each level below the channel. */
export function kindsOf({ length, sent, punctured }: Positions): LevelKinds[] {
  const channel = new Uint16Array(length).fill(SHORTENED);
  for (const j of sent) channel[j] = SENT;
  for (const j of punctured) channel[j] = PUNCTURED;
  const levels: LevelKinds[] = [{ count: PUNCTURED + 1, ofPosition: channel, fronts: [], backs: [] }];
  while (levels[0].ofPosition.length > 1) levels.unshift(kindsBelow(levels[0]));
  return levels;
}

function kindsBelow(above: LevelKinds): LevelKinds {
  const half = above.ofPosition.length / 2;
  const level: LevelKinds = { count: 0, ofPosition: new Uint16Array(half), fronts: [], backs: [] };
  const known = new Map<number, number>();
  for (let j = 0; j < half; j++) {
    const front = above.ofPosition[j];
    const back = above.ofPosition[j + half];
    const key = front * above.count + back;
    if (!known.has(key)) {
      known.set(key, level.count);
      level.fronts.push(front);
      level.backs.push(back);
      level.count++;
    }
    level.ofPosition[j] = known.get(key) as number;
  }
  return level;
}
