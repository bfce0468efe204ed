// The bits of u are cut into zones, and a trial is decoded only from the zone of its first variable up to a cut.
// docs/kernels.md explains why that is enough. TypeScript and AssemblyScript both import this file, and the shaders get
// its constants, so it holds nothing but whole numbers.

// Twice as many zones would shorten a pass by only a tenth, and would scatter a batch over four times as many spans.
export const ZONES = 16;

// A span is a trial's first and last zone with a variable, as ZONES · last + first.
export const SPANS = 256;

// A longer cut costs every trial one more zone, and saves about half of the repeats, each of which costs a whole pass.
// So a cut moves on while more than one trial in this many has to be repeated.
export const ONE_REPEAT_IN = 10;

// Fewer trials say too little of that share.
export const LEAST_TO_MOVE_CUT = 48;
