// The numbers that describe a trial to a kernel, and its result. TypeScript and AssemblyScript both import this file,
// and the shaders get its constants, so it holds nothing but whole numbers.

// How much of a direct trial is worked out. `Depth` in ../decoder/depths.ts explains the last four. The first only draws the
// erasures, which is a yardstick for the benchmark.
export const DEPTH_STREAM = 0;
export const DEPTH_FLAGS = 1;
export const DEPTH_MAP = 2;
export const DEPTH_DECODE = 3;
export const DEPTH_PROFILE = 4;

// The outcome of a survivor trial is one word: the survivor's weight from this bit up, and the erasures left below it.
export const WEIGHT_SHIFT = 16;

// The verdict on a given pattern is 0 if the list holds all its paths. Otherwise it has the first of these bits, and
// also the second if D > 0. A list of one path needs only G, so its verdicts never have the second.
export const VERDICT_OVERFLOWS = 1;
export const VERDICT_AMBIGUOUS = 2;

// The outcome of a trial that reveals positions on a code's own checks is these words: the size of its last set, and the
// erasures at which that was reached. For its chain: the erasures at the first link, and a bit for each size less 1.
export const OUTCOME_SIZE = 0;
export const OUTCOME_ERASED = 1;
export const OUTCOME_CHAIN_ERASED = 2;
export const OUTCOME_CHAIN = 3;
export const OUTCOME_WORDS = 5;

// In the place of the size of a minimal failing set, if no pattern fails.
export const NEVER_FAILS = 0x7fffffff;
