// What programs see of the device test. It stands apart so that their type checker needs no WebGPU types.
import type { BackendOptions } from '../platform/options.js';

export interface DeviceTestOptions extends Pick<BackendOptions, 'adapter' | 'threads' | 'onNote'> {
  /** About how long the whole test takes. 30 by default. */
  seconds?: number;
  /** Ends the test early. It then gives the rows that it has. */
  signal?: AbortSignal;
  /** Called with each row once it is final. */
  onRow?(row: DeviceTestRow): void;
}

export interface DeviceTestRow {
  /** The command that the job stands for. */
  job: string;
  backend: string;
  device: string;
  /** The graphics driver, where the host names it. */
  driver: string | null;
  /** Without compiling. 0 if the job failed. */
  trialsPerSecond: number;
  /** Whether both back ends gave the same counts, and on how many trials. */
  agrees: boolean;
  comparedTrials: number;
}
