// The twin of erasurePattern in src/random/stream.ts.
// imports generators blocks

fn drawBlock(trial: u32, block: u32) -> vec4u {
  seedGenerator(trial, block, PURPOSE_ERASURES);
  var flags = vec4u();
  var open = ~vec4u();
  for (var w = 0u; w < 4u; w++) { // expanded
    for (var digit = 0u; digit < 6u; digit++) { // expanded
      let settled = open[w] & nextWord();
      flags[w] |= settled & spread(params.head, 5u - digit);
      open[w] ^= settled;
    }
  }
  loop {
    let rest = withoutFirst(open);
    flags |= (open ^ rest) & vec4u(select(0u, ~0u, (nextWord() >> 1u) < params.tail));
    open = rest;
    if (isEmpty(open)) { break; }
  }
  return flags;
}
