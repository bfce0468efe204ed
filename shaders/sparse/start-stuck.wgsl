// Fills the records of the stuck trials from their flags. A part of a record is the entry of a check, or after those a word
// of the trial's own flags. A thread takes one part, from `begin` on, for the stuck trials of one word of the columns' flags.
// imports stuck-record lanes

var<private> parts: array<u32, 32>;

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let part = params.begin + id.x / params.paddedCount;
  if (part >= params.end) { return; }
  // The host lists each such word with its stuck trials, and the place in the group of the first of them.
  let listed = params.ticketsAt + 3u * (id.x % params.paddedCount);
  let word = atomicLoad(&counters[listed]);
  let stuckTrials = atomicLoad(&counters[listed + 1u]);
  var place = atomicLoad(&counters[listed + 2u]);

  let isEntry = part < params.checkCount;
  var at = 32u * (part - params.checkCount);
  var end = min(at + 32u, params.length);
  if (isEntry) {
    at = tableWords[params.checkStartsAt + part];
    end = tableWords[params.checkStartsAt + part + 1u];
  }
  loop {
    var column = at;
    if (isEntry) { column = tableWords[at]; }
    let flags = queue[wordOf(column, word)];
    let added = select(1u << (column % 32u), ONE_ERASURE, isEntry);
    let toggled = select(0u, column, isEntry);
    for (var trial = 0u; trial < 32u; trial++) { // expanded
      parts[trial] = select(parts[trial], (parts[trial] + added) ^ toggled, (flags & (1u << trial)) != 0u);
    }
    at++;
    if (at >= end) { break; }
  }

  // The other trials store to a word that a stuck one has no use for yet. That spares llvmpipe the branches.
  let last = place + countOneBits(stuckTrials) - 1u;
  for (var trial = 0u; trial < 32u; trial++) { // expanded
    let isStuck = (stuckTrials & (1u << trial)) != 0u;
    openStuck(min(place, last));
    store(select(RANK, ENTRIES + part, isStuck), parts[trial]);
    place += u32(isStuck);
  }
  confirmLoops();
}
