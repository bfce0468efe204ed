// The package's main entry point. It runs in a browser as it is. docs/library.md describes it.
import { notedCode } from './codes/name.js';
import { checkOptions } from './library/check.js';
import { codeFunctions } from './library/code-functions.js';
import { type Codes, givingOut, listCodes } from './library/codes.js';
import * as known from './library/options.js';
import { analyzeWith, type AnyCurveOptions, curveStudy, listSubjects } from './library/studies.js';
import { browserPlatform } from './platform/browser.js';
import { chooseBackend, withBackend, withHostThreads } from './platform/choose.js';
import type { BackendOptions, OpenBackend, RunOptions } from './platform/options.js';
import { Searches } from './spectrum/searches.js';
import type { AnalysisRow, AnalyzeOptions } from './sweeps/analyze.js';
import type { CurveOptions, ErasureCurveOptions } from './sweeps/curve.js';
import { checkDesign, type Design, designCode, type DesignOptions } from './sweeps/design.js';
import type { DeviceTestOptions, DeviceTestRow } from './sweeps/device-test-types.js';
import { deviceTest } from './sweeps/device-test.js';
import { studyOf } from './sweeps/ensembles.js';
import type { Resources, Sweep } from './sweeps/options.js';
import type { CurveRow, SimulationRow } from './sweeps/rows.js';
import { type SimulateOptions, simulation, type TraceOptions } from './sweeps/simulate.js';
import type { SpectrumRow } from './sweeps/spectrum-rows.js';
import { type SpectrumOptions, spectrumSweep } from './sweeps/spectrum.js';
import type { TargetOptions } from './sweeps/targets.js';

export type { Checks, Code } from './codes/code.js';
export type { DecodeOptions, Decoding } from './decoder/decode.js';
export type { CodeSummary } from './decoder/describe.js';
export type { TraceEvent } from './decoder/trace.js';
export { InputError } from './errors.js';
export type { ExportFormat } from './formats/export.js';
export { formatRows, matrixCode, type MatrixOptions, namedCode, plot, readCode } from './library/portable.js';
export type { PlotOptions } from './plot/index.js';
export type { Progress } from './sweeps/options.js';
export type { Row } from './tables/columns.js';
export type { RowFormat } from './tables/index.js';
export type {
  AnalysisRow,
  BackendOptions,
  CurveOptions,
  CurveRow,
  Design,
  DesignOptions,
  DeviceTestOptions,
  DeviceTestRow,
  ErasureCurveOptions,
  OpenBackend,
  RunOptions,
  SimulateOptions,
  SimulationRow,
  SpectrumOptions,
  SpectrumRow,
  TargetOptions,
  TraceOptions,
};

export const { describeCode, exportCode, encode, decode } = codeFunctions(notedCode);

/** Direct Monte Carlo: one row for each code, erasure probability and decoder. */
export async function simulate(
  codes: Codes,
  given: (SimulateOptions | TraceOptions) & RunOptions,
): Promise<SimulationRow[]> {
  const options = checkOptions('simulate', given, known.SIMULATE_OPTIONS);
  const study = studyOf(options, (own) => simulation(own));
  const subjects = listSubjects(codes, notedCode, options);
  return withResources(options, (resources) => study(subjects, resources));
}

/** Whole curves from short runs: one row for each code, decoder, and erasure probability, number of erasures or target. */
export async function curve(codes: Codes, given: AnyCurveOptions & RunOptions): Promise<CurveRow[]> {
  const options = checkOptions('curve', given, known.CURVE_OPTIONS);
  const study = curveStudy(options);
  const subjects = listSubjects(codes, notedCode, options);
  return withResources(options, (resources) => study(subjects, resources));
}

/** The number of codewords of each low weight: one row for each code and weight. */
export async function spectrum(codes: Codes, options: SpectrumOptions & RunOptions = {}): Promise<SpectrumRow[]> {
  checkOptions('spectrum', options, known.SPECTRUM_OPTIONS);
  return run(spectrumSweep(options), codes, options);
}

/** Searches for the best (n,k) code for a list size and an erasure probability. */
export async function design(n: number, k: number, options: DesignOptions & RunOptions): Promise<Design> {
  checkOptions('design', options, known.DESIGN_OPTIONS);
  checkDesign(n, k, options);
  const [found] = await run(
    async ([from], resources) => [await designCode(n, k, { ...options, from }, resources)],
    options.from ?? [],
    options,
  );
  return { ...found, code: givingOut(found.code) };
}

/** Density evolution and bounds, without trials. */
export function analyze(codes: Codes, options: AnalyzeOptions): AnalysisRow[] {
  return analyzeWith(notedCode, codes, options);
}

/** A back end to pass to several sweeps. Close it afterwards. */
export async function openBackend(options: BackendOptions = {}): Promise<OpenBackend> {
  checkOptions('openBackend', options, known.BACKEND_OPTIONS);
  return chooseBackend(browserPlatform(), options);
}

/** Runs a few jobs on the CPU and on a WebGPU adapter: a row for each, with its rate and whether the counts agree. */
export async function testDevice(options: DeviceTestOptions = {}): Promise<DeviceTestRow[]> {
  checkOptions('testDevice', options, known.DEVICE_TEST_OPTIONS);
  return deviceTest(browserPlatform(), options);
}

function run<Row>(sweep: Sweep<Row>, codes: Codes, options: RunOptions): Promise<Row[]> {
  const list = listCodes(codes, (name) => notedCode(name, options.onNote));
  return withResources(options, (resources) => sweep(list, resources));
}

function withResources<T>(options: RunOptions, work: (resources: Resources) => Promise<T>): Promise<T> {
  const platform = browserPlatform();
  return withBackend(platform, options, (backend) =>
    withHostThreads(platform, backend, (hostThreads) => work({ backend, hostThreads, searches: new Searches() })),
  );
}
