// The decoders that a code can have, with about what each costs to run and to compile.
// The costs were measured on llvmpipe, so they say only what to try first. ranking.ts chooses by measured times.
import type { Code } from '../../codes/code.js';
import type { Gpu } from './device/gpu.js';
import { generalDecoder } from './general/decoder.js';
import { eliminatesInPass, type Shape, shapeOf, SMALLEST_SUBTREE, turnsByPair } from './general/shape.js';
import { MOST_TURNS } from './layout.js';
import { fitsMatrix, matrixDecoder, matrixShape } from './matrix.js';
import { unrolledDirect } from './unrolled/direct.js';
import { unrolledSurvivors } from './unrolled/survivors.js';
import type { DeviceDecoder, Mode } from './work.js';

export interface Variant {
  kind: 'general' | 'unrolled' | 'matrix';
  /** The bits of a word that a trial has. Below 32, it takes only trials with G up to that. */
  width: number;
  /** The size of the nodes that it decodes in registers. */
  subtreeSize: number;
  /** Set if a workgroup shares each trial's elimination. */
  isShared?: boolean;
  compileSeconds: number;
  /** Of a trial with up to this G, in nanoseconds. It is Infinity if the variant cannot take such a trial. */
  cost(widest: number): number;
  compile(gpu: Gpu): Promise<DeviceDecoder>;
}

const WIDTHS = [4, 8, 16, 32];

/** Larger subtrees or longer unrolled codes would spill over 4 KiB a thread, and take a minute to compile. */
const SUBTREE_SIZES = [SMALLEST_SUBTREE, 128, 256, 512];
const LONGEST_UNROLLED = 512;

/** Nanoseconds for each position of the code. */
const COST = {
  /** For every trial: drawing it and finding its G, or shuffling, eliminating and weighing for a survivor. */
  direct: 0.6,
  survivor: 35,
  /**
   * For a trial in the general kernels: its record and its count, and a stage or a reduction if it has several passes.
   */
  record: 3,
  stage: 6,
  /** For a thread of a general pass: the tree, each accumulator, and each level that goes through memory. */
  tree: 7,
  accumulator: 1,
  memoryLevel: 9,
  /** For a thread that eliminates in its pass, and each bit of its width. */
  elimination: 0.4,
  /** For a thread of an unrolled pass. */
  unrolled: 4,
  /** For each frozen bit, where an unrolled pass follows another. */
  earlierPass: 3.7,
};

/** Nanoseconds for each line of the code's catch-ups. Unrolled, the same sums take far less. */
const COST_OF_LINE = { general: 40, unrolled: 1 };

/** Seconds of compiling for every 128 positions that a kernel holds in registers. Each trip to memory adds to that. */
const COMPILING = { general: 1, generalWithMemory: 3, unrolled: 1, unrolledWithMemory: 3 };

/** Columns that carry their codewords, for counting bits, make an unrolled kernel this many times as large. */
const WITH_CODEWORDS = 2;

/** Eliminating in the pass doubles the compiling at this width. */
const WIDTH_THAT_DOUBLES = 16;

/** About what share of the tree a window takes, with its repeats. */
const WINDOW_SHARE = 0.6;

export interface CostTable {
  /** The first is the quickest to compile that takes any trial. */
  variants: readonly Variant[];
  /** What a trial costs whichever decoder it gets. */
  fixedCost: number;
}

/** `sharingCost` is as `Limits` has it. */
export function costTable(code: Code, mode: Mode, sharingCost = 1): CostTable {
  const fixedCost = code.length * (mode.goal === 'survivor' ? COST.survivor : COST.direct);
  return { variants: variantsOf(code, mode, sharingCost), fixedCost };
}

function variantsOf(code: Code, mode: Mode, sharingCost: number): Variant[] {
  const bySubtree = new Map(SUBTREE_SIZES.map((size) => shapeOf(code, mode, size)).map((s) => [s.subtreeSize, s]));
  const [smallest, ...larger] = bySubtree.values();
  // A dispatch cannot end within a pair of subtrees.
  const shapes = [smallest, ...larger.filter((shape) => Math.max(...turnsByPair(shape)) <= MOST_TURNS)];
  const widths = WIDTHS.toReversed();
  const [first, ...generals] = shapes.flatMap((shape) => widths.map((width) => general(shape, width, mode)));
  const onMatrix = mode.goal === 'map' && fitsMatrix(code) ? [matrix(code, mode)] : [];
  const unrolleds = code.length > LONGEST_UNROLLED ? [] : widths.map((width) => unrolled(smallest, width, mode));
  const shareds = code.length >= LEAST_SHARED ? shapes.map((shape) => shared(shape, mode, sharingCost)) : [];
  return [first, ...onMatrix, ...shareds, ...generals, ...unrolleds];
}

