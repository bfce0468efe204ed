// One trial's erasures, in the positions of c.
// imports draw-block flags

// Leaves the flags of a trial, which is counted from the first of the batch, in `erased`. With GIVEN the
// host has written them behind the queues, and with BITS the trial's own number.
fn drawErasures(trial: u32) {
  if (GIVEN) {
    for (var block = 0u; block < BLOCKS; block++) { // expanded if FEW_BLOCKS
      let at = params.givenAt + 4u * (trial * BLOCKS + block);
      erased[block] = vec4u(queue[at], queue[at + 1u], queue[at + 2u], queue[at + 3u]);
    }
    return;
  }
  var drawn = trial;
  if (BITS) { drawn = queue[params.givenAt + trial]; }
  for (var block = 0u; block < SENT_BLOCKS; block++) { // expanded if FEW_BLOCKS
    erased[block] = drawBlock(drawn, block);
  }
  placeFlags();
}
