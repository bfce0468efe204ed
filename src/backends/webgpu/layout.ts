// What the host and all shaders must agree on. The shaders get it from here, through wgsl/assemble.ts.
// docs/kernels.md explains the words.
import { MAX_LENGTH } from '../../codes/code.js';
import * as purposes from '../../random/purposes.js';
import * as trialFormat from '../../trials/trial-format.js';
import * as counterFormat from '../counter-format.js';
import { blocksOf } from '../placement.js';
import * as sourceFormat from '../source-format.js';
import * as stepFormat from '../step-format.js';
import * as zoneFormat from '../zone-format.js';

/** The threads of a workgroup. This is a whole wave on AMD's GPUs, and two on NVIDIA's. */
export const THREADS = 64;

/** How many neighbouring threads have their records and cells interleaved. Eight quads fill a line of 128 bytes. */
export const TILE = 8;

export const MOST_BLOCKS = blocksOf(MAX_LENGTH);

/** The most turns of loops that a dispatch plans for a thread. Some drivers stop at 65,535. */
export const MOST_TURNS = 24_000;

/** The most threads in a dispatch, which WebGPU limits to 65,535 workgroups. */
export const MOST_THREADS = 2 ** 21;

/** Class c holds the trials whose G is above floor c, and at most floor c + 1. The last class has no ceiling. */
export const CLASS_FLOORS = [0, 4, 8, 16, 24, 32, 64];
export const CLASSES = CLASS_FLOORS.length;

/**
 * The counters start with a header. It has a flag that says a driver cut a loop short, and the length of each class's
 * worklist: after a sort that of its trials, and after decoding that of its repeats. Then come the same trials by their last
 * zone, and the sort's working space for each class and span.
 */
export const LOOPS_CUT = 0;
export const WORKLIST_LENGTHS = 1;
export const ZONE_COUNTS = WORKLIST_LENGTHS + CLASSES;
export const SPAN_COUNTS = ZONE_COUNTS + zoneFormat.ZONES;
export const HEADER_WORDS = SPAN_COUNTS + CLASSES * zoneFormat.SPANS;

/** A trial's ticket has its place among those of its class and span in this many low bits, and those two above them. */
export const TICKET_BITS = 21;
const NO_TICKET = 2 ** 32 - 1;

/** For each trial the worklist buffer has a place in each class, and one for its ticket, or later for a repeat. */
export const WORKLIST_WORDS = CLASSES + 1;

/** The buffers, in the order of their bindings, with the names and types under which shaders may use each. */
export const BINDINGS = [
  { buffer: 'params', type: 'uniform', names: { params: 'Params' } },
  { buffer: 'masks', type: 'uniform', names: { masks: 'Masks' } },
  { buffer: 'tables', type: 'read-only-storage', names: { tables: 'array<vec4u>' } },
  { buffer: 'counters', type: 'storage', names: { counters: 'array<atomic<u32>>' } },
  {
    buffer: 'worklist',
    type: 'storage',
    names: { worklist: 'array<u32>', laneWords: 'array<u32>', laneQuads: 'array<vec4u>' },
  },
  { buffer: 'records', type: 'storage', names: { records: 'array<u32>' } },
  { buffer: 'cells', type: 'storage', names: { cells: 'array<vec4u>', cellWords: 'array<u32>' } },
] as const;

/** The bit masks over c that `masks` holds, each of MOST_BLOCKS blocks. They are in the order of ../placement.ts. */
export const MASKS = ['sent', 'punctured', 'information'];

