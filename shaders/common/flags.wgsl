// One trial's erasure flags, and how they pass down the SC tree. At each level a pair of flags (a, b) becomes
// (a | b, a & b). Flags beyond the end of a short code are 0, and stay so.
// imports blocks

var<private> erased: array<vec4u, BLOCKS>;

// Takes the flags from the user's positions to those of c.
fn placeFlags() {
  if (HAS_MOVES) {
    var drawn = erased;
    erased = array<vec4u, BLOCKS>();
    for (var at = 0u; at < params.moveCount; at++) {
      let route = tables[at];
      let source = drawn[route[MOVE_FROM] / 4u];
      let word = source[route[MOVE_FROM] % 4u];
      let by = route[MOVE_ROTATION];
      let moved = ((word << by) | (word >> ((32u - by) % 32u))) & route[MOVE_MASK];
      let isTarget = vec4u(0u, 1u, 2u, 3u) == vec4u(route[MOVE_TO] % 4u);
      erased[route[MOVE_TO] / 4u] |= select(vec4u(), vec4u(moved), isTarget);
    }
  }
  for (var block = 0u; block < BLOCKS; block++) { // expanded if FEW_BLOCKS
    erased[block] = (erased[block] & masks.sent[block]) | masks.punctured[block];
  }
}

// One of the levels at which the flags of a pair lie in different blocks. Level 0 is the root's.
fn polarizeAcrossBlocks(level: u32) {
  let half = BLOCKS >> (level + 1u);
  for (var pair = 0u; pair < BLOCK_PAIRS; pair++) { // expanded if FEW_BLOCKS
    let front = pair + (pair & ~(half - 1u));
    let a = erased[front];
    erased[front] |= erased[front + half];
    erased[front + half] &= a;
  }
}

// One level within words, which moves a lone erasure to the front of its pair.
fn polarizeWords(flags: vec4u, half: u32, fronts: u32) -> vec4u {
  let moved = (flags >> vec4u(half)) & ~flags & vec4u(fronts);
  return flags ^ (moved | (moved << vec4u(half)));
}

// The level within a block whose nodes have 128 flags, and the one whose nodes have 64.
fn polarizeHalves(f: vec4u) -> vec4u {
  return vec4u(f.xy | f.zw, f.xy & f.zw);
}

fn polarizeQuarters(f: vec4u) -> vec4u {
  return vec4u(f.x | f.y, f.x & f.y, f.z | f.w, f.z & f.w);
}

// The last seven levels, which leave the flags of 128 bits of u.
fn polarizeBlock(block: vec4u) -> vec4u {
  var f = polarizeQuarters(polarizeHalves(block));
  f = polarizeWords(f, 16u, 0x0000ffffu);
  f = polarizeWords(f, 8u, 0x00ff00ffu);
  f = polarizeWords(f, 4u, 0x0f0f0f0fu);
  f = polarizeWords(f, 2u, 0x33333333u);
  return polarizeWords(f, 1u, 0x55555555u);
}

// Returns G. It replaces the flags of c in `erased` by those of the information bits of u.
fn findInactivations() -> u32 {
  for (var level = 0u; level < BLOCK_LEVELS; level++) { // expanded if FEW_BLOCKS
    polarizeAcrossBlocks(level);
  }
  var counts = vec4u();
  for (var block = 0u; block < BLOCKS; block++) { // expanded if FEW_BLOCKS
    erased[block] = polarizeBlock(erased[block]) & masks.information[block];
    counts += countOneBits(erased[block]);
  }
  return counts.x + counts.y + counts.z + counts.w;
}
