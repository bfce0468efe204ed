// A trial's span, which is its first and last zone with a variable. src/backends/zone-format.ts says what they are for.
// imports flags

// The span of a trial with G > 0, from a bit for each zone that has a variable.
fn spanOf(zones: u32) -> u32 {
  return ZONES * firstLeadingBit(zones) + firstTrailingBit(zones);
}

// Those bits for one block, given the flags of its erased information bits. A zone is at least half a block.
fn zonesIn(block: u32, inactivated: vec4u) -> u32 {
  let front = u32((inactivated.x | inactivated.y) != 0u) << (2u * block * ZONES / (2u * BLOCKS));
  let back = u32((inactivated.z | inactivated.w) != 0u) << ((2u * block + 1u) * ZONES / (2u * BLOCKS));
  return front | back;
}
