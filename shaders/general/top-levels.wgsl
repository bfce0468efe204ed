// The levels of the tree above the subtrees. They work in place, in the cells of a node's own positions. While its left
// child is decoded, a node's back half keeps b, or a where b is erased. While the right one is, its front half keeps
// the left partial sums. The zero word was sent, so a node that holds the thread's first bit has the input 0, which is
// never written.
// imports pass-thread fields

// Where a record has the flag of this position, at the level whose nodes have this size.
fn flagWordAt(size: u32, position: u32) -> u32 {
  let level = firstLeadingBit(params.treeLength) - firstLeadingBit(size);
  return params.flagsAt + level * params.levelWords + position / 32u;
}

// For each field, the flags of 32 positions.
alias FlagWords = array<u32, FIELDS>;

fn flagWords(size: u32, position: u32) -> FlagWords {
  let at = flagWordAt(size, position);
  var words: FlagWords;
  for (var field = 0u; field < FIELDS; field++) { // expanded
    openField(field);
    words[field] = load(at);
  }
  return words;
}

// The masks of the erased among four of those positions.
fn erasedQuad(words: FlagWords, position: u32) -> vec4u {
  var flags = 0u;
  for (var field = 0u; field < FIELDS; field++) { // expanded
    flags |= ((words[field] >> (position % 32u)) & 15u) << (field * WIDTH);
  }
  return vec4u(erasedMask(flags, 0u), erasedMask(flags, 1u), erasedMask(flags, 2u), erasedMask(flags, 3u));
}

// Given a node's input, writes that of its left child, and what it keeps for the right one.
fn passDown(front: u32, back: u32, a: vec4u, b: vec4u, backErased: vec4u) {
  writeQuad(front, a ^ b);
  writeQuad(back, b ^ ((a ^ b) & backErased));
}

fn descendLeft(start: u32, size: u32) {
  let half = size / 2u;
  var at = start;
  loop {
    let backFlags = flagWords(size, at + half);
    loop {
      passDown(at, at + half, readQuad(at), readQuad(at + half), erasedQuad(backFlags, at));
      at += 4u;
      if (at % 32u == 0u) { break; }
    }
    if (at >= start + half) { break; }
  }
}

// Makes the partial sums of a node from those of its children.
fn mergeSums(start: u32, size: u32) {
  let half = size / 2u;
  var at = start;
  loop {
    writeQuad(at, (readQuad(at) & wasDecoded(start + half)) ^ readQuad(at + half));
    at += 4u;
    if (at >= start + half) { break; }
  }
}

// Crosses from a left child to the right child from `start`. It merges the partial sums of the one, makes the input of
// the other, and descends to the left from there. Doing the three together halves the reads.
fn crossOver(start: u32, size: u32) {
  let half = size / 2u;
  var at = start;
  loop {
    let frontFlags = flagWords(2u * size, at);
    let backFlags = flagWords(2u * size, at + half);
    let ownBackFlags = flagWords(size, at + half);
    loop {
      let backSums = readQuad(at - half);
      let frontSums = (readQuad(at - size) & wasDecoded(start - half)) ^ backSums;
      writeQuad(at - size, frontSums);
      var a = frontSums & erasedQuad(frontFlags, at);
      var b = backSums & erasedQuad(backFlags, at);
      if (start - size > beginBit) {
        a ^= readQuad(at);
        b ^= readQuad(at + half);
      }
      passDown(at, at + half, a, b, erasedQuad(ownBackFlags, at));
      at += 4u;
      if (at % 32u == 0u) { break; }
    }
    if (at >= start + half) { break; }
  }
}

// Goes from a pair of subtrees that ends here to the next pair, if any: up, across, and down again.
fn climbOver(end: u32) {
  let largest = end & (0u - end);
  let isLast = end == params.treeLength;
  for (var size = 2u * SUBTREE_SIZE; size < select(largest, 2u * largest, isLast); size *= 2u) {
    mergeSums(end - size, size);
  }
  if ((TOP_LEVELS > 1u) & !isLast) {
    crossOver(end, largest);
    for (var size = largest / 2u; size > SUBTREE_SIZE; size /= 2u) {
      descendLeft(end, size);
    }
  }
}
