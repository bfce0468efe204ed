// Takes the steps [begin, end) again. Each settled column is a sum of variables, which is added to the sums of its checks.
// A check that gave a column ends at 0, and the others are the equations. A thread takes a quad of one trial's variables.
// imports stuck-record blocks

fn takeAgain(step: u32, quad: u32) {
  var column = step & COLUMN_MASK;
  var value = vec4u();
  if ((step & IS_VARIABLE) != 0u) {
    let bit = ((step & ~IS_VARIABLE) >> COLUMN_BITS) - 128u * quad;
    value = vec4u(variableBit(bit), variableBit(bit - 32u), variableBit(bit - 64u), variableBit(bit - 96u));
  } else {
    column = load(ENTRIES + step);
    value = cells[sumAt(step, quad)];
  }
  if (isEmpty(value)) { return; }
  let end = tableWords[params.columnStartsAt + column + 1u];
  var at = tableWords[params.columnStartsAt + column];
  loop {
    cells[sumAt(tableWords[at], quad)] ^= value;
    at++;
    if (at >= end) { break; }
  }
}

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3u) {
  let place = id.x / params.passQuads;
  let quad = id.x % params.passQuads;
  if (place >= params.count) { return; }
  openStuck(params.first + place);
  if (load(VARIABLES) > params.limit) { return; }
  let end = min(load(STEPS), params.end);
  for (var step = params.begin; step < end; step++) {
    takeAgain(load(params.stepsAt + step), quad);
  }
  confirmLoops();
}
