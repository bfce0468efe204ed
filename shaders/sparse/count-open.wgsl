// Makes a histogram of what add-flags.wgsl has found, for the trials that have not decoded. A thread takes 32 trials.
// imports lanes

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= 4u * params.bundles) { return; }
  for (var rest = failedLanes(id.x); rest != 0u; rest &= rest - 1u) {
    let positions = atomicLoad(&counters[params.ticketsAt + 32u * id.x + firstTrailingBit(rest)]);
    atomicAdd(&counters[params.outcomesAt + positions], 1u);
  }
}
