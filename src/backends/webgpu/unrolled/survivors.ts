// Decodes survivor trials with the general kernels, but for the pass and the weighing, which are unrolled for the code.
import { byCode } from '../../../codes/by-code.js';
import type { Code } from '../../../codes/code.js';
import type { Schedule } from '../../schedule.js';
import type { Gpu } from '../device/gpu.js';
import { decoderFrom } from '../general/decoder.js';
import { generalKernels, passThreadConstants } from '../general/kernels.js';
import { SCRATCH_CONSTANTS } from '../general/scratch.js';
import type { Shape } from '../general/shape.js';
import { shaderSource } from '../wgsl/assemble.js';
import { type DeviceDecoder, modeFor } from '../work.js';
import { type Expressions, type Value, ZERO } from './expressions.js';
import { leanestPass, type UnrolledPass, unrollPass } from './pass.js';

/** The pass for shaders/unrolled/run-unrolled-pass.wgsl. It leaves in the cells what the general pass would. */
function passIntoCells(schedule: Schedule, width: number): UnrolledPass {
  let quad: { bit: number; values: Value[] } | undefined;
  function storeQuad(e: Expressions): void {
    if (quad) e.effect(`writeQuad(params.leavesAt + ${quad.bit}u, vec4u($0, $1, $2, $3))`, ...quad.values);
  }
  return unrollPass(schedule, width, {
    areKept: false,
    equation(e, bit, value) {
      if (quad?.bit !== bit - (bit % 4)) {
        storeQuad(e);
        quad = { bit: bit - (bit % 4), values: [ZERO, ZERO, ZERO, ZERO] };
      }
      quad.values[bit % 4] = value;
    },
    finish(e, partialSums) {
      storeQuad(e);
      for (let j = 0; j < schedule.length; j += 4) {
        const values = [0, 1, 2, 3].map((w) => partialSums[j + w] ?? ZERO);
        e.effect(`writeQuad(${j}u, vec4u($0, $1, $2, $3))`, ...values);
      }
    },
  });
}

/** The pass for shaders/unrolled/weigh-unrolled.wgsl. Every message is 0 or 1, so the sent ones add up to the weight. */
function passIntoWeight(schedule: Schedule, { sent }: Code): UnrolledPass {
  return unrollPass(schedule, 32, {
    areKept: false,
    variable: 'variableValue($0)',
    equation: () => undefined,
    finish(e, partialSums) {
      const weight = sent.reduce((sum: Value, j) => e.plus(sum, partialSums[j]), ZERO);
      e.effect('weight = $0', weight);
    },
  });
}

/** All widths share this kernel. */
const weighing = byCode(async (code, gpu: Gpu) => {
  const name = 'weigh-unrolled';
  const pass = leanestPass(code, true, (schedule) => passIntoWeight(schedule, code));
  const constants = { ...SCRATCH_CONSTANTS, SURVIVORS: true, SUBTREE_FLAG_WORDS: Math.ceil(code.length / 32) };
  return gpu.compile(name, shaderSource(name, constants, pass.source));
});

export async function unrolledSurvivors(gpu: Gpu, shape: Shape, width: number): Promise<DeviceDecoder> {
  const { code } = shape;
  const name = 'run-unrolled-pass';
  const pass = leanestPass(code, true, (schedule) => passIntoCells(schedule, width));
  const source = shaderSource(name, passThreadConstants(shape.treeLength, width), pass.source);
  const pipeline = await gpu.compile(name, source);
  const own = { runPass: async () => pipeline, weighUnrolled: await weighing(code, gpu) };
  return decoderFrom({ ...generalKernels(gpu, shape, width, modeFor('survivor')), ...own }, shape, width);
}
