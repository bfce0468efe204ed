// How a code is laid out in a kernel's memory. TypeScript and AssemblyScript both import this file, and the shaders
// get its constants, so it holds nothing but whole numbers.

// What a step does. The first three walk the SC tree, and the last four are its leaves.
export const LEFT = 0;
export const RIGHT = 1;
export const MERGE = 2;
export const SUMS = 3;
export const FROZEN = 4;
export const REPETITION = 5;
export const PARITY = 6;
export const FREE = 7;

// The 32-bit fields of a step. `Step` in schedule.ts says what each means.
export const OP = 0;
export const SIZE = 1;
export const START = 2;
export const FLAGS = 3;
export const CHILDREN = 4;
export const SLOT = 5;
export const SLOTS = 6;
export const INFORMATION = 7;
export const CELLS = 8;
export const DYNAMIC = 9;
export const STEP_WORDS = 10;

// A sum is its target cell and four source cells.
export const SUM_WORDS = 5;

// A move takes the flags of one word as drawn, rotates them left, masks them, and adds them to one word of c.
export const MOVE_FROM = 0;
export const MOVE_TO = 1;
export const MOVE_ROTATION = 2;
export const MOVE_MASK = 3;
export const MOVE_WORDS = 4;
