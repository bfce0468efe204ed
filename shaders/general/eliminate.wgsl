// Gaussian elimination within the pass, on all the fields of a word at once. It spares narrow trials from having their
// equations written to memory and read back one by one.
// imports pass-thread fields

// For each variable: the pivot whose newest variable it is, and all ones in the fields that have such a pivot.
var<private> pivots: array<u32, WIDTH>;
var<private> hasPivot: array<u32, WIDTH>;

// G_i and its peak, each as that many ones at the foot of a field.
var<private> openOnes: u32;
var<private> peakOnes: u32;

// Takes a mask of the fields that make a variable at this bit, and its equation, which is 0 in those that have none.
fn eliminate(inactivated: u32, equation: u32) {
  var rest = equation;
  var consolidated = 0u;
  for (var older = 0u; older < WIDTH; older++) { // expanded
    const v = WIDTH - 1u - older;
    let holds = erasedMask(rest, v);
    let isNew = holds & ~hasPivot[v];
    pivots[v] |= rest & isNew;
    hasPivot[v] |= holds;
    consolidated |= isNew;
    rest ^= pivots[v] & holds;
  }
  // A 1 that passes into the next field lands at its foot, which is set anyway.
  openOnes |= ((openOnes << 1u) | FIELD_STARTS) & inactivated;
  peakOnes |= openOnes;
  openOnes &= ((openOnes & ~FIELD_STARTS) >> 1u) | ~consolidated;
}

// Leaves each trial's rank and peak in its record.
fn storeRanks() {
  var closed = 0u;
  for (var v = 0u; v < WIDTH; v++) { // expanded
    closed |= hasPivot[v] & (FIELD_STARTS << v);
  }
  for (var field = 0u; field < FIELDS; field++) { // expanded
    const mask = FIELD << (field * WIDTH);
    openField(field);
    store(RECORD_RANK, countOneBits(closed & mask));
    store(RECORD_PEAK, countOneBits(peakOnes & mask));
  }
}
