// Counts each direct trial. Its pivots are its consolidations, and G_i peaks just before one of them. With one pass
// this finds the pivots itself. With several, the stages have marked them.
// imports rows images histogram

// Whether the first of these rows is a pivot.
fn isPivot(first: u32, members: u32) -> bool {
  if (IS_STAGED) { return true; }
  let cell = params.leavesAt + first + countOneBits(beforeFirst(members));
  return closeVariable(imageOf(cellWords[wordOf(0u, cell)] >> fieldShift())) != 0u;
}

fn countTrial() {
  resetImages();
  var rank = 0u;
  var peak = 0u;
  var created = 0u;
  var first = 0u;
  loop {
    let rows = rowsFrom(first, created);
    var rest = rows.present;
    if (IS_STAGED) { rest = load(params.pivotMarksAt + first / 32u); }
    rest = withoutIdle(rows, rest, rank);
    if (rest != 0u) {
      loop {
        peak = max(peak, createdBefore(rows, rest) - rank);
        if (isPivot(first, rest)) {
          if (PROFILE) { tallyBit(CONSOLIDATED_AT, first + countOneBits(beforeFirst(rest))); }
          rank++;
        }
        rest = withoutIdle(rows, rest & (rest - 1u), rank);
        if (rest == 0u) { break; }
      }
    }
    created = createdAfter(rows);
    first += 32u;
    if ((rank == inactivations) | (first >= params.end)) { break; }
  }
  tallyDecoded(member, inactivations - rank, peak);
}

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) thread: u32) {
  if (id.x < params.count) {
    openTrial(id.x);
    countTrial();
  }
  flushTallies(AMBIGUITY, CONSOLIDATED_AT, thread);
}
