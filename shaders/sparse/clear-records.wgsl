// Clears the first `end` words of the records, `count` to a thread.

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) group: vec3u) {
  for (var turn = 0u; turn < params.count; turn++) {
    let at = (group.x * params.count + turn) * THREADS + id.x % THREADS;
    if (at < params.end) { records[at] = 0u; }
  }
}
