import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import type { Command } from 'commander';
import { InputError, printable } from '../../errors.js';
import { systemCause } from '../../node/files.js';
import { writeOutput } from '../../node/output.js';
import { nodePlatform } from '../../node/platform.js';
import { withBackend, withResources } from '../../platform/choose.js';
import type { RunOptions } from '../../platform/options.js';
import { wrapped } from '../../tables/layout.js';
import * as flags from '../flags.js';
import { interruption } from '../interrupt.js';
import { note, printObject, showProgress } from '../terminal.js';

export function addPaper(program: Command): void {
  const command = program
    .command('paper')
    .description("redraw the paper's five figures, and measure what it claims")
    .requiredOption('--out <folder>', 'where to write the figures and their tables')
    .addOption(flags.seed())
    .addOption(flags.objectFormat());
  flags.addBackendFlags(command).addHelpText('after', flags.examples('paper --out figures')).action(run);
}

async function run(given: RunOptions & { out: string; seed?: number; format: string }): Promise<void> {
  const { out, seed, format } = given;
  try {
    mkdirSync(out, { recursive: true });
  } catch (error) {
    throw new InputError(`${printable(out)} cannot be made a folder: ${systemCause(error)}`);
  }
  const { checkClaims, paperFiles, runPaper } = await import('../../paper/index.js');
  const signal = interruption();
  const rows = await withBackend(nodePlatform(), { ...given, onNote: note }, (backend) => {
    note(`back end ${backend.name}: ${backend.device}`);
    const options = { seed, signal, onProgress: showProgress };
    return withResources(nodePlatform(), backend, (resources) => runPaper(resources, options));
  });
  if (signal.aborted) return note('interrupted before the figures were whole, so none is written');
  const files = paperFiles(rows);
  for (const [name, text] of files) writeOutput(join(out, name), text);
  note(`wrote figure-1.svg to figure-5.svg and their tables in ${out}`);
  const claims = checkClaims(rows);
  const lines = claims.map(
    ({ claim, found }) => wrapped(`The paper: ${claim}`, 11) + wrapped(`Found:     ${found}.`, 11),
  );
  printObject(format, { files: [...files.keys()], claims }, lines.join('\n'), claims);
}
