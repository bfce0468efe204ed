// Draws each trial's erasures, counts G from the flags alone, and puts each trial with G > 0 in its class's worklist.
// With zones it gives each a ticket instead, by which enlist-by-span.wgsl does that. A thread takes up to 32 trials in a
// row.
// imports erasures histogram worklists spans

// For a profile: counts each bit that `findInactivations` has left in `erased`.
fn tallyInactivated() {
  for (var block = 0u; block < BLOCKS; block++) { // expanded if FEW_BLOCKS
    var rest = erased[block];
    if (!isEmpty(rest)) {
      loop {
        let later = withoutFirst(rest);
        let first = rest ^ later;
        let word = u32(first.y != 0u) + 2u * u32(first.z != 0u) + 3u * u32(first.w != 0u);
        let bit = firstTrailingBit(first.x | first.y | first.z | first.w);
        tallyBit(INACTIVATED_AT, 128u * block + 32u * word + bit);
        rest = later;
        if (isEmpty(rest)) { break; }
      }
    }
  }
}

// For the trial whose erased information bits are in `erased`.
fn giveTicket(trial: u32, inactivations: u32) {
  var zones = 0u;
  for (var block = 0u; block < BLOCKS; block++) { // expanded if FEW_BLOCKS
    zones |= zonesIn(block, erased[block]);
  }
  var ticket = NO_TICKET;
  if (inactivations > 0u) {
    let key = SPANS * classOf(inactivations) + spanOf(zones);
    ticket = (key << TICKET_BITS) | atomicAdd(&counters[SPAN_COUNTS + key], 1u);
  }
  worklist[params.ticketsAt + trial] = ticket;
}

fn runThread(id: u32) {
  let first = id * params.trialsPerThread;
  // Bit r of above[c] says that trial r is in class c or a later one.
  var above = array<u32, CLASSES + 1u>();
  // The commonest G, those below 4, are counted in a byte each.
  var smallCounts = 0u;
  var r = 0u;
  loop {
    drawErasures(first + r);
    let isWanted = first + r < params.count;
    if (STREAM_ONLY) {
      for (var block = 0u; block < BLOCKS; block++) { // expanded
        smallCounts ^= erased[block].x ^ erased[block].y ^ erased[block].z ^ erased[block].w;
      }
    } else {
      let inactivations = findInactivations();
      smallCounts += u32(isWanted & (inactivations < 4u)) << (8u * inactivations % 32u);
      if (isWanted & (inactivations >= 4u)) { tally(INACTIVATIONS, 0u, inactivations); }
      for (var c = 0u; c < CLASSES; c++) { // expanded
        above[c] |= select(0u, u32(isWanted) << r, inactivations > CLASS_FLOORS[c]);
      }
      if (HAS_ZONES & isWanted) { giveTicket(first + r, inactivations); }
      if (PROFILE & isWanted) { tallyInactivated(); }
    }
    r++;
    if (r >= params.trialsPerThread) { break; }
  }
  for (var value = 0u; value < 4u; value++) { // expanded
    atomicAdd(&bins[value], (smallCounts >> (8u * value)) & 0xffu);
  }
  if (!HAS_ZONES & (params.wantsWorklists != 0u)) {
    for (var c = 0u; c < CLASSES; c++) { // expanded
      enlist(c, first, above[c] ^ above[c + 1u]);
    }
  }
  flushTallies(INACTIVATIONS, INACTIVATED_AT, id);
}
