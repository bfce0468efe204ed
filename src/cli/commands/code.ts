import { type Command, Option } from 'commander';
import { describeCode } from '../../codes/code.js';
import { EXPORT_FORMATS, exportCode, type ExportFormat } from '../../formats/index.js';
import { loadCode } from '../../node/files.js';
import { CODES_HELP } from '../codes-help.js';
import * as flags from '../flags.js';
import { fieldTable, note, print, printObject } from '../terminal.js';

export function addCode(program: Command): void {
  program
    .command('code')
    .description('describe a code, or export it')
    .argument('<code>', flags.CODE_HELP)
    .addOption(
      new Option('--export <format>', 'print it as a file of this format').choices(EXPORT_FORMATS).conflicts('format'),
    )
    .addOption(flags.objectFormat())
    .addHelpText('after', CODES_HELP)
    .addHelpText(
      'after',
      flags.examples('code ebch:128,64', 'code pac:128,64 --export alist > pac.alist', 'code 5g:128,64'),
    )
    .action(run);
}

function run(name: string, given: { format: string; export?: ExportFormat }): void {
  const code = loadCode(name, note);
  if (given.export) return print(exportCode(code, given.export));
  const summary = describeCode(code);
  const { n, k, length, shortened, punctured, dynamicFrozen, definingBits } = summary;
  const table = fieldTable({
    code: code.name,
    n,
    k,
    'decoded at length': length !== n && `${length} (${shortened} shortened, ${punctured} punctured)`,
    'dynamic frozen bits': dynamicFrozen > 0 ? `${dynamicFrozen}, defined by ${definingBits} information bits` : 0,
    'minimum distance': `at least ${summary.distanceBound}`,
    'information set': summary.informationSet.join(' '),
  });
  printObject(given.format, summary, table);
}
