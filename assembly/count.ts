import { ambiguity, batch, peak } from './layout';
import { addTo } from './vector';

/** Counts a trial of the batch whose D is known, but not its peak. If it decodes, it counts as if that were 1. */
export function countWithoutPeak(trial: u32, open: u32): void {
  const isBlank = trial == batch;
  addTo(select<u32>(ambiguity, peak, open > 0), max<u32>(open, 1), <u32>!isBlank);
}
