// Both ways to D have a shortcut that only shows that a trial decodes. The other trials are done again in full.
import { batch } from './layout';

/** Fewer trials say too little. */
const LEAST_TRIED: u32 = 16;

/** Of the current range: how many trials have tried a shortcut, and how many of those were done again. */
let tried: u32 = 0;
let repeated: u32 = 0;

export function forgetRepeats(): void {
  tried = 0;
  repeated = 0;
}

/** Whether at most one trial in this many has had to be done again. With more, a shortcut does not pay. */
export function repeatsAreRare(oneIn: u32): bool {
  return tried < LEAST_TRIED || <u64>oneIn * repeated <= tried;
}

export function noteRepeats(count: u32, outOf: u32): void {
  tried += outOf;
  repeated += count;
}

/** Takes note of a batch, and ends its list of repeats with a group of blank patterns. */
export function endRepeats(list: u32, count: u32, outOf: u32): void {
  noteRepeats(count, outOf);
  for (let i = count; i < count + 128; i++) store<u32>(list + 4 * i, batch);
}
