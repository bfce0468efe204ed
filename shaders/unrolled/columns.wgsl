// Elimination in registers, after an unrolled pass. The equations are turned into one column for each variable.
// A column's first 1, once the earlier columns are taken out of it, is a consolidation.
// With BITS a column goes on below its equations, with the variable's codeword. If it has no pivot, that one is hidden.
// imports histogram

alias Column = array<u32, HEIGHT>;

// The unrolled pass reads `flags`, and writes the other three. `createdAt` is for the slots where G_i may peak.
var<private> flags: array<u32, FLAG_WORDS>;
var<private> columns: array<Column, 32>;
var<private> createdAt: array<u32, PEAKS + 1u>;
var<private> created: u32;

// The pass leaves the equation of slot 32h + s in columns[s][h].
fn transposeEquations() {
  for (var level = 0u; level < 5u; level++) { // expanded
    for (var pair = 0u; pair < 16u; pair++) { // expanded
      const half = 16u >> level;
      const front = pair + pair / half * half;
      const fronts = 0xffffffffu / ((1u << half) + 1u);
      for (var h = 0u; h < HEIGHT; h++) { // expanded
        let crossing = ((columns[front][h] >> half) ^ columns[front + half][h]) & fronts;
        columns[front][h] ^= crossing << half;
        columns[front + half][h] ^= crossing;
      }
    }
  }
}

// The column in hand, its first 1, and the first 1s of all the trial's columns so far. Below the equations, the last has
// the positions that hidden codewords cover.
var<private> held: Column;
var<private> pivot: Column;
var<private> consolidations: Column;

fn findPivot() {
  var borrow = 1u;
  for (var h = 0u; h < EQUATION_HEIGHT; h++) { // expanded
    pivot[h] = held[h] & ~(held[h] - borrow);
    borrow = select(0u, borrow, held[h] == 0u);
    consolidations[h] |= pivot[h];
  }
  for (var h = EQUATION_HEIGHT; h < HEIGHT; h++) { // expanded
    consolidations[h] |= held[h] & (0u - borrow);
  }
}

fn withoutHeld(column: Column) -> Column {
  var hit = 0u;
  for (var h = 0u; h < EQUATION_HEIGHT; h++) { // expanded
    hit |= column[h] & pivot[h];
  }
  let mask = select(0u, ~0u, hit != 0u);
  var result: Column;
  for (var h = 0u; h < HEIGHT; h++) { // expanded
    result[h] = column[h] ^ (held[h] & mask);
  }
  return result;
}

// For a profile: counts the frozen bit of each consolidation.
fn tallyConsolidated() {
  for (var h = 0u; h < HEIGHT; h++) { // expanded
    var rest = consolidations[h];
    if (rest != 0u) {
      loop {
        let slot = 32u * h + countOneBits((rest - 1u) & ~rest);
        tallyBit(CONSOLIDATED_AT, tableWord(params.slotBitsAt, slot));
        rest &= rest - 1u;
        if (rest == 0u) { break; }
      }
    }
  }
}

// Counts this member of the dispatch, whose field starts at bit `shift`.
fn countTrial(member: u32, shift: u32) {
  var before = array<u32, HEIGHT + 1u>();
  for (var h = 0u; h < HEIGHT; h++) { // expanded
    before[h + 1u] = before[h] + countOneBits(consolidations[h]);
  }
  if (BITS) {
    tallyBit(UNKNOWN, before[HEIGHT] - before[EQUATION_HEIGHT]);
    return;
  }
  var peak = 0u;
  for (var c = 0u; c < PEAKS; c++) { // expanded
    const slot = PEAK_SLOTS[c];
    let rank = before[slot / 32u] + countOneBits(consolidations[slot / 32u] & ((1u << (slot % 32u)) - 1u));
    peak = max(peak, ((createdAt[c] >> shift) & FIELD) - rank);
  }
  tallyDecoded(member, ((created >> shift) & FIELD) - before[HEIGHT], peak);
  if (PROFILE) { tallyConsolidated(); }
}
