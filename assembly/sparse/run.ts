// Counts trials on a code's own checks. All lanes peel together, and those that need more go on one at a time.
import { addTo, and, CELL, clear, countOnes, without, word, zero } from '../vector';
import { countAmbiguous, countLanes, countsBp, countsMap, countStuck, iterationLimits, limitCount } from './bits';
import { ambiguity } from './equations';
import { drawLanes, firstLanes, hasLane, patternOf, separateLanes } from './lanes';
import { ambiguityCounts, columnCount, flags, iterationCounts, LANES, nextFlags, paddedColumns } from './layout';
import { openLanes, reviveChecks, sweep } from './sweep';
import { inactivate, left, peel, startTrial } from './trial';

/**
 * A lane on its own costs about two sweeps, and the sweeps still to come are about a quarter of those so far. So the
 * lanes that still gain go on alone once the sweeps so far are this many times their number.
 */
const SWEEPS_PER_LANE: u32 = 8;

/** Returns how many trials are stuck. Unless it `countsIterations`, the others are counted as if they took none. */
export function countOnGraph(
  seed: u64,
  start: u64,
  count: u32,
  digits: u32,
  countsIterations: bool,
  findsAmbiguity: bool,
): u32 {
  memory.fill(iterationCounts, 0, 4 * (columnCount + 1));
  memory.fill(ambiguityCounts, 0, 4 * (columnCount + 1));
  let stuck: u32 = 0;
  for (let done: u32 = 0; done < count; done += LANES) {
    const size = min(LANES, count - done);
    drawLanes(seed, start + done, size, digits);
    reviveChecks();
    const unsettled = countsIterations ? iterate(firstLanes(size)) : sweepWhileWorthIt();
    const open = openLanes();
    const decoded = size - countOnes(open);
    if (!countsIterations) addTo(iterationCounts, 0, decoded);
    addTo(ambiguityCounts, 0, decoded);

    const alone = findsAmbiguity ? open : and(open, unsettled);
    const settled = without(open, alone);
    stuck += countOnes(settled);
    if (v128.any_true(countsBp ? open : alone)) separateLanes();
    if (countsBp && v128.any_true(settled)) countLanes(limitCount, settled);
    if (v128.any_true(alone)) stuck += finishAlone(alone, findsAmbiguity);
  }
  return stuck;
}

/** Returns the lanes that may still gain. */
function sweepWhileWorthIt(): v128 {
  let helped = sweep(flags);
  for (let sweeps: u32 = 1; SWEEPS_PER_LANE * countOnes(helped) > sweeps; sweeps++) helped = sweep(flags);
  return helped;
}

/** Iterates until nothing changes, and counts each lane as it decodes. No lane can gain after that. */
function iterate(used: v128): v128 {
  const bytes = CELL * columnCount;
  memory.copy(nextFlags, flags, bytes);
  let open = used;
  let index: u32 = 0;
  for (let iterations: u32 = 0; ; iterations++) {
    const stillOpen = openLanes();
    addTo(iterationCounts, iterations, countOnes(without(open, stillOpen)));
    open = stillOpen;
    for (; index < limitCount && word(iterationLimits, index) == iterations; index++) countAtLimit(index, open);
    if (!v128.any_true(sweep(nextFlags))) break;
    memory.copy(flags, nextFlags, bytes);
  }
  for (; index < limitCount; index++) countAtLimit(index, open);
  return zero();
}

/** Between two iterations, when the next flags are a copy of the flags. */
function countAtLimit(index: u32, open: v128): void {
  if (!v128.any_true(open)) return;
  separateLanes();
  countLanes(index, open);
  memory.copy(flags, nextFlags, CELL * columnCount);
  clear(flags + CELL * columnCount, flags + CELL * paddedColumns);
}

/** Returns how many of these lanes are stuck. They must have been separated. */
function finishAlone(lanes: v128, findsAmbiguity: bool): u32 {
  let stuck: u32 = 0;
  for (let trial: u32 = 0; trial < LANES; trial++) {
    if (!hasLane(lanes, trial)) continue;
    startTrial(patternOf(trial));
    peel();
    const isStuck = left > 0;
    stuck += <u32>isStuck;
    if (!isStuck) addTo(iterationCounts, 0, 1);
    if (isStuck && countsBp) countStuck();
    if (isStuck && findsAmbiguity) inactivate();
    const open = isStuck && findsAmbiguity ? ambiguity() : 0;
    addTo(ambiguityCounts, open, 1);
    if (open > 0 && countsMap) countAmbiguous(open);
  }
  return stuck;
}
