// Finds the steps of a stuck trial: it inactivates a column, peels, and so on to the end. A thread takes one trial.
// Each turn of its one loop does one small thing, so that a wave stays together, and so that it can stop after any turn.
// imports stuck-record

// What has to last from one dispatch to the next.
struct State {
  // How many columns are erased, how many steps there have been, and how many of those made a variable.
  left: u32,
  steps: u32,
  variables: u32,
  // The sizes of the stacks of checks whose erasures have fallen to one, and to two.
  singles: u32,
  pairs: u32,
  // The search for a check goes round and round, and takes one with at most `wanted` erasures: the fewest of its last round.
  cursor: u32,
  wanted: u32,
  fewest: u32,
  // The stretch of the tables that it walks: the checks of the `column` that it settles, or the columns of a check.
  at: u32,
  end: u32,
  column: u32,
  // 1 while it looks for the first erased column of a check, which is the heaviest.
  isChoosing: u32,
  // The check that gave the column, or NONE.
  giver: u32,
}

var<private> s: State;

const NONE = ~0u;

fn begin() {
  s = State();
  s.wanted = 2u;
  s.fewest = NONE;
  var column = 0u;
  loop {
    s.left += countOneBits(load(flagsAt(column)));
    column += 32u;
    if (column >= params.length) { break; }
  }
}

// The stack of singles grows down towards the steps. Together they never have more than a word for each check and variable.
fn singleAt(index: u32) -> u32 {
  return params.pairsAt - 1u - index;
}

// Takes the column out of one of its checks. The one that gave it keeps its name.
fn settleEdge(check: u32) {
  let entry = (load(ENTRIES + check) - ONE_ERASURE) ^ select(s.column, 0u, check == s.giver);
  store(ENTRIES + check, entry);
  let erasures = entry >> COLUMN_BITS;
  let isSingle = erasures == 1u;
  // A pair for which there is no room is found by the search.
  let isPair = (erasures == 2u) & (params.pairsAt + s.pairs < params.recordWords);
  if (isSingle | isPair) { store(select(params.pairsAt + s.pairs, singleAt(s.singles), isSingle), check); }
  s.singles += u32(isSingle);
  s.pairs += u32(isPair);
}

// Looks at the next check of a stack, or of the search. Returns it if it gives a column, or if one is to be chosen from it.
fn tryCheck() -> u32 {
  let hasSingle = s.singles > 0u;
  let hasPair = !hasSingle & (s.pairs > 0u);
  s.singles -= u32(hasSingle);
  s.pairs -= u32(hasPair);
  var check = s.cursor;
  if (hasSingle | hasPair) { check = load(select(params.pairsAt + s.pairs, singleAt(s.singles), hasSingle)); }
  let entry = load(ENTRIES + check);
  let erasures = entry >> COLUMN_BITS;
  if ((erasures > 0u) & (erasures <= s.wanted)) {
    s.column = entry & COLUMN_MASK;
    s.giver = select(NONE, check, erasures == 1u);
    s.isChoosing = u32(erasures > 1u);
    return check;
  }
  if (!hasSingle & !hasPair) { passOver(erasures); }
  return NONE;
}

// A round that meets no erasure leaves `wanted` at NONE, which ends the trial.
fn passOver(erasures: u32) {
  s.fewest = min(s.fewest, select(erasures, NONE, erasures == 0u));
  s.cursor++;
  if (s.cursor == params.checkCount) {
    s.cursor = 0u;
    s.wanted = s.fewest;
    s.fewest = NONE;
  }
}

// Starts to walk the list whose start is at this word of the tables.
fn walk(startAt: u32) {
  s.at = tableWords[startAt];
  s.end = tableWords[startAt + 1u];
}

// llvmpipe pays for every access in a turn, whichever branch it is in. So the branches share theirs where they can.
fn turn() {
  var startAt = NONE;
  var isCandidate = false;
  if (s.at < s.end) {
    let item = tableWords[s.at];
    s.at++;
    isCandidate = s.isChoosing != 0u;
    if (isCandidate) { s.column = item; } else { settleEdge(item); }
  }
  if ((s.at >= s.end) & !isCandidate) {
    let check = tryCheck();
    isCandidate = (check != NONE) & (s.isChoosing == 0u);
    if ((check != NONE) & !isCandidate) { startAt = params.checkStartsAt + check; }
  }
  if (isCandidate) {
    let flags = load(flagsAt(s.column));
    let flag = flags & (1u << (s.column % 32u));
    if (flag != 0u) {
      store(flagsAt(s.column), flags ^ flag);
      store(params.stepsAt + s.steps, select(s.giver, IS_VARIABLE | (s.variables << COLUMN_BITS) | s.column, s.giver == NONE));
      s.steps++;
      s.left--;
      s.variables += s.isChoosing;
      s.isChoosing = 0u;
      startAt = params.columnStartsAt + s.column;
    }
  }
  if (startAt != NONE) { walk(startAt); }
}

fn isOver() -> bool {
  return ((s.at >= s.end) & ((s.left == 0u) | (s.wanted == NONE))) | (s.variables > params.limit);
}

fn resume() {
  s = State(load(0u), load(1u), load(2u), load(3u), load(4u), load(5u), load(6u), load(7u), load(8u), load(9u), load(10u), load(11u), load(12u));
}

fn save() {
  let words = array(s.left, s.steps, s.variables, s.singles, s.pairs, s.cursor, s.wanted, s.fewest, s.at, s.end, s.column, s.isChoosing, s.giver);
  for (var w = 0u; w < STATE_WORDS; w++) { // expanded
    store(w, words[w]);
  }
}

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= params.count) { return; }
  openStuck(id.x);
  if (params.stage == 0u) { begin(); } else { resume(); }
  for (var turns = 0u; (turns < params.end) & !isOver(); turns++) {
    turn();
  }
  save();
  if (isOver()) {
    store(ROW, 0u);
    store(QUAD, 0u);
    store(RANK, 0u);
    report((s.variables << STEP_BITS) | s.steps);
  }
  confirmLoops();
}
