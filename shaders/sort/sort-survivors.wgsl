// Shuffles the positions of each survivor trial, counts its G, and puts it in its class's worklist. A thread takes one trial.
// imports shuffle histogram worklists

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(local_invocation_index) thread: u32) {
  if (id.x < params.count) {
    openRecord(id.x);
    shuffleErasures(params.first + id.x, false);
    let inactivations = findInactivations();
    tally(INACTIVATIONS, 0u, inactivations);
    enlist(classOf(inactivations), params.first + id.x, 1u);
  }
  flushTallies(INACTIVATIONS, INACTIVATED_AT, thread);
}
