// One trial's erasures, in the positions of c.
// imports draw-block flags

// Leaves the flags of a trial, which is counted from the first of the batch, in `erased`. With GIVEN the
// host has written them behind the worklists, and with BITS the trial's own number.
fn drawErasures(trial: u32) {
  if (GIVEN) {
    for (var block = 0u; block < BLOCKS; block++) { // expanded if FEW_BLOCKS
      let at = params.givenAt + 4u * (trial * BLOCKS + block);
      erased[block] = vec4u(worklist[at], worklist[at + 1u], worklist[at + 2u], worklist[at + 3u]);
    }
    return;
  }
  var drawn = trial;
  if (BITS) { drawn = worklist[params.givenAt + trial]; }
  for (var block = 0u; block < SENT_BLOCKS; block++) { // expanded if FEW_BLOCKS
    erased[block] = drawBlock(drawn, block);
  }
  placeFlags();
}