/** The fields of `params`, a word each, with the value that each has unless a dispatch sets it. */
export const DEFAULT_PARAMS = {
  /** Always 2. A compiler cannot know that, so it cannot unroll a loop that ends on it. */
  two: 2,

  // The code.
  /** N, the length of u and of c. */
  length: 0,
  /** How many positions are sent. */
  n: 0,
  /** How many moves the tables start with. */
  moveCount: 0,
  /** The quad of the tables at which the list of sent positions starts. */
  sentAt: 0,
  /** The same for the twigs' entries, the lines of their catch-ups, and the frozen bit of each slot. */
  twigsAt: 0,
  catchUpsAt: 0,
  slotBitsAt: 0,
  /** The same for the columns of H = [I | P], by position. */
  columnsAt: 0,

  // The batch.
  /** The two halves of the seed, and of the number of the batch's first trial. */
  seedLow: 0,
  seedHigh: 0,
  startLow: 0,
  startHigh: 0,
  /** The digits of ε, as `digitsOf` gives them. */
  head: 0,
  tail: 0,
  /** How many positions a survivor trial erases. 0 for direct trials. */
  erasures: 0,
  /** How many trials the batch has. Each class's worklist has room for all of them. */
  batchTrials: 0,
  /** The word of the counters at which the outcomes of survivor trials start. */
  outcomesAt: 0,
  /** Whether the outcomes have a bit for each direct trial, which says that D > 0. */
  marksFailures: 0,
  /** The word of the worklist at which the tickets of the sort start. */
  ticketsAt: 0,
  /** The words of the worklist at which the trials' rows and their listed numbers start, and the blocks of a row. */
  rowsAt: 0,
  listedAt: 0,
  rowBlocks: 0,
  /** For a chain: the blocks of its symbols, and the positions of one. */
  symbolBlocks: 0,
  symbolWidth: 1,

  // The class.
  /** Its number, the word of the worklist at which its repeats go, and whether these trials are those repeats. */
  classIndex: 0,
  repeatsAt: 0,
  isRepeat: 0,
  /** As `Cuts` has them. */
  cutsLow: 0,
  cutsHigh: 0,

  // The dispatch.
  /** The number of its first thread, if it is a slice of a larger one. */
  firstThread: 0,
  /** Its first trial: counted in the batch for a sort of survivors, and by its place in the worklist for a decoder. */
  first: 0,
  /** How many trials it has, and that number rounded up to whole tiles. */
  count: 0,
  paddedCount: 0,
  trialsPerThread: 0,
  /** Whether a sort is to fill the worklists. */
  wantsWorklists: 0,
  /** The subtrees of a pass, or the chunk of rows of an elimination: from `begin` up to `end`. */
  begin: 0,
  end: 0,
  /** The stage of an elimination, and how many threads share the rows of a chunk when they are reduced. */
  stage: 0,
  slices: 1,
  /** How many columns of earlier passes the wide kernel keeps for each trial. */
  keptColumns: 0,

  // A record of the general kernels. Places are in words.
  recordWords: 0,
  /** The erasure flags, level by level from the root to the subtrees, and the words that one level takes. */
  flagsAt: 0,
  levelWords: 0,
  /** The erasure flags of the bits of u, and for each word of them the variables made before it. */
  bitFlagsAt: 0,
  createdAt: 0,
  /** A survivor trial's positions, as the user numbers them, in the order drawn. */
  orderAt: 0,
  /** A flag for each row, which says that it is a pivot. */
  pivotMarksAt: 0,
  /** What each stage has found. */
  stagesAt: 0,
  /** The values that the survivor gives to the variables, a word for each pass. */
  solutionAt: 0,

  // The passes of the general kernels. Places are in cells, and the cells of the positions come first.
  /** N, or the size of the smallest tree that the kernels walk. */
  treeLength: 0,
  /** How many passes the widest trial takes, and how many threads each pass has. */
  passes: 0,
  passThreads: 0,
  /** log2 of the trials in a thread. */
  fieldsLog: 0,
  /** How many quads each thread of a pass has. */
  passQuads: 0,
  /** What each bit of u leaves: its equation, or its value. The rows of the elimination start here too. */
  leavesAt: 0,
  /** What one dispatch of a pass leaves for the next. */
  carryAt: 0,
  /** As `Shape` has it. */
  usefulBits: 0,

  // The sparse kernels, whose `length` is the number of columns, and whose flags take the buffer of the worklists.
  /** How many checks are not empty. */
  checkCount: 0,
  /** How many bundles the batch has, and the quad at which the flags for the next iteration start. */
  bundles: 0,
  nextAt: 0,
  /** The quad of the tables at which the mask of the targets starts, and whether stuck trials are to take them as known. */
  targetsAt: 0,
  knowsTargets: 0,
  /** As `Limits` has it. */
  teamSize: 1,
  /** The words of a stuck trial's record at which its steps, and its stack of pairs, start. */
  stepsAt: 0,
  pairsAt: 0,
  /** The same for each variable's pivot row. Its values in some hidden codewords are at `solutionAt`. */
  pivotsAt: 0,
  /** The cells have room for this many equations of each trial from `firstSolved` on, and then the sums, from this quad. */
  mostEquations: 0,
  firstSolved: 0,
  sumsAt: 0,
  /** How many variables a stuck trial's record has room for. */
  variableRoom: 0,
  /** For a survivor: how many of the last positions drawn are rows, and where a record has each column's place in the order. */
  reveals: 0,
  placesAt: 0,
  /** The largest stopping set that a chain keeps. */
  largestSet: 0,
};

export type Params = Partial<typeof DEFAULT_PARAMS>;

export type Constants = Record<string, number | boolean | readonly number[]>;

/** The constants that every shader gets, unless it sets its own. */
export const SHARED_CONSTANTS: Constants = {
  ...sourceFormat,
  ...stepFormat,
  ...counterFormat,
  ...purposes,
  ...trialFormat,
  ...zoneFormat,
  THREADS,
  TILE,
  MOST_BLOCKS,
  CLASS_FLOORS,
  CLASSES,
  LOOPS_CUT,
  WORKLIST_LENGTHS,
  ZONE_COUNTS,
  SPAN_COUNTS,
  HEADER_WORDS,
  TICKET_BITS,
  NO_TICKET,
  HAS_ZONES: false,
  HIDES_BOUNDS: false,
  HAS_ROWS: false,
  HAS_TARGETS: false,
  BITS: false,
};

/** The constants of kernels that give each trial a field of this many bits in every word. */
export function fieldConstants(width: number): Constants {
  const field = 2 ** width - 1;
  return { WIDTH: width, FIELDS: 32 / width, FIELD: field, FIELD_STARTS: (2 ** 32 - 1) / field };
}

export const roundUp = (value: number, step: number): number => Math.ceil(value / step) * step;
