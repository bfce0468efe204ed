// Compiles the general kernels. They read the code from tables, so all codes of about one size and kind share them.
import type { Gpu } from '../device/gpu.js';
import { type Constants, fieldConstants } from '../layout.js';
import { flagConstants } from '../tables.js';
import { fromTemplate } from '../wgsl/assemble.js';
import { type Mode, modeConstants } from '../work.js';
import { SCRATCH_CONSTANTS, shuffleConstants } from './scratch.js';
import { eliminatesInPass, type Shape } from './shape.js';
import { TWIG_SIZE } from './twigs.js';

/** Each is compiled when it is first asked for. */
export function generalKernels(gpu: Gpu, shape: Shape, width: number, mode: Mode) {
  const { code, isSurvivor } = shape;
  const common = { ...SCRATCH_CONSTANTS, SURVIVORS: isSurvivor, BITS: shape.countsBits, HAS_ZONES: shape.hasZones };
  const inPass = { ELIMINATES_IN_PASS: eliminatesInPass(shape, width) };
  const starting = { ...common, ...inPass, ...startConstants(shape), HAS_ROWS: mode.hasRows };
  const counting = { ...common, ...inPass, ...modeConstants(code, mode), WIDTH: width };
  const passing = { ...common, ...inPass, ...passConstants(shape, width) };
  return {
    startRecords: () => gpu.kernel('start-records', starting),
    runPass: () => gpu.kernel('run-pass', passing, () => subtreeSource(shape.subtreeSize, width)),
    findPivots: (onPositions: boolean) =>
      gpu.kernel('find-pivots', { ...common, WIDTH: width, ON_POSITIONS: onPositions }),
    sharePivots: () => gpu.kernel('share-pivots', { ...common, WIDTH: width }),
    reduceRows: () => gpu.kernel('reduce-rows', common),
    countTrials: (isStaged: boolean) => gpu.kernel('count-trials', { ...counting, IS_STAGED: isStaged }),
    countUnknown: () => gpu.kernel('count-unknown', common),
    solveSurvivor: () => gpu.kernel('solve-survivor', common),
    weighSurvivor: () => gpu.kernel('weigh-survivor', common),
  };
}

/** An unrolled variant adds a kernel of its own. */
export type GeneralKernels = ReturnType<typeof generalKernels> & { weighUnrolled?: GPUComputePipeline };

function startConstants({ code, topLevels, subtreeSize }: Shape): Constants {
  // With more than two subtrees the pass takes so long that faster code here would not repay its compiling.
  const isTuned = code.length <= 2 * subtreeSize;
  const expansion: Constants = isTuned ? { FEW_BLOCKS: true } : {};
  return { ...flagConstants(code, isTuned), ...expansion, ...shuffleConstants(code), TOP_LEVELS: topLevels };
}

/** The constants of shaders/general/pass-thread.wgsl. */
export function passThreadConstants(subtreeSize: number, width: number): Constants {
  const flagWords = { SUBTREE_WORDS: subtreeSize / 32, SUBTREE_FLAG_WORDS: subtreeSize / width };
  return { ...SCRATCH_CONSTANTS, ...fieldConstants(width), ...flagWords };
}

function passConstants({ subtreeSize, topLevels, keepsSums, twigs }: Shape, width: number): Constants {
  return {
    ...passThreadConstants(subtreeSize, width),
    ...twigs.constants,
    SUBTREE_SIZE: subtreeSize,
    SUBTREE_QUADS: subtreeSize / 4,
    // The pass is the same for any number of levels above 1.
    TOP_LEVELS: Math.min(topLevels, 2),
    KEEPS_SUMS: keepsSums,
  };
}

/** A function for each size of node, and `decodeSubtree`, which calls the largest. */
function subtreeSource(subtreeSize: number, width: number): string {
  const flagWords = (size: number) => Math.ceil(size / width);
  const nodes: string[] = [];
  for (let size = 2; size <= subtreeSize; size *= 2) {
    const sizes = { SIZE: size, HALF: size / 2, FLAG_WORDS: flagWords(size), HALF_FLAG_WORDS: flagWords(size / 2) };
    nodes.push(fromTemplate(size > TWIG_SIZE ? 'large-node' : 'small-node', sizes));
  }
  return [
    ...nodes,
    'alias Subtree = array<u32, SUBTREE_SIZE>;',
    'fn decodeSubtree(input: Subtree, flags: array<u32, SUBTREE_FLAG_WORDS>) -> Subtree {',
    `  return decodeBits${subtreeSize}(input, flags);`,
    '}',
  ].join('\n');
}