/** The trials of a shorter code take so little memory that they fill any device by themselves. */
const LEAST_SHARED = 2048;

function shared(shape: Shape, mode: Mode, sharingCost: number): Variant {
  const alone = general(shape, 32, mode);
  return {
    ...alone,
    isShared: true,
    cost: (widest) => (widest > 32 ? sharingCost * alone.cost(widest) : Infinity),
    compile: (gpu) => generalDecoder(gpu, shape, 32, mode, true),
  };
}

/** Nanoseconds to take a column, and to take one out of another, for each word. Seconds to compile, for each word of a sheaf. */
const ON_MATRIX = { column: 8, pair: 0.12, compiling: 0.025 };

/** Its cost goes by the erased columns, and not by G. It is given for an ε near capacity, where runs are slowest. */
function matrix(code: Code, mode: Mode): Variant {
  const { n, k } = code;
  const { words, sheaf } = matrixShape(code);
  const columns = (k * (n - k)) / n;
  const cost = n * COST.direct + words * (ON_MATRIX.column * columns + ON_MATRIX.pair * columns ** 2);
  return {
    kind: 'matrix',
    width: 32,
    subtreeSize: 0,
    compileSeconds: ON_MATRIX.compiling * sheaf * words,
    cost: () => cost,
    compile: (gpu) => matrixDecoder(gpu, code, mode),
  };
}

const catchUpLines = ({ twigs }: Shape): number => twigs.catchUps.length / 4;

/** The cost of a trial, from that of one thread of its pass and that of its other work. */
function costOf(width: number, ofThread: number, otherwise: (passes: number) => number): Variant['cost'] {
  return (widest) => {
    if (width < 32 && widest > width) return Infinity;
    const passes = Math.ceil(widest / 32);
    return (ofThread * passes * width) / 32 + otherwise(passes);
  };
}

function stagedCost({ code, countsBits }: Shape, passes: number): number {
  const stages = passes > 1 || countsBits ? (passes * (passes + 1)) / 2 : 0;
  return code.length * (COST.record + COST.stage * stages);
}

function general(shape: Shape, width: number, mode: Mode): Variant {
  const { code, treeLength, subtreeSize, topLevels, keepsSums, hasZones, twigs } = shape;
  const eliminatedWidth = eliminatesInPass(shape, width) ? width : 0;
  const ofLevels = COST.memoryLevel * Math.max(0, topLevels - 1);
  const ofPosition = COST.tree + COST.accumulator * twigs.accumulators + COST.elimination * eliminatedWidth + ofLevels;
  const ofWholeTree = treeLength * ofPosition + COST_OF_LINE.general * catchUpLines(shape);
  const ofThread = ofWholeTree * (hasZones ? WINDOW_SHARE : 1);
  // Half of a record's cost is reading its rows back.
  const otherwise = (passes: number) =>
    eliminatedWidth > 0 ? (code.length * COST.record) / 2 : stagedCost(shape, passes);
  const compiling = Math.max(1, subtreeSize / 128) * (keepsSums ? COMPILING.generalWithMemory : COMPILING.general);
  return {
    kind: 'general',
    width,
    subtreeSize,
    compileSeconds: compiling * (1 + eliminatedWidth / WIDTH_THAT_DOUBLES),
    cost: costOf(width, ofThread, otherwise),
    compile: (gpu) => generalDecoder(gpu, shape, width, mode, false),
  };
}

function unrolled(shape: Shape, width: number, mode: Mode): Variant {
  const { code, isSurvivor, countsBits } = shape;
  const factor = countsBits ? WITH_CODEWORDS : 1;
  const ofThread = factor * code.length * COST.unrolled + COST_OF_LINE.unrolled * catchUpLines(shape);
  // A direct trial is drawn again, and each of its passes takes out the columns of those before.
  const ofPairs = (passes: number) => COST.earlierPass * code.frozen.size * passes * (passes - 1);
  const otherwise = (passes: number) =>
    isSurvivor ? stagedCost(shape, passes) : code.length * COST.direct + ofPairs(passes);
  return {
    kind: 'unrolled',
    width,
    subtreeSize: code.length,
    compileSeconds:
      factor * Math.max(0.5, code.length / 128) * (isSurvivor ? COMPILING.unrolledWithMemory : COMPILING.unrolled),
    cost: costOf(width, ofThread, otherwise),
    compile: (gpu) => (isSurvivor ? unrolledSurvivors(gpu, shape, width) : unrolledDirect(gpu, code, mode, width)),
  };
}
