// The twin of erasureOrder in src/random/stream.ts.
// imports generators flags record

// A flag for each of the user's positions that has been drawn.
var<private> drawnWords: array<u32, 4u * BLOCKS>;

// The list that is shuffled, a byte to an entry. Each is kept XORed with its index, so the list starts in order.
// That of a longer code lies in the record instead, and then LIST_WORDS is 0.
var<private> list: array<u32, max(1u, LIST_WORDS)>;

// An entry of the part of the list that is still to be drawn from.
fn listEntry(index: u32) -> u32 {
  if (LIST_WORDS > 0u) { return ((list[index / 4u] >> (index % 4u * 8u)) & 0xffu) ^ index; }
  // An entry changes only when it is drawn, so most need no trip to memory.
  var entry = index;
  if (spread(drawnWords[index / 32u], index % 32u) != 0u) { entry = load(params.orderAt + index); }
  return entry;
}

// Puts a new entry in the list, and returns the one that was there.
fn exchange(index: u32, entry: u32) -> u32 {
  let old = listEntry(index);
  if (LIST_WORDS > 0u) {
    list[index / 4u] ^= (old ^ entry) << (index % 4u * 8u);
  } else {
    store(params.orderAt + index, entry);
  }
  return old;
}

// Leaves a trial's flags in `erased`, and if asked its erased positions in the open record, in the order drawn.
fn shuffleErasures(trial: u32, keepsOrder: bool) {
  seedGenerator(trial, 0u, PURPOSE_SHUFFLE);
  var i = 0u;
  loop {
    let position = exchange(i + below(params.n - i), listEntry(i));
    if (keepsOrder) { store(params.orderAt + i, position); }
    drawnWords[position / 32u] |= 1u << (position % 32u);
    i++;
    if (i >= params.erasures) { break; }
  }
  for (var block = 0u; block < BLOCKS; block++) { // expanded if FEW_BLOCKS
    let w = 4u * block;
    erased[block] = vec4u(drawnWords[w], drawnWords[w + 1u], drawnWords[w + 2u], drawnWords[w + 3u]);
  }
  placeFlags();
}
