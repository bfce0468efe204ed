// Apart from choose.ts, so that the package's public types need none of WebGPU's.
import type { Backend } from '../trials/backend.js';

export const BACKENDS = ['auto', 'webgpu', 'cpu'] as const;

export interface BackendOptions {
  /**
   * `auto`, the default, is `cpu`, which a hardware GPU joins in a run of two seconds or more. `webgpu` takes a software device if it
   * must.
   */
  backend?: (typeof BACKENDS)[number];
  /** The name of the WebGPU adapter to use, or a part of it. */
  adapter?: string;
  /** How many threads the CPU has, in `cpu` and in `auto`. The default is one for each core. */
  threads?: number;
  /** Gets remarks that are neither results nor faults: how a code was read, or that a GPU joins `auto`. */
  onNote?(note: string): void;
}

/** A back end that `openBackend` gave. It keeps its threads, compiled kernels and searches from one sweep to the next. */
export type OpenBackend = Pick<Backend, 'name' | 'device' | 'close'>;

export interface RunOptions extends Omit<BackendOptions, 'backend'> {
  /** `auto` (the default), `webgpu` or `cpu`, or one that is open already. */
  backend?: BackendOptions['backend'] | OpenBackend;
}
