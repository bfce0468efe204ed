// A trial's rows, as the elimination sees them. Row i is the equation of bit i of u, if that bit is frozen and not
// erased. After those come the positions that a survivor trial reveals, last drawn first, or with BITS all
// positions of c, of which the erased ones that are sent exist. A row has one cell in each pass,
// and stage s of the elimination deals with the variables of pass s.
// imports record cells window

var<private> member: u32;
var<private> inactivations: u32;
var<private> window: Window;

fn openTrial(index: u32) {
  member = index;
  openRecord(index);
  inactivations = load(RECORD_INACTIVATIONS);
  window = ownWindow();
}

// Where the trial's rows in the chunk in hand end.
fn chunkEnd() -> u32 {
  return select(params.end, min(params.end, window.end), HAS_ZONES);
}

fn hasPass(passIndex: u32) -> bool {
  return inactivations > 32u * passIndex;
}

// The index in `cellWords` of one of the trial's cells.
fn wordOf(passIndex: u32, cell: u32) -> u32 {
  return 4u * quadOf(firstQuad(passIndex, member >> params.fieldsLog), cell) + cell % 4u;
}

// How far up the trial's field lies in a cell.
fn fieldShift() -> u32 {
  return (member << (5u - params.fieldsLog)) % 32u;
}

// The row of the first position that a survivor trial reveals.
fn firstRevealed() -> u32 {
  return params.treeLength + SKIPPED_ROWS;
}

// The cell that a stage leaves a row in.
fn ownCell(row: u32) -> u32 {
  return select(params.leavesAt + row, row - params.treeLength, BITS & (row >= params.treeLength));
}

// The cell that holds a row as this stage begins. The pass leaves position j in cell j, where it must stay to be
// weighed, so stage 0 moves each revealed position to a cell of its own.
fn rowCell(row: u32, stage: u32) -> u32 {
  if (SURVIVORS & (stage == 0u) & (row >= params.treeLength)) {
    let drawn = load(params.orderAt + params.erasures - 1u - (row - firstRevealed()));
    return tableWord(params.sentAt, drawn);
  }
  return ownCell(row);
}

// 32 rows: which of them exist, at which of their bits a variable is made, and how many were made before them all.
struct Rows {
  present: u32,
  inactivated: u32,
  created: u32,
}

fn rowsFrom(first: u32, created: u32) -> Rows {
  if (SURVIVORS & (first >= params.treeLength)) {
    let skipped = select(0u, lowBits(SKIPPED_ROWS), first == params.treeLength);
    return Rows(lowBits(firstRevealed() + params.erasures - first) & ~skipped, 0u, created);
  }
  if (BITS & (first >= params.treeLength)) {
    let word = (first - params.treeLength) / 32u;
    let sentBlock = masks.sent[word / 4u];
    return Rows(load(params.flagsAt + word) & sentBlock[word % 4u], 0u, created);
  }
  let flags = load(params.bitFlagsAt + first / 32u);
  let informationBlock = masks.information[first / 128u];
  let information = informationBlock[first / 32u % 4u];
  return Rows(~flags & ~information & lowBits(params.length - first), flags & information, created);
}

// How many variables were made before this row, at which a chunk begins or ends. For the last it may say more.
fn createdAtBound(row: u32) -> u32 {
  if ((row >= params.treeLength) | (row % 32u != 0u)) { return inactivations; }
  return load(params.createdAt + row / 32u);
}

// Whether this pass has nothing to do in the chunk in hand: it has no variable yet, the trial has all its pivots, or its
// window has ended.
fn isIdle(passIndex: u32, rank: u32) -> bool {
  return (createdAtBound(params.end) <= 32u * passIndex) | (rank == inactivations) | (params.begin >= chunkEnd());
}

fn createdAfter(rows: Rows) -> u32 {
  return rows.created + countOneBits(rows.inactivated);
}

// The rows that come before the first of a set.
fn beforeFirst(members: u32) -> u32 {
  return (members - 1u) & ~members;
}

// How many variables were made before the first row of a set.
fn createdBefore(rows: Rows, members: u32) -> u32 {
  return rows.created + countOneBits(rows.inactivated & beforeFirst(members));
}

// While no more than `settled` variables have been made, a row can say nothing new. This drops such rows from the front
// of a set, up to the next variable.
fn withoutIdle(rows: Rows, members: u32, settled: u32) -> u32 {
  let later = rows.inactivated & ~beforeFirst(members);
  return select(members & (later ^ (0u - later)), members, createdBefore(rows, members) > settled);
}

// Where the record keeps what the stage in hand has found.
fn stageAt() -> u32 {
  return params.stagesAt + STAGE_WORDS * params.stage;
}
