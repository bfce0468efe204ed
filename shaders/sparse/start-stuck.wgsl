// Fills the records of the stuck trials from their flags. A thread takes one trial and a few of its parts, from `begin` on.
// A part is the entry of a check, or after those a word of the trial's own flags.
// imports stuck-record

var<private> trial: u32;

fn isErased(column: u32) -> u32 {
  return (queue[column * 4u * params.bundles + trial / 32u] >> (trial % 32u)) & 1u;
}

fn entryOf(check: u32) -> u32 {
  let end = tableWords[params.checkStartsAt + check + 1u];
  var at = tableWords[params.checkStartsAt + check];
  var entry = 0u;
  loop {
    let column = tableWords[at];
    entry = select(entry, (entry + ONE_ERASURE) ^ column, isErased(column) != 0u);
    at++;
    if (at >= end) { break; }
  }
  return entry;
}

fn flagsFrom(first: u32) -> u32 {
  let end = min(first + 32u, params.length);
  var column = first;
  var flags = 0u;
  loop {
    flags |= isErased(column) << (column % 32u);
    column++;
    if (column >= end) { break; }
  }
  return flags;
}

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3u) {
  openStuck(id.x % params.paddedCount);
  var part = params.begin + id.x / params.paddedCount * params.stage;
  if ((stuck >= params.count) | (part >= params.end)) { return; }
  trial = atomicLoad(&counters[params.ticketsAt + stuck]);
  if (part == 0u) { store(HAS_BEGUN, 0u); }
  let last = min(part + params.stage, params.end);
  loop {
    if (part < params.checkCount) {
      store(ENTRIES + part, entryOf(part));
    } else {
      store(ENTRIES + part, flagsFrom(32u * (part - params.checkCount)));
    }
    part++;
    if (part >= last) { break; }
  }
  confirmLoops();
}
