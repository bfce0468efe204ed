// What a thread of a pass works on: one pass of FIELDS neighbouring trials of a group, and its own cells.
// imports record cells window

var<private> passIndex: u32;
var<private> firstMember: u32;
var<private> ownQuads: u32;

// The first bit that the thread decodes, and the one after its last. They take in the windows of all its trials.
var<private> beginBit: u32;
var<private> endBit: u32;

// Returns whether the thread has any work.
fn beginPass(id: u32) -> bool {
  let thread = id % params.passThreads;
  passIndex = id / params.passThreads;
  firstMember = thread * FIELDS;
  ownQuads = firstQuad(passIndex, thread);
  if ((firstMember >= params.count) | (passIndex >= params.passes)) { return false; }
  openField(0u);
  return load(RECORD_INACTIVATIONS) > 32u * passIndex;
}

fn joinWindows() {
  beginBit = ~0u;
  for (var field = 0u; field < FIELDS; field++) { // expanded
    openField(field);
    let window = ownWindow();
    beginBit = min(beginBit, window.begin);
    endBit = max(endBit, window.end);
  }
}

// All ones if the node that ends at this bit was decoded. The cells of one that was not stand for zeros.
fn wasDecoded(end: u32) -> vec4u {
  return vec4u(select(0u, ~0u, !HAS_ZONES | (end > beginBit)));
}

fn readQuad(cell: u32) -> vec4u {
  return cells[quadOf(ownQuads, cell)];
}

fn writeQuad(cell: u32, quad: vec4u) {
  cells[quadOf(ownQuads, cell)] = quad;
}

// Turns to the record of the trial in this field. Fields beyond the group repeat its last trial.
fn openField(field: u32) {
  openRecord(min(firstMember + field, params.count - 1u));
}

// The flags of a subtree, from this word of each trial's record on, with each trial's in its own field.
fn gatherFlags(firstWord: u32) -> array<u32, SUBTREE_FLAG_WORDS> {
  var gathered = array<u32, SUBTREE_FLAG_WORDS>();
  var field = 0u;
  loop {
    openField(field);
    for (var w = 0u; w < SUBTREE_WORDS; w++) { // expanded
      let word = load(firstWord + w);
      for (var part = 0u; part < FIELDS; part++) { // expanded
        gathered[w * FIELDS + part] |= ((word >> (part * WIDTH)) & FIELD) << (field * WIDTH % 32u);
      }
    }
    field++;
    if (field >= FIELDS) { break; }
  }
  return gathered;
}
