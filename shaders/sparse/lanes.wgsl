// The erasure flags of a batch on a code's own checks. A bundle is 128 trials, and has a quad of flags for each column,
// with a bit for each trial. The bundles of a tile are interleaved, so neighbouring threads read neighbouring words.

fn quadOf(column: u32, bundle: u32) -> u32 {
  return (bundle / TILE * params.length + column) * TILE + bundle % TILE;
}

// The same for 32 trials, which have word `word` % 4 of their bundle's quads.
fn wordOf(column: u32, word: u32) -> u32 {
  return 4u * quadOf(column, word / 4u) + word % 4u;
}

// The trials of this word of a column that belong to the batch.
fn usedLanes(word: u32) -> u32 {
  return lowBits(params.batchTrials - min(params.batchTrials, 32u * word));
}

// The word of the counters that says in how many laps the bundle has gained.
fn gainsOf(bundle: u32) -> u32 {
  return HEADER_WORDS + bundle;
}

// The words of the counters with a bit for each trial: that it has been counted as decoded, and that it has an erasure.
fn decodedOf(word: u32) -> u32 {
  return HEADER_WORDS + params.bundles + word;
}

fn openOf(word: u32) -> u32 {
  return HEADER_WORDS + 5u * params.bundles + word;
}

fn failedLanes(word: u32) -> u32 {
  return usedLanes(word) & ~atomicLoad(&counters[decodedOf(word)]);
}

// A bundle that a lap has not helped will never gain again.
fn isLive(bundle: u32) -> bool {
  return atomicLoad(&counters[gainsOf(bundle)]) >= params.stage;
}
