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
  // Above 0 while it looks for the heaviest erased column of a check: 1 more than the greatest weight so far.
  heaviest: u32,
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
  store(HAS_BEGUN, 1u);
}

fn flagsAt(column: u32) -> u32 {
  return ENTRIES + params.checkCount + column / 32u;
}

// The stack of singles grows down towards the steps. Together they never have more than a word for each check and variable.
fn singleAt(index: u32) -> u32 {
  return params.pairsAt - 1u - index;
}

fn takeStep(step: u32) {
  store(params.stepsAt + s.steps, step);
  store(flagsAt(s.column), load(flagsAt(s.column)) & ~(1u << (s.column % 32u)));
  s.steps++;
  s.left--;
  s.at = tableWords[params.columnStartsAt + s.column];
  s.end = tableWords[params.columnStartsAt + s.column + 1u];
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

fn weighColumn(column: u32) {
  if (((load(flagsAt(column)) >> (column % 32u)) & 1u) == 0u) { return; }
  let weight = tableWords[params.columnStartsAt + column + 1u] - tableWords[params.columnStartsAt + column];
  s.column = select(s.column, column, weight >= s.heaviest);
  s.heaviest = max(s.heaviest, weight + 1u);
}

// Looks at the next check of a stack, or of the search. Returns the step that it gives, if any.
fn tryCheck() -> u32 {
  let hasSingle = s.singles > 0u;
  let hasPair = !hasSingle & (s.pairs > 0u);
  s.singles -= u32(hasSingle);
  s.pairs -= u32(hasPair);
  var check = s.cursor;
  if (hasSingle | hasPair) { check = load(select(params.pairsAt + s.pairs, singleAt(s.singles), hasSingle)); }
  let entry = load(ENTRIES + check);
  let erasures = entry >> COLUMN_BITS;
  if (erasures == 1u) {
    s.column = entry & COLUMN_MASK;
    s.giver = check;
    return check;
  }
  if ((erasures > 1u) & (erasures <= s.wanted)) {
    s.heaviest = 1u;
    s.at = tableWords[params.checkStartsAt + check];
    s.end = tableWords[params.checkStartsAt + check + 1u];
  } else if (!hasSingle & !hasPair) {
    passOver(erasures);
  }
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

fn turn() {
  var step = NONE;
  if (s.at >= s.end) {
    if (s.heaviest > 0u) {
      step = IS_VARIABLE | (s.variables << COLUMN_BITS) | s.column;
      s.variables++;
      s.heaviest = 0u;
      s.giver = NONE;
    } else {
      step = tryCheck();
    }
  }
  if (step != NONE) { takeStep(step); }
  if (s.at < s.end) {
    let item = tableWords[s.at];
    s.at++;
    if (s.heaviest > 0u) { weighColumn(item); } else { settleEdge(item); }
  }
}

fn isOver() -> bool {
  return (s.at >= s.end) & ((s.left == 0u) | (s.wanted == NONE) | (s.variables > params.limit));
}

fn resume() {
  s = State(load(0u), load(1u), load(2u), load(3u), load(4u), load(5u), load(6u), load(7u), load(8u), load(9u), load(10u), load(11u), load(12u));
}

fn save() {
  let words = array(s.left, s.steps, s.variables, s.singles, s.pairs, s.cursor, s.wanted, s.fewest, s.at, s.end, s.column, s.heaviest, s.giver);
  for (var w = 0u; w < STATE_WORDS; w++) { // expanded
    store(w, words[w]);
  }
}

@compute @workgroup_size(THREADS)
fn main(@builtin(global_invocation_id) id: vec3u) {
  if (id.x >= params.count) { return; }
  openStuck(id.x);
  if (load(HAS_BEGUN) == 0u) { begin(); } else { resume(); }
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
