// A kernel counts in six arrays of N + 1 words each, in this order. TypeScript and AssemblyScript both import this
// file, and the shaders get its constants, so it holds nothing but whole numbers.

// Histograms by trial: of G, of D, and of the peak of those that decode. Entry 0 of the last two is not read, so idle
// lanes may count there.
export const INACTIVATIONS = 0;
export const AMBIGUITY = 1;
export const PEAK = 2;

// For a profile, counts of events by bit of u.
export const INACTIVATED_AT = 3;
export const CONSOLIDATED_AT = 4;

// Where bits are counted, a histogram of the trials with D > 0 by the sent positions that stay unknown.
export const UNKNOWN = 5;

export const COUNTERS = 6;
