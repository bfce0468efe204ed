// Peels with the checks [begin, end), which share no column. A thread takes a few of them, for one bundle.
// What they recover is cleared in the flags at `nextAt`. Where that is 0, the next layer gains from it at once.
// imports lanes blocks

// Returns the trials in which the check has a single erasure.
fn peelWith(start: u32, end: u32, bundle: u32) -> vec4u {
  var some = vec4u();
  var several = vec4u();
  var at = start;
  loop {
    let erased = queueQuads[tableWords[at] * params.bundles + bundle];
    several |= some & erased;
    some |= erased;
    at++;
    if (at >= end) { break; }
  }
  let single = some & ~several;
  if (isEmpty(single)) { return single; }
  at = start;
  loop {
    queueQuads[params.nextAt + tableWords[at] * params.bundles + bundle] &= ~single;
    at++;
    if (at >= end) { break; }
  }
  return single;
}

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let bundle = id.x % params.bundles;
  var check = params.begin + id.x / params.bundles * params.count;
  if (check >= params.end) { return; }
  if (!isLive(bundle)) { return; }
  let last = min(check + params.count, params.end);
  var helped = vec4u();
  var start = tableWords[params.checkStartsAt + check];
  loop {
    check++;
    let end = tableWords[params.checkStartsAt + check];
    helped |= peelWith(start, end, bundle);
    start = end;
    if (check >= last) { break; }
  }
  if (!isEmpty(helped)) { atomicStore(&counters[gainsOf(bundle)], params.stage + 1u); }
  confirmLoops();
}
