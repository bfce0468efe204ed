// Clears `end` quads of the sums, `count` to a thread. Through OpenGL, clearBuffer takes the host far longer.

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3u, @builtin(workgroup_id) group: vec3u) {
  for (var turn = 0u; turn < params.count; turn++) {
    let at = (group.x * params.count + turn) * THREADS + id.x % THREADS;
    if (at < params.end) { cells[params.sumsAt + at] = vec4u(); }
  }
}
