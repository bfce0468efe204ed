// Counting. A workgroup gathers the commonest entries in its own memory, and adds them to the counters at its end.

// The low entries of two neighbouring counters. Each thread flushes one entry of each.
var<workgroup> bins: array<atomic<u32>, 2u * THREADS>;

// The low entries of a counter that is kept by bit of u, or by unknown positions.
var<workgroup> bitBins: array<atomic<u32>, max(1u, BIT_BINS)>;

// Adds 1 to entry `value` of counter `first` + `which`.
fn tally(first: u32, which: u32, value: u32) {
  if (value < THREADS) {
    atomicAdd(&bins[which * THREADS + value], 1u);
  } else {
    addToCounter(first + which, value, 1u);
  }
}

// A trial counts by its ambiguity, or by its peak if it decodes. `member` is its place in the dispatch, and `peak` is
// the highest G_i before an equation.
fn tallyDecoded(member: u32, ambiguity: u32, peak: u32) {
  if ((params.marksFailures != 0u) & (ambiguity > 0u)) {
    let trial = worklist[params.first + member];
    atomicOr(&counters[params.outcomesAt + trial / 32u], 1u << (trial % 32u));
  }
  const_assert PEAK == AMBIGUITY + 1u;
  let isDecoded = ambiguity == 0u;
  tally(AMBIGUITY, u32(isDecoded), select(ambiguity, peak, isDecoded));
}

fn tallyBit(counter: u32, bit: u32) {
  if (bit < BIT_BINS) {
    atomicAdd(&bitBins[bit], 1u);
  } else {
    addToCounter(counter, bit, 1u);
  }
}

// Every thread calls this last, with the counters that it gave to `tally` and to `tallyBit`.
fn flushTallies(first: u32, bitCounter: u32, id: u32) {
  let thread = id % THREADS;
  confirmLoops();
  workgroupBarrier();
  for (var which = 0u; which < 2u; which++) { // expanded
    let amount = atomicLoad(&bins[which * THREADS + thread]);
    if (amount > 0u) { addToCounter(first + which, thread, amount); }
  }
  if (PROFILE | BITS) {
    for (var bit = thread; bit < BIT_BINS; bit += THREADS) {
      let amount = atomicLoad(&bitBins[bit]);
      if (amount > 0u) { addToCounter(bitCounter, bit, amount); }
    }
    confirmLoops();
  }
}
