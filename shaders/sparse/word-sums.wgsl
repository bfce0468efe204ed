// The twin of quad-sums.wgsl, for passes that have a word of a trial's variables.

const PASS_WORDS = 1u;

fn sumAt(thread: u32, check: u32) -> u32 {
  return 4u * params.sumsAt + (thread / TILE * (params.checkCount + 1u) + check) * TILE + thread % TILE;
}

fn loadSum(thread: u32, check: u32) -> vec4u {
  return vec4u(cellWords[sumAt(thread, check)]);
}

fn addToSum(thread: u32, check: u32, value: vec4u) {
  cellWords[sumAt(thread, check)] ^= value.x;
}

fn storeEquation(row: u32, passIndex: u32, sum: vec4u) {
  cellWords[4u * equationAt(row, passIndex / 4u) + passIndex % 4u] = sum.x;
}
