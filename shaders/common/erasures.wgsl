// The twin of erasurePattern in src/random/stream.ts.
// imports generators flags

fn drawBlock(trial: u32, block: u32) -> vec4u {
  seedGenerator(trial, block, PURPOSE_ERASURES);
  var flags = vec4u();
  var open = ~vec4u();
  for (var w = 0u; w < 4u; w++) { // expanded
    for (var digit = 0u; digit < 6u; digit++) { // expanded
      let settled = open[w] & nextWord();
      flags[w] |= settled & spread(params.head, 5u - digit);
      open[w] ^= settled;
    }
  }
  loop {
    let rest = withoutFirst(open);
    flags |= (open ^ rest) & vec4u(select(0u, ~0u, (nextWord() >> 1u) < params.tail));
    open = rest;
    if (isEmpty(open)) { break; }
  }
  return flags;
}

// Leaves the flags of a trial, which is counted from the first of the batch, in `erased`. With GIVEN the
// host has written them behind the queues.
fn drawErasures(trial: u32) {
  if (GIVEN) {
    for (var block = 0u; block < BLOCKS; block++) { // expanded if FEW_BLOCKS
      let at = params.givenAt + 4u * (trial * BLOCKS + block);
      erased[block] = vec4u(queue[at], queue[at + 1u], queue[at + 2u], queue[at + 3u]);
    }
    return;
  }
  for (var block = 0u; block < SENT_BLOCKS; block++) { // expanded if FEW_BLOCKS
    erased[block] = drawBlock(trial, block);
  }
  placeFlags();
}
