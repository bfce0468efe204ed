import type { Command } from 'commander';
import { merge } from '../../node/results.js';
import { grouped } from '../../tables/cells.js';
import * as flags from '../flags.js';
import { fieldTable, note, printObject } from '../terminal.js';

export function addMerge(program: Command): void {
  program
    .command('merge')
    .description('gather results files into one, counting no trial twice')
    .argument('<file...>', 'files that simulate or curve wrote with --out')
    .requiredOption('--out <file>', 'the results file to create or add to')
    .addOption(flags.objectFormat())
    .addHelpText(
      'after',
      flags.examples(
        'simulate rm:128,64 --eps 0.3 --trials 2e6 --shard 0/2 --out shard-0.jsonl',
        'simulate rm:128,64 --eps 0.3 --trials 2e6 --shard 1/2 --out shard-1.jsonl',
        'merge shard-*.jsonl --out all.jsonl',
      ),
    )
    .action(async (paths: string[], given: { out: string; format: string }) => {
      const merged = await merge(paths, given.out, { onNote: note });
      const counts = { trials: grouped(merged.trials), missing: merged.missing > 0 && grouped(merged.missing) };
      printObject(given.format, merged, fieldTable({ ...merged, ...counts }));
    });
}
