// The lists of the graph, as src/backends/webgpu/sparse/triples.ts lays them out. A quad of the tables is a triple: three
// items of a list, and in `w` the quad with the next three. NO_ITEM fills up the last triple of a list, whose `w` is NO_TRIPLE.

var<private> triple: vec4u;

// The quads at which the checks of a column start, and the columns of a check.
fn checksOf(column: u32) -> u32 {
  return FIRST_LIST + column;
}

fn columnsOf(check: u32) -> u32 {
  return FIRST_LIST + params.length + check;
}

// Makes the next call of `nextTriple` read the list that starts at this quad.
fn openList(first: u32) {
  triple.w = first;
}

// Beyond the end of a list it reads a triple without items.
fn nextTriple() {
  triple = tables[triple.w];
}

fn hasNextTriple() -> bool {
  return triple.w != NO_TRIPLE;
}

// For an expanded loop, which takes the items of the open list in order.
fn itemAt(index: u32) -> u32 {
  if (index % 3u == 0u) { nextTriple(); }
  return triple[index % 3u];
}
