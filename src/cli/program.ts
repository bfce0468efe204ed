import { Command } from 'commander';
import { VERSION } from '../generated/version.js';
import { CODES_HELP } from './codes-help.js';
import { addAnalyze } from './commands/analyze.js';
import { addCode } from './commands/code.js';
import { addCurve } from './commands/curve.js';
import { addDecode } from './commands/decode.js';
import { addDemo } from './commands/demo.js';
import { addDesign } from './commands/design.js';
import { addDevices } from './commands/devices.js';
import { addEncode } from './commands/encode.js';
import { addMerge } from './commands/merge.js';
import { addPaper } from './commands/paper.js';
import { addPlot } from './commands/plot.js';
import { addReport } from './commands/report.js';
import { addSimulate } from './commands/simulate.js';
import { addSpectrum } from './commands/spectrum.js';
import { addWorker } from './commands/worker.js';
import { examples } from './flags.js';

const COMMANDS = [
  addSimulate,
  addCurve,
  addSpectrum,
  addDesign,
  addAnalyze,
  addCode,
  addEncode,
  addDecode,
  addPlot,
  addPaper,
  addReport,
  addMerge,
  addWorker,
  addDevices,
  addDemo,
];

/** The command line. It throws its errors, and main.ts prints them. */
export function createProgram(): Command {
  const program = new Command('becsim')
    .description('MAP, SC and list decoding of any binary linear code on the erasure channel')
    .version(VERSION)
    .exitOverride()
    .configureOutput({ outputError: () => undefined })
    .addHelpText('after', CODES_HELP)
    .addHelpText(
      'after',
      examples(
        'simulate rm:128,64 ebch:128,64 --eps 0.35:0.05:0.5',
        'curve polar:128,64 rm:128,64 --eps 0.1:0.05:0.5 --plot bler.svg',
        'simulate --help',
      ),
    );
  for (const add of COMMANDS) add(program);
  return program;
}
