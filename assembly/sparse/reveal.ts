// Trials that erase positions in random order, and then reveal them again, last drawn first.
import { PURPOSE_SHUFFLE } from '../../src/random/purposes';
import {
  OUTCOME_CHAIN,
  OUTCOME_CHAIN_ERASED,
  OUTCOME_ERASED,
  OUTCOME_SIZE,
  OUTCOME_WORDS,
} from '../../src/trials/trial-format';
import { DRAW_BYTES, seedTwo, setCounters, shuffle } from '../stream';
import { word } from '../vector';
import { columnCount, draws, isErased, order, revealed, sentCount, steps } from './layout';
import { findSurvivor } from './survivor';
import { left, peel, peelAfter, startListed, stepCount } from './trial';

/** Leaves the outcomes of at most one batch in `revealed`: of survivors, or else of stopping sets. */
export function runReveals(seed: f64, start: f64, count: u32, erasures: u32, small: u32, areSurvivors: bool): void {
  memory.fill(revealed, 0, 4 * OUTCOME_WORDS * count);
  for (let trial: u32 = 0; trial < count; trial++) {
    const place = trial % 8;
    if (place == 0) {
      setCounters(draws, <u64>start + trial, 0, PURPOSE_SHUFFLE);
      setCounters(draws + DRAW_BYTES, <u64>start + trial + 4, 0, PURPOSE_SHUFFLE);
      seedTwo(draws, <u64>seed);
    }
    shuffle<u32>(order, draws + DRAW_BYTES * (place / 4) + 4 * (place % 4), sentCount, erasures);
    startListed(order, erasures);
    peel();
    const outcome = revealed + 4 * OUTCOME_WORDS * trial;
    if (areSurvivors) findSurvivor(erasures, outcome);
    else followChain(erasures, 2 * small, outcome);
  }
}

/** The chain has the sets of up to `mostSize`. */
function followChain(erasures: u32, mostSize: u32, outcome: u32): void {
  let punctured = columnCount - sentCount;
  let stepsSeen: u32 = 0;
  let sizes: u64 = 0;
  for (let erased = erasures; left > 0 && erased > 0;) {
    for (; punctured > 0 && stepsSeen < stepCount; stepsSeen++)
      punctured -= <u32>(word(steps, 2 * stepsSeen) >= sentCount);
    const size = left - punctured;
    store<u32>(outcome + 4 * OUTCOME_SIZE, size);
    store<u32>(outcome + 4 * OUTCOME_ERASED, erased);
    if (size == 0) break;
    if (size <= mostSize) {
      if (sizes == 0) store<u32>(outcome + 4 * OUTCOME_CHAIN_ERASED, erased);
      sizes |= (<u64>1) << (size - 1);
    }
    erased--;
    while (load<u8>(isErased + word(order, erased)) == 0) erased--;
    peelAfter(word(order, erased));
  }
  store<u64>(outcome + 4 * OUTCOME_CHAIN, sizes);
}
