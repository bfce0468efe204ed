// The twin of src/random/generators.ts.

var<private> state: vec4u;

fn rotate(word: u32, by: u32) -> u32 {
  return (word << by) | (word >> (32u - by));
}

// One round of Threefry-4x32, which leaves words 1 and 3 swapped.
fn mixed(x: vec4u, first: u32, second: u32) -> vec4u {
  let a = x.x + x.y;
  let c = x.z + x.w;
  return vec4u(a, rotate(x.w, second) ^ c, c, rotate(x.y, first) ^ a);
}

// Starts the generator of one block of a trial, which is counted from the first of the batch.
fn seedGenerator(trial: u32, block: u32, purpose: u32) {
  let k0 = params.seedLow;
  let k1 = params.seedHigh;
  let k4 = k0 ^ k1 ^ 0x1bd11bdau;
  let low = params.startLow + trial;
  var x = vec4u(low + k0, params.startHigh + u32(low < trial) + k1, block, purpose);
  x = mixed(mixed(mixed(mixed(x, 10u, 26u), 11u, 21u), 13u, 27u), 23u, 5u) + vec4u(k1, 0u, 0u, k4 + 1u);
  x = mixed(mixed(mixed(mixed(x, 6u, 20u), 17u, 11u), 25u, 10u), 18u, 20u) + vec4u(0u, 0u, k4, k0 + 2u);
  x = mixed(mixed(mixed(mixed(x, 10u, 26u), 11u, 21u), 13u, 27u), 23u, 5u) + vec4u(0u, k4, k0, k1 + 3u);
  state = mixed(x, 6u, 20u).xwzy;
}

// xoshiro128++
fn nextWord() -> u32 {
  let s = state;
  let c = s.z ^ s.x;
  let d = s.w ^ s.y;
  state = vec4u(s.x ^ d, s.y ^ c, c ^ (s.y << 9u), rotate(d, 11u));
  return rotate(s.x + s.w, 7u) + s.x;
}

// A number below the bound, by Lemire's method. WGSL has no high multiply, so it is made from halves.
fn below(bound: u32) -> u32 {
  let leastAccepted = (0u - bound) % bound;
  var word: u32;
  loop {
    word = nextWord();
    if (word * bound >= leastAccepted) { break; }
  }
  let low = (word >> 16u) * (bound & 0xffffu) + (((word & 0xffffu) * (bound & 0xffffu)) >> 16u);
  let middle = (word & 0xffffu) * (bound >> 16u) + (low & 0xffffu);
  return (word >> 16u) * (bound >> 16u) + (low >> 16u) + (middle >> 16u);
}
