// The entry point `becsim/node`: all of the main one, with sweeps that also take files, a results file and a queue.
import { codeFunctions } from '../library/code-functions.js';
import { codeCalled } from './files.js';

export * from '../index.js';
export type { ReportOptions } from '../results/report.js';
export { loadCode } from './files.js';
export { merge, type Merged, report } from './results.js';
export { analyze, curve, design, type NodeOptions, openBackend, simulate, spectrum, testDevice } from './sweeps.js';

export const { describeCode, exportCode, encode, decode } = codeFunctions(codeCalled);
