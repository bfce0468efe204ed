// The lists of trials that wait to be decoded, one for each class of G.

// The class of a trial with G > 0.
fn classOf(inactivations: u32) -> u32 {
  var classIndex = 0u;
  for (var c = 1u; c < CLASSES; c++) { // expanded
    classIndex += u32(inactivations > CLASS_FLOORS[c]);
  }
  return classIndex;
}

// Appends the trials `first` + r to the worklist of a class, for each bit r of `members`.
fn enlist(classIndex: u32, first: u32, members: u32) {
  if (members == 0u) { return; }
  let enlisted = atomicAdd(&counters[WORKLIST_LENGTHS + classIndex], countOneBits(members));
  var at = classIndex * params.batchTrials + enlisted;
  var rest = members;
  loop {
    worklist[at] = first + firstTrailingBit(rest);
    at++;
    rest &= rest - 1u;
    if (rest == 0u) { break; }
  }
}
