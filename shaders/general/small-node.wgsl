// A node within a twig, as straight-line code. WGSL has no recursion, so the host repeats this file for each size.

// Decodes the bits below the node, and returns their partial sums.
fn decodeBits$SIZE(input: array<u32, $SIZE>, flags: array<u32, $FLAG_WORDS>) -> array<u32, $SIZE> {
  var backs: array<u32, $HALF_FLAG_WORDS>;
  var leftFlags: array<u32, $HALF_FLAG_WORDS>;
  var rightFlags: array<u32, $HALF_FLAG_WORDS>;
  for (var w = 0u; w < $HALF_FLAG_WORDS; w++) { // expanded
    // Where a node is smaller than a field, the rest of the field holds rubbish, which nothing reads.
    backs[w] = flags[w + $HALF / WIDTH] >> ($HALF % WIDTH);
    leftFlags[w] = flags[w] | backs[w];
    rightFlags[w] = flags[w] & backs[w];
  }

  // a ^ b, unchecked, since an erased message is never used.
  var child: array<u32, $HALF>;
  for (var j = 0u; j < $HALF; j++) { // expanded
    child[j] = input[j] ^ input[$HALF + j];
  }
  let left = decodeBits$HALF(child, leftFlags);

  // b, or a ^ the left partial sum where b is erased.
  for (var j = 0u; j < $HALF; j++) { // expanded
    child[j] = input[$HALF + j] ^ ((child[j] ^ left[j]) & erasedMask(backs[j / WIDTH], j % WIDTH));
  }
  let right = decodeBits$HALF(child, rightFlags);

  if ($SIZE == 4u) { storeLeaves(); }
  var sums: array<u32, $SIZE>;
  for (var j = 0u; j < $HALF; j++) { // expanded
    sums[j] = left[j] ^ right[j];
    sums[$HALF + j] = right[j];
  }
  return sums;
}
