// Blocks of 128 flags.

fn isEmpty(block: vec4u) -> bool {
  return (block.x | block.y | block.z | block.w) == 0u;
}

// The block less its first 1, which subtracting 1 from all 128 bits finds.
fn withoutFirst(block: vec4u) -> vec4u {
  let empty = block.xyz == vec3u();
  let borrows = vec4u(1u, u32(empty.x), u32(empty.x & empty.y), u32(empty.x & empty.y & empty.z));
  return block & (block - borrows);
}

fn firstBit(quad: vec4u) -> u32 {
  let bits = firstTrailingBit(quad) | vec4u(0u, 32u, 64u, 96u);
  return min(min(bits.x, bits.y), min(bits.z, bits.w));
}
