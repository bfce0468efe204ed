// A thread of the pass carries FIELDS trials, each in a field of WIDTH bits of every word. In a message a field holds
// the trial's variables. In a word of flags it holds WIDTH positions.

// All ones in the fields whose trial has this flag of the word set.
fn erasedMask(flags: u32, position: u32) -> u32 {
  if (WIDTH == 32u) { return spread(flags, position); }
  return ((flags >> position) & FIELD_STARTS) * FIELD;
}

// With one trial to a word: the number of its next variable, counted from the first that this pass carries.
// With several: the bit of each one's next variable.
var<private> nextVariable: u32;

// A new variable for each trial in the mask.
fn inactivate(mask: u32) -> u32 {
  if (WIDTH == 32u) {
    let fresh = variableBit(nextVariable) & mask;
    nextVariable -= mask;
    return fresh;
  }
  let fresh = nextVariable & mask;
  // A full field is never asked for more, and must not carry into its neighbour.
  nextVariable += fresh & ~(FIELD_STARTS << (WIDTH - 1u));
  return fresh;
}
