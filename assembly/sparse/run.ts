// Counts trials on a code's own checks. All lanes peel together, and those that need more go on one at a time.
import { addTo, and, CELL, clear, countOnes, without, word, zero } from '../vector';
import { countAmbiguous, countLanes, countLeft, countsBp, countsMap, iterationLimits, limitCount } from './bits';
import { ambiguity, shownByTargets } from './equations';
import { drawLanes, firstLanes, hasLane, patternOf, separateLanes } from './lanes';
import { openLanes, reviveChecks, lap } from './lap';
import {
  ambiguityCounts,
  columnCount,
  flags,
  iterationCounts,
  LANES,
  nextFlags,
  paddedColumns,
  watchedCount,
} from './layout';
import { inactivate, inactivateRest, peel, peelOnce, startTrial, watchedLeft } from './trial';

/**
 * A lane on its own costs about two laps, and the laps still to come are about a quarter of those so far. So the
 * lanes that still gain go on alone once the laps so far are this many times their number.
 */
const LAPS_PER_LANE: u32 = 8;

/**
 * Counts the first trials of the source, and returns how many are stuck. Unless it `countsIterations`, the others are
 * counted as if they took none.
 */
export function runOnGraph(count: u32, countsIterations: bool, findsAmbiguity: bool): u32 {
  memory.fill(iterationCounts, 0, 4 * (columnCount + 1));
  memory.fill(ambiguityCounts, 0, 4 * (columnCount + 1));
  let stuck: u32 = 0;
  for (let done: u32 = 0; done < count; done += LANES) {
    const size = min(LANES, count - done);
    drawLanes(done, size);
    reviveChecks();
    const unsettled = countsIterations ? iterate(firstLanes(size)) : lapWhileWorthIt();
    const open = openLanes();
    const decoded = size - countOnes(open);
    if (!countsIterations) addTo(iterationCounts, 0, decoded);
    addTo(ambiguityCounts, 0, decoded);

    const alone = findsAmbiguity ? open : and(open, unsettled);
    const settled = without(open, alone);
    stuck += countOnes(settled);
    if (v128.any_true(countsBp ? open : alone)) separateLanes();
    if (countsBp && v128.any_true(settled)) countLanes(limitCount, settled);
    if (v128.any_true(alone)) stuck += finishAlone(alone, countsIterations ? unsettled : zero(), findsAmbiguity);
  }
  return stuck;
}

/** Returns the lanes that may still gain. */
function lapWhileWorthIt(): v128 {
  let helped = lap(flags);
  for (let laps: u32 = 1; LAPS_PER_LANE * countOnes(helped) > laps; laps++) helped = lap(flags);
  return helped;
}

/** This many iterations are usual at any ε. Beyond them, lanes go on alone once that costs no more than has been spent. */
const LEAST_ITERATIONS_TOGETHER: u32 = 64;

/** Where `iterate` stopped: after how many iterations, and at which of the limits. */
let iterationsDone: u32 = 0;
let nextLimit: u32 = 0;

/** Iterates while that is worth it, and counts each lane as it decodes. Returns the lanes that may still gain. */
function iterate(used: v128): v128 {
  const bytes = CELL * columnCount;
  memory.copy(nextFlags, flags, bytes);
  let open = used;
  let helped = used;
  nextLimit = 0;
  for (iterationsDone = 0; ; iterationsDone++) {
    const stillOpen = openLanes();
    addTo(iterationCounts, iterationsDone, countOnes(without(open, stillOpen)));
    open = stillOpen;
    for (; isAtLimit(nextLimit, iterationsDone); nextLimit++) countAtLimit(nextLimit, open);
    if (iterationsDone > LEAST_ITERATIONS_TOGETHER + 2 * countOnes(helped)) break;
    helped = lap(nextFlags);
    if (!v128.any_true(helped)) break;
    memory.copy(flags, nextFlags, bytes);
  }
  for (let index = nextLimit; index < limitCount; index++) countAtLimit(index, without(open, helped));
  return and(open, helped);
}

function isAtLimit(index: u32, iterations: u32): bool {
  return index < limitCount && word(iterationLimits, index) == iterations;
}

/** Goes on from where `iterate` stopped, for the trial in hand. Returns its iterations in all. */
function iterateAlone(): u32 {
  let iterations = iterationsDone;
  let index = nextLimit;
  while (watchedLeft() > 0 && peelOnce()) {
    iterations++;
    for (; isAtLimit(index, iterations) && watchedLeft() > 0; index++) countLeft(index);
  }
  for (; index < limitCount && watchedLeft() > 0; index++) countLeft(index);
  return iterations;
}

/** Between two iterations, when the next flags are a copy of the flags. */
function countAtLimit(index: u32, open: v128): void {
  if (!v128.any_true(open)) return;
  separateLanes();
  countLanes(index, open);
  memory.copy(flags, nextFlags, CELL * columnCount);
  clear(flags + CELL * columnCount, flags + CELL * paddedColumns);
}

/** Returns how many of these lanes are stuck. They must have been separated. Those that are `iterating` count their iterations. */
function finishAlone(lanes: v128, iterating: v128, findsAmbiguity: bool): u32 {
  let stuck: u32 = 0;
  for (let trial: u32 = 0; trial < LANES; trial++) {
    if (!hasLane(lanes, trial)) continue;
    startTrial(patternOf(trial));
    const iterations = hasLane(iterating, trial) ? iterateAlone() : 0;
    peel();
    const isStuck = watchedLeft() > 0;
    stuck += <u32>isStuck;
    if (!isStuck) addTo(iterationCounts, iterations, 1);
    if (isStuck && countsBp) countLeft(limitCount);
    if (isStuck && findsAmbiguity) inactivate();
    if (isStuck && findsAmbiguity && watchedCount > 0) inactivateRest();
    const open = isStuck && findsAmbiguity ? ambiguity() : 0;
    const shown = open > 0 && watchedCount > 0 ? shownByTargets(open) : open;
    addTo(ambiguityCounts, shown, 1);
    if (shown > 0 && countsMap) countAmbiguous(open);
  }
  return stuck;
}
