// Where the cells of a pass lie. src/backends/webgpu/general/scratch.ts lays them out. They go in quads of four, and
// the quads of a tile of threads are interleaved.

// The first quad of the pass with this number, for this thread of that pass.
fn firstQuad(passIndex: u32, thread: u32) -> u32 {
  let owner = passIndex * params.passThreads + thread;
  return owner / TILE * TILE * params.passQuads + owner % TILE;
}

// The index of the quad that holds a cell.
fn quadOf(first: u32, cell: u32) -> u32 {
  return first + cell / 4u * TILE;
}
