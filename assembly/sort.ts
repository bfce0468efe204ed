// Trials of about the same size are decoded together. So a batch is sorted by `widths`, which at first holds each G.
import { SPANS, ZONES } from '../src/backends/zone-format';
import { batch, dimension, hasZones, sorted, starts, widths } from './layout';
import { cutOf, firstZone } from './sc/window';
import { addTo, word } from './vector';

/**
 * Lists the trials whose width is above 0 in `sorted`, widest first, and returns how many they are. Unless `histogram`
 * is 0, it also counts every trial there by its width. With `byWindow`, those of one width are in order of their windows.
 */
export function sortByWidth(count: u32, histogram: u32, byWindow: bool = false): u32 {
  const sizes = widths;
  const places = starts;
  const list = sorted;
  // Trials of width 0 are set aside first, without a branch: they would queue up on one counter.
  const unsorted = list + 4 * (batch + 128);
  let busy: u32 = 0;
  for (let t: u32 = 0; t < count; t++) {
    store<u32>(unsorted + 4 * busy, t);
    busy += <u32>(word(sizes, t) != 0);
  }
  if (histogram != 0) addTo(histogram, 0, count - busy);
  if (byWindow && hasZones) sortByWindow(unsorted, busy, list);

  memory.fill(places, 0, 4 * (dimension + 1));
  for (let i: u32 = 0; i < busy; i++) addTo(places, word(sizes, word(unsorted, i)), 1);
  for (let width = dimension, wider: u32 = 0; width > 0; width--) {
    const found = word(places, width);
    if (histogram != 0) addTo(histogram, width, found);
    store<u32>(places + 4 * width, wider);
    wider += found;
  }
  for (let i: u32 = 0; i < busy; i++) {
    const t = word(unsorted, i);
    const place = places + 4 * word(sizes, t);
    const index = load<u32>(place);
    store<u32>(list + 4 * index, t);
    store<u32>(place, index + 1);
  }
  // The last group is filled up with the blank pattern, whose width is 0.
  for (let i = busy; i < busy + 128; i++) store<u32>(list + 4 * i, batch);
  return busy;
}

function windowKey(trial: u32): u32 {
  return ZONES * cutOf(trial) + firstZone(trial);
}

/** Sorts a list in place. `spare` has room for it. */
function sortByWindow(list: u32, count: u32, spare: u32): void {
  const places = starts;
  memory.fill(places, 0, 4 * (SPANS + 1));
  for (let i: u32 = 0; i < count; i++) addTo(places, windowKey(word(list, i)) + 1, 1);
  for (let key: u32 = 1; key < <u32>SPANS; key++) addTo(places, key, word(places, key - 1));
  for (let i: u32 = 0; i < count; i++) {
    const key = windowKey(word(list, i));
    store<u32>(spare + 4 * word(places, key), word(list, i));
    addTo(places, key, 1);
  }
  memory.copy(list, spare, 4 * count);
}
