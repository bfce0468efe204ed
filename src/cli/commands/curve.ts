import type { Command } from 'commander';
import { curve } from '../../node/sweeps.js';
import type { CurveOptions } from '../../sweeps/curve.js';
import type { CurveRow } from '../../sweeps/rows.js';
import * as flags from '../flags.js';
import { showSweep, type SweepFlags } from '../rows.js';
import { note } from '../terminal.js';

export function addCurve(program: Command): void {
  const command = program
    .command('curve')
    .summary('the whole MAP curve from one short run, by the last survivor')
    .description(
      'The MAP curve by the last survivor. It runs until every point meets --precision, for at most 30 s a code unless --trials or --time is set.',
    )
    .argument('<code...>', flags.CODE_HELP)
    .addOption(flags.eps().makeOptionMandatory())
    .addOption(flags.precision())
    .option('--codeword', 'also print one codeword of the least weight found');
  flags
    .addSweepFlags(command, 'code')
    .addHelpText(
      'after',
      flags.examples(
        'curve rm:128,64 ebch:128,64 --eps 0.1:0.02:0.5 --plot bler.svg',
        'curve pac:128,64 --eps 0.2 --trials 1e6 --codeword',
      ),
    )
    .action(run);
}

async function run(names: string[], given: SweepFlags & Pick<CurveOptions, 'precision' | 'codeword'>): Promise<void> {
  const { precision, codeword } = given;
  const rows = await showSweep<CurveRow>(names, names.length, given, (options) =>
    curve(names, { ...options, precision, codeword }),
  );
  const open = rows.filter((row) => !row.resolved).length;
  if (open === 0) return;
  note(
    `${open} of ${rows.length} points not resolved: quote the interval, not the estimate. More --trials or --time may narrow it.`,
  );
}
