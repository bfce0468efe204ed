// Makes the erasures [begin, end) of a stopping or survivor trial, whose record starts as zeros. After its positions, in the order of
// erasureOrder in src/random/stream.ts, come the punctured columns. A thread takes one trial.
// imports stuck-record generators triples

// Each entry of the list is kept XORed with its index, so the list starts in order.
fn drawPosition(i: u32) -> u32 {
  let j = i + below(params.n - i);
  let position = load(params.orderAt + j) ^ j;
  store(params.orderAt + j, load(params.orderAt + i) ^ i ^ j);
  store(params.orderAt + i, position ^ i);
  return position;
}

fn runThread(id: u32) {
  if (id >= params.count) { return; }
  openStuck(id);
  seedGenerator(id, 0u, PURPOSE_SHUFFLE);
  if (params.begin > 0u) { state = loadBlock(GENERATOR); }
  for (var i = params.begin; i < params.end; i++) {
    var column = params.n + i - params.erasures;
    if (i < params.erasures) { column = drawPosition(i); }
    if (KEEPS_PLACES) { store(params.placesAt + column, i); }
    store(flagsAt(column), load(flagsAt(column)) | (1u << (column % 32u)));
    openList(checksOf(column));
    loop {
      for (var edge = 0u; edge < 3u; edge++) { // expanded
        let entryAt = entryOrNowhere(itemAt(edge));
        store(entryAt, (load(entryAt) + ONE_ERASURE) ^ column);
      }
      if (!hasNextTriple()) { break; }
    }
  }
  // That word is part of the state of follow-chain.wgsl, which must start as 0.
  store(NOWHERE, 0u);
  storeBlock(GENERATOR, state);
  confirmLoops();
}
