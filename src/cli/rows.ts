// How the commands that give rows print and draw them.
import { splitLabel } from '../codes/label.js';
import { ALL_LISTS, type Decoder, readDecoders } from '../decoder/decoders.js';
import { InputError } from '../errors.js';
import type { NodeOptions } from '../node/sweeps.js';
import type { PlotKind } from '../plot/kinds.js';
import { POPULATION_SIZE } from '../sweeps/curve-settings.js';
import type { SweepOptions } from '../sweeps/options.js';
import type { CurveRow, SimulationRow } from '../sweeps/rows.js';
import { ONE_TRACE, ONLY_EPS } from '../tables/aff3ct.js';
import { isCurve, type Row } from '../tables/columns.js';
import { formatRows, type RowFormat } from '../tables/index.js';
import { type Contents, tableEnd, tableWriter } from '../tables/table.js';
import { checkFigurePath, writeFigure } from './figure.js';
import { BROKEN_PIPE, hasReaderLeft, interruption } from './interrupt.js';
import { checkResultsPath } from './slips.js';
import { note, print, showProgress } from './terminal.js';

export interface RowFlags {
  format: RowFormat;
  plot?: string;
  kind?: PlotKind;
  bounds: boolean;
}

export interface SweepFlags
  extends RowFlags, NodeOptions, Pick<SweepOptions<Row>, 'trials' | 'minBler' | 'seed' | 'shard'> {
  eps: number[];
  erasures?: number[];
  atBler?: number[];
  channel?: string;
  time?: number;
  ties?: string;
}

export function checkRowFlags({ plot, kind, bounds }: RowFlags): void {
  if (kind && plot === undefined) throw new InputError('--kind says what --plot draws: add --plot FILE.svg');
  if (!bounds && plot === undefined) throw new InputError('--no-bounds is for a figure: add --plot FILE.svg');
  if (plot !== undefined) checkFigurePath(plot);
}

export async function showRows(rows: readonly Row[], { format, plot, kind, bounds }: RowFlags): Promise<void> {
  print(formatRows(rows, format));
  if (plot !== undefined) await writeFigure(plot, rows, { kind, bounds });
}

function contentsOf(names: string[], decoders: readonly Decoder[], flags: SweepFlags): Contents {
  // The lists of `scl:all` are not known yet. The longest name that is shown in digits stands for them.
  const shown = decoders.flatMap((decoder) => (decoder === ALL_LISTS ? ['scl:1', 'scl:65536'] : decoder.name));
  return {
    codes: names.map((name) => splitLabel(name).label ?? name),
    places: flags.erasures ?? flags.atBler ?? flags.eps ?? [],
    channels: [],
    decoders: shown.map((name) => name + (flags.ties === 'guess' ? '/guess' : '')),
    seeds: [],
    mostTrials: (flags.out === undefined && flags.trials) || Number.MAX_SAFE_INTEGER,
    hasInactivations: decoders.some(({ depth }) => depth !== 'none'),
  };
}

/** Runs a sweep. A table is printed as it grows, and whatever is done is printed if it fails. */
export async function showSweep<T extends SimulationRow | CurveRow>(
  names: string[],
  decoderNames: readonly string[] = ['map'],
  flags: SweepFlags,
  sweep: (options: SweepOptions<T> & NodeOptions & { channel?: string }) => Promise<T[]>,
): Promise<T[]> {
  const { format, plot, kind, bounds, eps, trials, minBler, seed, shard, out, queue, backend, adapter, threads } =
    flags;
  checkRowFlags(flags);
  if (out !== undefined) checkResultsPath(out);
  const decoders = readDecoders(decoderNames, 'fail');
  const isOneCurve = names.length === 1 && decoders.length === 1 && decoders[0] !== ALL_LISTS;
  if (format === 'aff3ct' && !isOneCurve) throw new InputError(ONE_TRACE);
  if (format === 'aff3ct' && !eps && !flags.atBler) throw new InputError(ONLY_EPS);
  if (kind === 'lists' && !decoders.some(({ needs }) => needs === 'whole blocks'))
    throw new InputError('--kind lists draws the BLER of lists: add --decoder scl:all');
  const rows: T[] = [];
  const line = tableWriter(contentsOf(names, decoders, flags));
  const onRow = (row: T) => {
    rows.push(row);
    if (format === 'table') print(line(row));
  };
  const finish = () => print(format === 'table' ? tableEnd(rows) : formatRows(rows, format));
  const what = { eps, channel: flags.channel, trials, seconds: flags.time, minBler, seed, shard };
  const where = { out, queue, backend, adapter, threads };
  const listeners = { signal: interruption(), onProgress: showProgress, onNote: note, onRow };
  try {
    await sweep({ ...what, ...where, ...listeners });
  } catch (error) {
    if (rows.length > 0) finish();
    throw error;
  }
  if (hasReaderLeft()) {
    // What is not printed is not missed. But a file that was asked for is unfinished, and a script must know that.
    if ((out ?? plot) !== undefined) process.exitCode ||= BROKEN_PIPE;
    return [];
  }
  finish();
  // Each time that a shard's total is raised, its share may be rounded up by one trial.
  const most = shard && trials ? 1.001 * Math.ceil(trials / shard.count) + 1 : trials;
  const rounding = (row: T) => (isCurve(row) && row.decoder !== 'map' ? 2 * POPULATION_SIZE : 0);
  if (out !== undefined && most && rows.some((row) => row.trials / (row.members ?? 1) > most + rounding(row)))
    note(`${out} holds more trials than were asked for, and all of them are counted`);
  if (plot !== undefined && rows.length > 0) await writeFigure(plot, rows, { kind, bounds });
  return rows;
}
