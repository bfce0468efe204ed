// Peels with the checks [begin, end), which share no column. A thread takes a few of them, for one bundle.
// With HAS_NEXT, what they recover is cleared in the flags at `nextAt`. Otherwise the next layer gains from it at once.
// imports lanes blocks

// The trials in which the check has an erasure, and those in which it has more.
var<private> some: vec4u;
var<private> several: vec4u;

fn placeOf(at: u32, bundle: u32) -> u32 {
  return quadOf(tableWords[at], bundle);
}

fn take(erased: vec4u) {
  several |= some & erased;
  some |= erased;
}

// The next flags may have lost more than these.
fn recover(place: u32, erased: vec4u, single: vec4u) {
  if (HAS_NEXT) {
    queueQuads[params.nextAt + place] &= ~single;
  } else {
    queueQuads[place] = erased & ~single;
  }
}

// Returns the trials in which the check has a single erasure. Its first HELD columns stay in registers meanwhile.
// A shorter check has its last column several times, which is quicker on llvmpipe than a branch.
fn peelWith(start: u32, end: u32, bundle: u32) -> vec4u {
  some = vec4u();
  several = vec4u();
  var places: array<u32, HELD>;
  var held: array<vec4u, HELD>;
  for (var i = 0u; i < HELD; i++) { // expanded
    places[i] = placeOf(min(start + i, end - 1u), bundle);
    held[i] = queueQuads[places[i]];
    take(select(vec4u(), held[i], start + i < end));
  }
  for (var at = start + HELD; HAS_MORE & (at < end); at++) {
    take(queueQuads[placeOf(at, bundle)]);
  }

  let single = some & ~several;
  for (var i = 0u; i < HELD; i++) { // expanded
    recover(places[i], held[i], single);
  }
  for (var at = start + HELD; HAS_MORE & (at < end); at++) {
    let place = placeOf(at, bundle);
    recover(place, queueQuads[place], single);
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
