import { Command } from 'commander';
import { VERSION } from '../generated/version.js';
import { WIDTHS } from '../tables/layout.js';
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
import { requireCommas } from './slips.js';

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

/** It fits a screen of 24 lines, which the usual layout would not. */
function overview({ commands }: Command): string {
  const lines = commands.map(
    (command) => `  ${command.name().padEnd(10)}${command.summary() || command.description()}`,
  );
  return [
    'Usage: becsim <command> [options]',
    'Error rates of binary linear codes on the erasure channel.',
    '',
    ...lines,
    examples('curve pac:128,64 5g:128,64 --eps 0.1:0.1:0.4 --plot bler.svg'),
    'Every command has --help, and becsim code --help lists the codes and files.',
    '',
  ].join('\n');
}

/** The command line. It throws its errors, and main.ts prints them. */
export function createProgram(): Command {
  const program = new Command('becsim')
    .version(VERSION)
    .exitOverride()
    .configureOutput({
      outputError: () => undefined,
      getOutHelpWidth: () => Math.min(WIDTHS.most, process.stdout.columns || WIDTHS.usual),
    })
    .hook('preAction', ({ args }, command) => requireCommas(args, command.args));
  for (const add of COMMANDS) add(program);
  program.helpInformation = () => overview(program);
  return program;
}
