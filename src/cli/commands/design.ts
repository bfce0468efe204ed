import { type Command, InvalidArgumentError } from 'commander';
import { UnsavedDesign } from '../../node/design-file.js';
import { design } from '../../node/sweeps.js';
import type { BackendOptions } from '../../platform/options.js';
import type { Design, DesignOptions } from '../../sweeps/design.js';
import { grouped, scientific } from '../../tables/cells.js';
import * as flags from '../flags.js';
import { interruption } from '../interrupt.js';
import { clearProgress, fieldTable, note, printObject, showStatus } from '../terminal.js';
import { duration, number } from '../values.js';

type Flags = Pick<DesignOptions, 'list' | 'eps' | 'trials' | 'seed'> &
  BackendOptions & { from?: string; out: string; time?: number; format: string };

function size(text: string): number[] {
  const [, n, k] = /^\(?\s*(\d+)\s*,\s*(\d+)\s*\)?$/.exec(text) ?? [];
  if (!k) throw new InvalidArgumentError('Expected n,k, such as 128,64.');
  return [Number(n), Number(k)];
}

function listSize(text: string): number {
  const power = /^2\^(\d+)$/.exec(text)?.[1];
  return power ? 2 ** Number(power) : number(text);
}

export function addDesign(program: Command): void {
  const command = program
    .command('design')
    .summary('search for the best code for a list size')
    .description(
      'Searches the information set and the dynamic frozen bits, for the erasure channel. Ctrl-C saves the best so far.',
    )
    .argument('<n,k>', 'the size of the code, with n up to 1024', size)
    .requiredOption('--list <size>', 'the list size to design for', listSize)
    .requiredOption('--eps <probability>', 'the erasure probability to design for', number)
    .requiredOption('--out <file>', 'where to save the code: a name that ends in .json or .spec')
    .option('--from <code>', 'a code of this size to start from')
    .option('--time <time>', 'the time to take (default: 60s)', duration)
    .option(
      '--trials <number>',
      'the trials to take instead; alone, a seed then gives the same code everywhere',
      number,
    )
    .addOption(flags.seed())
    .addOption(flags.objectFormat());
  flags
    .addBackendFlags(command)
    .addHelpText('after', flags.examples('design 128,64 --list 32 --eps 0.35 --time 5s --out mine.json'))
    .action(run);
}

const onProgress: DesignOptions['onProgress'] = ({ stage, bler, used }) =>
  showStatus(`best so far: BLER about ${scientific(bler)}, ${Math.floor(100 * used)} % done (${stage})`);

function estimateText({ errors, bler, low, high }: Pick<Design, 'errors' | 'bler' | 'low' | 'high'>): string {
  return `${scientific(bler)} (95 %: ${scientific(low)} to ${scientific(high)}), ${grouped(errors)} errors`;
}

function printIfUnsaved(error: unknown): never {
  if (!(error instanceof UnsavedDesign)) throw error;
  clearProgress();
  process.stdout.write(error.text);
  throw new Error(`${error.message}. The code is on standard output instead`, { cause: error });
}

async function run([n, k]: number[], { time, format, ...options }: Flags): Promise<void> {
  const search = design(n, k, { ...options, seconds: time, signal: interruption(), onProgress, onNote: note });
  const found = await search.catch(printIfUnsaved);
  note(`wrote ${options.out}`);
  const { family, dynamicFrozen, definingBits } = found;
  const table = fieldTable({
    code: options.out,
    decoder: `${found.decoder} at eps ${found.eps}`,
    'fresh trials': grouped(found.trials),
    BLER: estimateText(found),
    'best family': family ? `${estimateText(family)}, for ${family.code}` : 'none was measured at this size',
    'Singleton bound': scientific(found.singleton),
    'dynamic frozen bits': dynamicFrozen > 0 ? `${dynamicFrozen}, defined by ${definingBits} information bits` : 0,
  });
  const object = { ...found, code: options.out };
  const record = {
    ...object,
    family: family?.code,
    familyBler: family?.bler,
    familyLow: family?.low,
    familyHigh: family?.high,
  };
  printObject(format, object, table, [record]);
}
