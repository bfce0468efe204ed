// The part of the schedule that a group of trials is decoded on. Before a trial's first variable every message is 0,
// and once its last variable is closed nothing more can happen. Where that will be is not known, so the window ends at a
// cut, and the trials that are still open there are repeated without one.
import { DYNAMIC, FROZEN, INFORMATION, OP, SIZE, SLOT, START } from '../../src/backends/step-format';
import { LEAST_TO_MOVE_CUT, ONE_REPEAT_IN, ZONES } from '../../src/backends/zone-format';
import {
  batch,
  dimension,
  field,
  hasZones,
  lastCheck,
  length,
  slots,
  STEP,
  steps,
  stepsEnd,
  zoneMasks,
} from '../layout';
import { addTo, word } from '../vector';

/** The window's first step, which is a leaf, and the step after its last. */
export let windowStart: u32 = 0;
export let windowEnd: u32 = 0;

/** No step before this one needs the sums of the dynamic frozen bits. */
export let firstDynamic: u32 = 0;

/** For each zone: its first leaf, and the step after its last. */
const ZONE_STARTS: u32 = <u32>memory.data(4 * ZONES);
const ZONE_ENDS: u32 = <u32>memory.data(4 * ZONES);

/** By the zone of a trial's last variable: the last zone of its window, and how many were tried and repeated since. */
const CUTS: u32 = <u32>memory.data(4 * ZONES);
const TRIED: u32 = <u32>memory.data(4 * ZONES);
const REPEATED: u32 = <u32>memory.data(4 * ZONES);

/** Once the host has written the steps. */
export function findZones(): void {
  // One step more says where all slots and information bits end.
  store<u32>(stepsEnd + 4 * SLOT, slots);
  store<u32>(stepsEnd + 4 * INFORMATION, dimension);
  firstDynamic = stepsEnd;
  const zoneSize = max<u32>(1, length / ZONES);
  memory.fill(ZONE_STARTS, 0, 4 * ZONES);
  for (let step = steps; step < stepsEnd; step += STEP) {
    if (field(step, OP) < <u32>FROZEN) continue;
    if (field(step, DYNAMIC) != 0) firstDynamic = min(firstDynamic, step);
    const start = field(step, START);
    for (let zone = start / zoneSize; zone * zoneSize < start + field(step, SIZE); zone++) {
      if (word(ZONE_STARTS, zone) == 0) store<u32>(ZONE_STARTS + 4 * zone, step);
      store<u32>(ZONE_ENDS + 4 * zone, step + STEP < lastCheck ? step + STEP : stepsEnd);
    }
  }
  forgetCuts();
}

/** Cuts only ever move on, so they start again for other trials. */
export function forgetCuts(): void {
  for (let zone: u32 = 0; zone < <u32>ZONES; zone++) moveCut(zone, zone);
}

function moveCut(zone: u32, cut: u32): void {
  store<u32>(CUTS + 4 * zone, min<u32>(cut, ZONES - 1));
  store<u32>(TRIED + 4 * zone, 0);
  store<u32>(REPEATED + 4 * zone, 0);
}

export function lastZone(trial: u32): u32 {
  return 31 - clz(word(zoneMasks, trial));
}

export function firstZone(trial: u32): u32 {
  return ctz(word(zoneMasks, trial));
}

export function cutOf(trial: u32): u32 {
  return word(CUTS, lastZone(trial));
}

export function openWholeWindow(): void {
  windowStart = steps;
  windowEnd = stepsEnd;
}

/** The window that holds those of the listed trials. The first is not blank. */
export function openWindow(trials: u32, count: u32, mayCut: bool): void {
  openWholeWindow();
  if (!hasZones) return;
  let zones: u32 = 0;
  let cut: u32 = 0;
  for (let i: u32 = 0; i < count && word(trials, i) != batch; i++) {
    zones |= word(zoneMasks, word(trials, i));
    cut = max(cut, cutOf(word(trials, i)));
  }
  windowStart = word(ZONE_STARTS, ctz(zones));
  if (mayCut) windowEnd = word(ZONE_ENDS, cut);
}

export function isCut(): bool {
  return windowEnd != stepsEnd;
}

export function noteTried(trials: u32, count: u32): void {
  for (let i: u32 = 0; hasZones && i < count; i++) addTo(TRIED, lastZone(word(trials, i)), 1);
}

/** Takes the trials that were open at their cut, and moves the cuts at which too many were. */
export function noteRepeated(trials: u32, count: u32): void {
  if (!hasZones) return;
  for (let i: u32 = 0; i < count; i++) addTo(REPEATED, lastZone(word(trials, i)), 1);
  for (let zone: u32 = 0; zone < <u32>ZONES; zone++) {
    const tried = word(TRIED, zone);
    const repeated = word(REPEATED, zone);
    if (tried < <u32>LEAST_TO_MOVE_CUT) continue;
    // Where most trials are still open, one zone more will not be enough.
    const further = <u32>(<u32>ONE_REPEAT_IN * repeated > tried) + <u32>(2 * repeated > tried);
    moveCut(zone, word(CUTS, zone) + further);
  }
}
