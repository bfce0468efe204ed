// The sums of a stuck trial's checks, for passes that have a quad of its variables. word-sums.wgsl is the twin of this.
// A thread takes one pass of one trial, and the sums of a tile of threads are interleaved.

const PASS_WORDS = 4u;

// One more than the last check has a spare sum.
fn sumAt(thread: u32, check: u32) -> u32 {
  return params.sumsAt + (thread / TILE * (params.checkCount + 1u) + check) * TILE + thread % TILE;
}

fn loadSum(thread: u32, check: u32) -> vec4u {
  return cells[sumAt(thread, check)];
}

fn addToSum(thread: u32, check: u32, value: vec4u) {
  cells[sumAt(thread, check)] ^= value;
}

fn storeEquation(row: u32, passIndex: u32, sum: vec4u) {
  cells[equationAt(row, passIndex)] = sum;
}
