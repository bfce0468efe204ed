// The foot of the general pass: a twig of TWIG_SIZE bits of u. Its code is the same for all twigs of all codes, and a
// table says what each bit is. src/backends/webgpu/general/twigs.ts writes that table.
// imports eliminate

// The next bit of u to decode.
var<private> nextBit: u32;

// The twig's entry in the table. It starts with bitmaps, two to a word. A bitmap has a flag for each bit of the twig,
// first bit on top, and moves up by one after each bit.
var<private> entry: array<u32, 4u * TWIG_QUADS>;

// The running sums of the constraints whose frozen bit is still to come.
var<private> accumulators: array<u32, max(4u, 4u * ACCUMULATOR_QUADS)>;

// What the latest four bits have left.
var<private> leaves: vec4u;

// All ones if the bit in hand has its flag set in this bitmap, which lies in this word.
fn bitmapMask(word: u32, bitmap: u32) -> u32 {
  return spread(word, 31u - TWIG_SIZE * (bitmap % 2u));
}

// The value that the bit's constraint gives it. The bitmaps spell the number of its accumulator, or else of a zero.
fn constraintValue() -> u32 {
  var choices = array<u32, max(1u << CHOICE_BITMAPS, ACCUMULATORS + 1u)>();
  for (var a = 0u; a < ACCUMULATORS; a++) { // expanded
    choices[a] = accumulators[a];
  }
  for (var digit = 0u; digit < CHOICE_BITMAPS; digit++) { // expanded
    const bitmap = FIRST_CHOICE_BITMAP + digit;
    let isSet = bitmapMask(entry[bitmap / 2u], bitmap) != 0u;
    for (var pair = 0u; pair < CHOICE_PAIRS; pair++) { // expanded
      choices[pair] = select(choices[2u * pair], choices[2u * pair + 1u], isSet);
    }
  }
  return choices[0];
}

// Returns u. It leaves the equation of a frozen bit, or the value of an information bit, in `leaves`.
fn decodeBits1(input: array<u32, 1>, flags: array<u32, 1>) -> array<u32, 1> {
  let information = bitmapMask(entry[INFORMATION_BITMAP / 2u], INFORMATION_BITMAP);
  // A variable may be added to an erased message, whatever that holds.
  let erased = erasedMask(flags[0], 0u);
  let message = input[0] ^ inactivate(erased & information);
  let constrained = constraintValue();
  let u = (message & information) | constrained;
  leaves = vec4u(leaves.yzw, message ^ constrained);
  if (ELIMINATES_IN_PASS) { eliminate(erased & information, leaves.w & ~(erased | information)); }
  for (var a = 0u; a < ACCUMULATORS; a++) { // expanded
    const bitmap = FIRST_SOURCE_BITMAP + a;
    accumulators[a] ^= u & bitmapMask(entry[bitmap / 2u], bitmap);
  }
  for (var w = 0u; w < BITMAP_WORDS; w++) { // expanded
    entry[w] <<= 1u;
  }
  return array(u);
}

fn storeLeaves() {
  if (!ELIMINATES_IN_PASS) { writeQuad(params.leavesAt + nextBit, leaves); }
  nextBit += 4u;
}

// Gives the accumulators that start in this twig the earlier information bits of their constraints, four at a time.
fn catchUp(begin: u32, end: u32) {
  if (begin == end) { return; }
  var at = begin;
  loop {
    let line = tables[params.catchUpsAt + at];
    let sources = readQuad(params.leavesAt + line[CATCH_UP_BIT]) & wasDecoded(line[CATCH_UP_BIT] + 4u);
    for (var s = 0u; s < 4u; s++) { // expanded
      for (var a = 0u; a < ACCUMULATORS; a++) { // expanded
        const flag = s * ACCUMULATORS + a;
        accumulators[a] ^= sources[s] & spread(line[CATCH_UP_FLAGS + flag / 32u], flag % 32u);
      }
    }
    at++;
    if (at >= end) { break; }
  }
}

fn beginTwig() {
  for (var quad = 0u; quad < TWIG_QUADS; quad++) { // expanded
    let words = tables[params.twigsAt + nextBit / TWIG_SIZE * TWIG_QUADS + quad];
    for (var w = 0u; w < 4u; w++) { // expanded
      entry[4u * quad + w] = words[w];
    }
  }
  if (CATCHES_UP) { catchUp(entry[CATCH_UP_BEGIN], entry[CATCH_UP_END]); }
}
