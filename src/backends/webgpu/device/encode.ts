// Turns work into commands.
import { BINDINGS, DEFAULT_PARAMS, LOOPS_CUT, type Params, roundUp, THREADS } from '../layout.js';
import type { Work } from '../work.js';
import type { Gpu } from './gpu.js';
import { type Allocation, type Growing, type Memory, STORAGE, UNIFORM } from './memory.js';
import { Readback } from './readback.js';

const PARAM_NAMES = Object.keys(DEFAULT_PARAMS) as (keyof Params)[];

/** The parameters of each dispatch start at a multiple of 256 bytes, which every device accepts. */
export const PARAMS_STRIDE = roundUp(PARAM_NAMES.length, 64);

export type Bound = Record<Exclude<(typeof BINDINGS)[number]['buffer'], 'tables'>, Allocation>;

/** The buffers that last through a batch. With two sets, the device works on one batch while the host reads another. */
export class BatchBuffers {
  readonly params: Growing;
  readonly counters: Growing;
  readonly worklist: Growing;
  readonly readback: Readback;

  constructor(readonly memory: Memory) {
    this.params = memory.growing('params', UNIFORM);
    this.counters = memory.growing('counters', STORAGE);
    this.worklist = memory.growing('worklist', STORAGE);
    this.readback = new Readback(memory);
  }
}

interface Setting {
  bound: Bound;
  /** For each piece of work. */
  tables: Allocation[];
  /** The batch's own parameters. */
  params: Params;
}

export function encodeWork(
  gpu: Gpu,
  encoder: GPUCommandEncoder,
  work: readonly Pick<Work, 'dispatches' | 'tables'>[],
  { bound, tables, params }: Setting,
): void {
  const words = new Uint32Array(work.reduce((sum, each) => sum + each.dispatches.length * PARAMS_STRIDE, 0));
  const pass = encoder.beginComputePass({ label: 'batch' });
  let at = 0;
  work.forEach((each, index) => {
    const bindGroup = bindGroupOf(gpu, bound, tables[index]);
    const common = { ...DEFAULT_PARAMS, ...each.tables.params, ...params };
    for (const dispatch of each.dispatches) {
      PARAM_NAMES.forEach((name, field) => {
        words[at + field] = dispatch.params[name] ?? common[name];
      });
      pass.setPipeline(dispatch.pipeline);
      pass.setBindGroup(0, bindGroup, [4 * at]);
      pass.dispatchWorkgroups(Math.ceil(dispatch.threads / THREADS));
      at += PARAMS_STRIDE;
    }
  });
  pass.end();
  gpu.device.queue.writeBuffer(bound.params.value, 0, words);
}

function bindGroupOf({ device, bindings }: Gpu, bound: Bound, tables: Allocation): GPUBindGroup {
  const entries = BINDINGS.map(({ buffer: name }, binding) => {
    const buffer = name === 'tables' ? tables.value : bound[name].value;
    return { binding, resource: name === 'params' ? { buffer, size: 4 * PARAMS_STRIDE } : { buffer } };
  });
  return device.createBindGroup({ label: 'batch', layout: bindings, entries });
}

/** Takes the counters that were read back. */
export function requireWholeLoops(counters: Uint32Array): void {
  if (counters[LOOPS_CUT]) throw new Error("the device's driver cut a loop short, so its counts are not used");
}
