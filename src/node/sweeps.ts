// Sweeps with what Node adds: codes in files, a results file, and a queue.
import { InputError, messageOf } from '../errors.js';
import { STORAGE_OPTIONS } from '../library/options.js';
import { type SweepRunner, studyFunctions } from '../library/studies.js';
import { withBackend, withResources } from '../platform/choose.js';
import type { RunOptions } from '../platform/options.js';
import type { Backend } from '../trials/backend.js';
import { DesignFile } from './design-file.js';
import { codeCalled, piecesOf } from './files.js';
import { nodePlatform } from './platform.js';

export interface NodeOptions extends RunOptions {
  /** The results file, to append to and resume from. */
  out?: string;
  /** The URL of a Redis server, whose workers run the trials in place of a back end. */
  queue?: string;
  /** Told how files were read, which device runs, and what happens to a queue. */
  onNote?(note: string): void;
}

/** BullMQ and its Redis client are optional packages, which only a queue loads. */
export async function importCluster<T>(module: Promise<T>): Promise<T> {
  return module.catch((error: unknown) => {
    throw new Error(`a queue needs the npm packages bullmq and ioredis: ${messageOf(error).split('\n')[0]}`, {
      cause: error,
    });
  });
}

function runnerFor(options: NodeOptions): SweepRunner {
  const { out, queue } = options;
  const onNote = options.onNote ?? (() => undefined);
  if (queue !== undefined && (options.backend ?? options.adapter ?? options.threads) !== undefined) {
    throw new InputError(
      'with a queue, each worker chooses its back end, adapter and threads: give those to becsim worker',
    );
  }
  return async (work) => {
    async function on(backend: Backend) {
      const store =
        out === undefined ? undefined : await (await import('./results-file.js')).ResultsFile.open(out, onNote);
      try {
        if (queue === undefined) onNote(`back end ${backend.name}: ${backend.device}`);
        return await withResources(nodePlatform(), backend, (resources) => work({ ...resources, store }));
      } finally {
        store?.close();
      }
    }
    if (queue === undefined) return withBackend(nodePlatform(), options, on);
    const backend = await (await importCluster(import('../cluster/coordinator.js'))).queueBackend(queue, onNote);
    return on(backend).finally(() => backend.close());
  };
}

const studies = studyFunctions<NodeOptions, Pick<NodeOptions, 'out'>>({
  namer: codeCalled,
  platform: nodePlatform,
  runnerFor,
  openFile: piecesOf,
  keeperFor: ({ out, onNote }) => (out === undefined ? undefined : new DesignFile(out, onNote)),
  added: { stored: STORAGE_OPTIONS, saved: { out: STORAGE_OPTIONS.out } },
});

/** Direct Monte Carlo: one row for each code, erasure probability and decoder. */
export const simulate = studies.simulate;
/** Whole curves from short runs: one row for each code, decoder, and erasure probability, number of erasures or target. */
export const curve = studies.curve;
/** The number of codewords of each low weight: one row for each code and weight. */
export const spectrum = studies.spectrum;
/** Searches for the best (n,k) code for a list size and an erasure probability. `out` saves it, as .json or .spec. */
export const design = studies.design;
/** Density evolution and bounds, without trials. */
export const analyze = studies.analyze;
/** A back end to pass to several sweeps. Close it afterwards. */
export const openBackend = studies.openBackend;
/** Runs a few jobs on the CPU and on a WebGPU adapter: a row for each, with its rate and whether the counts agree. */
export const testDevice = studies.testDevice;
