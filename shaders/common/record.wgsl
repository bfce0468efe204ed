// A record holds what the general kernels know of one trial. src/backends/webgpu/general/scratch.ts lays it out.
// The records of a tile of trials are interleaved, so that neighbouring threads touch neighbouring words.

var<private> recordAt: u32;

// Turns to the record of this member of the group.
fn openRecord(member: u32) {
  recordAt = member / TILE * TILE * params.recordWords + member % TILE;
}

fn load(index: u32) -> u32 {
  return records[recordAt + index * TILE];
}

fn store(index: u32, value: u32) {
  records[recordAt + index * TILE] = value;
}

fn loadBlock(index: u32) -> vec4u {
  return vec4u(load(index), load(index + 1u), load(index + 2u), load(index + 3u));
}

fn storeBlock(index: u32, block: vec4u) {
  for (var w = 0u; w < 4u; w++) { // expanded
    store(index + w, block[w]);
  }
}
