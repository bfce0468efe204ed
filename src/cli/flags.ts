// Flags that several commands share.
import { type Command, Option } from 'commander';
import { TIES } from '../decoder/decoders.js';
import { BACKENDS } from '../platform/options.js';
import { PLOT_KINDS } from '../plot/kinds.js';
import { ROW_FORMATS } from '../tables/index.js';
import * as values from './values.js';

export const CODE_HELP =
  'family:n,k[,key=value…] such as rm:128,64, or a file, PATH[,key=value…]. becsim code --help lists them';

export function examples(...lines: string[]): string {
  return ['', 'Examples:', ...lines.map((line) => `  becsim ${line}`)].join('\n');
}

export const eps = (help = 'erasure probabilities: 0.3,0.35 or start:step:stop') =>
  new Option('--eps <list>', help).argParser(values.epsList);
export const erasures = (help: string) =>
  new Option('--erasures <list>', help).argParser(values.erasureList).conflicts('eps');
export const atBler = (help: string) =>
  new Option('--at-bler <list>', help).argParser(values.blerList).conflicts(['eps', 'erasures']);
export const histograms = () => new Option('--histograms', 'also count the trials by G, by D and by the peak of G_i');
export const work = () => new Option('--work', "also count the decoder's additions of bits, on a sample of the trials");
export const decoder = (ofPeeling = 'bp, bp:50') =>
  new Option(
    '--decoder <list>',
    `any of map, ${ofPeeling}, sc, scl:8, scl:2,4,8, scl:2^20 and scl:all (default: map)`,
  ).argParser(values.names);
export const channel = (help: string) => new Option('--channel <name>', help).argParser(values.channel);
export const ties = () => new Option('--ties <rule>', 'whether an ambiguous result fails, or is guessed').choices(TIES);
export const kind = () => new Option('--kind <kind>', 'what the figure shows').choices(PLOT_KINDS);
export const noBounds = () =>
  new Option('--no-bounds', 'leave the bounds and other lines to compare with out of the figure');
export const seed = () => new Option('--seed <number>', 'the seed of the trials (default: 1)').argParser(values.number);
export const precision = () =>
  new Option('--precision <share>', "half the interval's width over the estimate (default: 0.05)").argParser(
    values.number,
  );

export const threads = () =>
  new Option('--threads <number>', 'threads for the CPU (default: one for each core)').argParser(values.number);

/** For commands that print one object. */
export const objectFormat = () =>
  new Option('--format <format>', 'how to print it').choices(['table', 'json', 'csv']).default('table');

export function addBackendFlags(command: Command): Command {
  return command
    .addOption(
      new Option('--backend <name>', 'auto, the default, is cpu, which a GPU joins after 2 s').choices(BACKENDS),
    )
    .option('--adapter <name>', 'a WebGPU adapter, by its name or a part of it (see becsim devices)')
    .addOption(threads());
}

export function addRowFlags(command: Command, formats: readonly string[] = ROW_FORMATS): Command {
  return command
    .addOption(
      new Option('--format <format>', 'dat is for pgfplots, and aff3ct for PyBER').choices(formats).default('table'),
    )
    .option('--plot <file>', 'also draw the rows, as SVG, or for pgfplots if the name ends in .tex')
    .addOption(noBounds());
}

export function addSweepFlags(command: Command, each: string): Command {
  command
    .option('--trials <number>', `the most trials for each ${each}; alone, exactly that many`, values.number)
    .option('--time <time>', `the most time for each ${each}, such as 90s or 2h`, values.duration)
    .option('--min-bler <rate>', 'go no lower on a curve', values.number)
    .addOption(seed())
    .option('--out <file>', 'the results file, to append to and resume from')
    .option('--shard <i/N>', 'run one share of --trials, counted from 0', values.shard)
    .option('--queue <url>', 'hand the trials to workers, through redis://host:port');
  return addRowFlags(addBackendFlags(command));
}
