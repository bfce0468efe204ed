import { GraphKernel } from './graph-kernel.js';
import { Instance } from './instance.js';
import { ScKernel } from './sc-kernel.js';

/** What a thread has for trials. */
export interface Kernels {
  sc: ScKernel;
  graph: GraphKernel;
}

export function kernelsOf(module: WebAssembly.Module): Kernels {
  const instance = new Instance(module);
  return { sc: new ScKernel(instance), graph: new GraphKernel(instance) };
}
