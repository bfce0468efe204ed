// The package's main entry point. It runs in a browser as it is. docs/library.md describes it.
import { notedCode } from './codes/name.js';
import { codeFunctions } from './library/code-functions.js';
import { studyFunctions } from './library/studies.js';
import { browserPlatform } from './platform/browser.js';
import { withBackend, withResources } from './platform/choose.js';
import type { BackendOptions, OpenBackend, RunOptions } from './platform/options.js';
import type { AnalysisRow } from './sweeps/analyze.js';
import type { CurveOptions, ErasureCurveOptions } from './sweeps/curve.js';
import type { Design, DesignOptions } from './sweeps/design.js';
import type { DeviceTestOptions, DeviceTestRow } from './sweeps/device-test-types.js';
import type { CurveRow, SimulationRow } from './sweeps/rows.js';
import type { SimulateOptions, TraceOptions } from './sweeps/simulate.js';
import type { SpectrumRow } from './sweeps/spectrum-rows.js';
import type { SpectrumOptions } from './sweeps/spectrum.js';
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

const studies = studyFunctions({
  namer: notedCode,
  platform: browserPlatform,
  runnerFor: (options) => (work) =>
    withBackend(browserPlatform(), options, (backend) => withResources(browserPlatform(), backend, work)),
});

/** Direct Monte Carlo: one row for each code, erasure probability and decoder. */
export const simulate = studies.simulate;
/** Whole curves from short runs: one row for each code, decoder, and erasure probability, number of erasures or target. */
export const curve = studies.curve;
/** The number of codewords of each low weight: one row for each code and weight. */
export const spectrum = studies.spectrum;
/** Searches for the best (n,k) code for a list size and an erasure probability. */
export const design = studies.design;
/** Density evolution and bounds, without trials. */
export const analyze = studies.analyze;
/** A back end to pass to several sweeps. Close it afterwards. */
export const openBackend = studies.openBackend;
/** Runs a few jobs on the CPU and on a WebGPU adapter: a row for each, with its rate and whether the counts agree. */
export const testDevice = studies.testDevice;
