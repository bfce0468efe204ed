// Sweeps with what Node adds: codes in files, a results file, and a queue.
import { InputError, messageOf } from '../errors.js';
import { checkOptions } from '../library/check.js';
import { type Codes, givingOut, listCodes } from '../library/codes.js';
import * as known from '../library/options.js';
import { analyzeWith, type AnyCurveOptions, curveStudy, listSubjects } from '../library/studies.js';
import { chooseBackend, withBackend, withHostThreads } from '../platform/choose.js';
import type { BackendOptions, OpenBackend, RunOptions } from '../platform/options.js';
import { Searches } from '../spectrum/searches.js';
import type { AnalysisRow, AnalyzeOptions } from '../sweeps/analyze.js';
import { checkDesign, type Design, designCode, type DesignOptions } from '../sweeps/design.js';
import type { DeviceTestOptions, DeviceTestRow } from '../sweeps/device-test-types.js';
import { deviceTest } from '../sweeps/device-test.js';
import { studyOf } from '../sweeps/ensembles.js';
import type { Resources, Sweep } from '../sweeps/options.js';
import type { CurveRow, SimulationRow } from '../sweeps/rows.js';
import { type SimulateOptions, simulation, type TraceOptions } from '../sweeps/simulate.js';
import type { SpectrumRow } from '../sweeps/spectrum-rows.js';
import { type SpectrumOptions, spectrumSweep } from '../sweeps/spectrum.js';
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

/** Direct Monte Carlo: one row for each code, erasure probability and decoder. */
export async function simulate(
  codes: Codes,
  given: (SimulateOptions | TraceOptions) & NodeOptions,
): Promise<SimulationRow[]> {
  const options = checkOptions('simulate', given, { ...known.SIMULATE_OPTIONS, ...known.STORAGE_OPTIONS });
  const study = studyOf(options, (own) => simulation(own, piecesOf));
  return runOn(() => listSubjects(codes, codeCalled, options), study, options);
}

/** Whole curves from short runs: one row for each code, decoder, and erasure probability, number of erasures or target. */
export async function curve(codes: Codes, given: AnyCurveOptions & NodeOptions): Promise<CurveRow[]> {
  const options = checkOptions('curve', given, { ...known.CURVE_OPTIONS, ...known.STORAGE_OPTIONS });
  return runOn(() => listSubjects(codes, codeCalled, options), curveStudy(options), options);
}

/** The number of codewords of each low weight: one row for each code and weight. */
export async function spectrum(codes: Codes, options: SpectrumOptions & RunOptions = {}): Promise<SpectrumRow[]> {
  checkOptions('spectrum', options, known.SPECTRUM_OPTIONS);
  // A program's own `out` or `queue` is not meant for this sweep.
  return runSweep(spectrumSweep(options), codes, { ...options, out: undefined, queue: undefined });
}

/** Searches for the best (n,k) code for a list size and an erasure probability. `out` saves it, as .json or .spec. */
export async function design(
  n: number,
  k: number,
  options: DesignOptions & RunOptions & { out?: string },
): Promise<Design> {
  checkOptions('design', options, { ...known.DESIGN_OPTIONS, out: known.STORAGE_OPTIONS.out });
  checkDesign(n, k, options);
  const { out, ...rest } = options;
  const file = out === undefined ? undefined : new DesignFile(out, options.onNote);
  const search: Sweep<Design> = async ([from], resources) => [
    await designCode(n, k, { ...rest, from }, resources, (code) => file?.saveSoon(code)),
  ];
  const [found] = await runSweep(search, options.from ?? [], { ...rest, queue: undefined }).finally(() =>
    file?.dropDraft(),
  );
  return { ...found, code: givingOut(file?.save(found.code) ?? found.code) };
}

/** Density evolution and bounds, without trials. */
export function analyze(codes: Codes, options: AnalyzeOptions): AnalysisRow[] {
  return analyzeWith(codeCalled, codes, options);
}

/** A back end to pass to several sweeps. Close it afterwards. */
export async function openBackend(options: BackendOptions = {}): Promise<OpenBackend> {
  checkOptions('openBackend', options, known.BACKEND_OPTIONS);
  return chooseBackend(nodePlatform(), options);
}

/** Runs a few jobs on the CPU and on a WebGPU adapter: a row for each, with its rate and whether the counts agree. */
export async function testDevice(options: DeviceTestOptions = {}): Promise<DeviceTestRow[]> {
  checkOptions('testDevice', options, known.DEVICE_TEST_OPTIONS);
  return deviceTest(nodePlatform(), options);
}

/** BullMQ and its Redis client are optional packages, which only a queue loads. */
export async function importCluster<T>(module: Promise<T>): Promise<T> {
  return module.catch((error: unknown) => {
    throw new Error(`a queue needs the npm packages bullmq and ioredis: ${messageOf(error).split('\n')[0]}`, {
      cause: error,
    });
  });
}

function runSweep<Row>(sweep: Sweep<Row>, codes: Codes, options: NodeOptions): Promise<Row[]> {
  return runOn(() => listCodes(codes, (name) => codeCalled(name, options.onNote)), sweep, options);
}

/** Building codes can take long, so `build` is called once the options have been checked. */
async function runOn<Subject, Row>(
  build: () => Subject[],
  sweep: (subjects: readonly Subject[], resources: Resources) => Promise<Row[]>,
  options: NodeOptions,
): Promise<Row[]> {
  const { out, queue } = options;
  const onNote = options.onNote ?? (() => undefined);
  if (queue !== undefined && (options.backend ?? options.adapter ?? options.threads) !== undefined) {
    throw new InputError(
      'with a queue, each worker chooses its back end, adapter and threads: give those to becsim worker',
    );
  }
  const list = build();
  async function work(backend: Backend): Promise<Row[]> {
    const store =
      out === undefined ? undefined : await (await import('./results-file.js')).ResultsFile.open(out, onNote);
    try {
      if (queue === undefined) onNote(`back end ${backend.name}: ${backend.device}`);
      return await withHostThreads(nodePlatform(), backend, (hostThreads) =>
        sweep(list, { backend, hostThreads, store, searches: new Searches() }),
      );
    } finally {
      store?.close();
    }
  }
  if (queue === undefined) return withBackend(nodePlatform(), options, work);
  const backend = await (await importCluster(import('../cluster/coordinator.js'))).queueBackend(queue, onNote);
  return work(backend).finally(() => backend.close());
}
