// Rows from stored ranges. What is asked for and is stored nowhere is refused. What only some runs lack gets a note.
import { requireDecodable } from '../analysis/block-errors.js';
import { placeOf, type Points } from '../analysis/channel.js';
import { erasuresText, identityOf } from '../channels/index.js';
import { ALL_LISTS, type Decoder, listHolding, readDecoders, type Ties } from '../decoder/decoders.js';
import { InputError, type Notify, printable } from '../errors.js';
import { groupBy } from '../group.js';
import { Searches } from '../spectrum/searches.js';
import { requirePrecision } from '../sweeps/curve-settings.js';
import { ensembleRows } from '../sweeps/ensemble-rows.js';
import { readPoints, readTargets } from '../sweeps/points.js';
import type { CurveRow, SimulationRow } from '../sweeps/rows.js';
import { hasBits, isCurve, isTarget } from '../tables/columns.js';
import type { DirectTask } from '../trials/kinds/direct.js';
import { isPoint, type Task } from '../trials/kinds/index.js';
import type { Entry, Ledger } from './ledger.js';
import { distinctChannels, distinctNames } from './names.js';
import { type CurveWishes, storedCurves } from './report-curves.js';
import { lackOf, storedPoint } from './report-direct.js';
import { storedTargets } from './report-targets.js';
import { type StoredSubject, storedSubjects } from './subjects.js';

/** Each option that is left out is as the stored runs had it. */
export interface ReportOptions {
  decoders?: readonly string[];
  ties?: Ties;
  /** For a curve, any erasure probabilities. For direct trials, which of the stored points to give. */
  eps?: number | readonly number[];
  /** For a curve, any numbers of erasures, in place of `eps`. */
  erasures?: number | readonly number[];
  /** For a curve, in place of `eps`: block error rates to find the ε of. */
  atBler?: number | readonly number[];
  precision?: number;
  /** For direct trials, as in `simulate`. */
  histograms?: boolean;
  work?: boolean;
}

type StoredRow = SimulationRow | CurveRow;

interface Wishes extends Pick<ReportOptions, 'ties' | 'precision' | 'histograms' | 'work'> {
  targets?: number[];
  decoders?: Decoder[];
  points?: Points;
  searches: Searches;
}

/** One point of `simulate`, or the curves of one code, with the rows that they give. */
interface Part {
  task: Task;
  name: string;
  rows: StoredRow[];
}

function rowsOf(ledger: Ledger, { task, ensemble, members }: StoredSubject, wishes: Wishes): StoredRow[] {
  function meanOf<T extends StoredRow>(rowsOfMember: (entries: Entry[]) => T[]): T[] {
    return ensemble === undefined ? rowsOfMember(members[0]) : ensembleRows(ensemble, members.map(rowsOfMember));
  }
  if (isPoint(task)) {
    const own = ensemble === undefined ? wishes : { ...wishes, histograms: false };
    return meanOf((entries) => {
      const views = entries.flatMap((entry) => entry.views);
      return storedPoint(ledger, entries[entries.length - 1].task as DirectTask, views, own);
    });
  }
  const curvesFor = (own: CurveWishes) => meanOf((entries) => storedCurves(ledger, entries, own));
  return [...(wishes.targets ? [] : curvesFor(wishes)), ...storedTargets(members[0], wishes, curvesFor)];
}

export function reportRows(ledger: Ledger, options: ReportOptions & { onNote?: Notify } = {}): StoredRow[] {
  const { ties, precision, histograms, work, onNote } = options;
  requirePrecision(precision);
  const points = (options.eps ?? options.erasures) === undefined ? undefined : readPoints(options);
  const targets = options.atBler === undefined ? undefined : readTargets(options.atBler);
  if (points && targets) throw new InputError('a report takes either points or a target BLER, and not both');
  const decoders = options.decoders && readDecoders(options.decoders, 'fail');
  const wishes = { ties, precision, points, targets, decoders, histograms, work, searches: new Searches() };
  const stored = storedSubjects(ledger, onNote);
  const tasks = stored.map(({ task }) => task);
  const names = distinctNames(
    stored.flatMap(({ task, ensemble }) => (ensemble === undefined ? task.code : [])),
    onNote,
  );
  const channelNames = distinctChannels(tasks);
  const isWanted = excluding(tasks, wishes, onNote);

  const parts = stored.flatMap((subject): Part[] => {
    const { task, ensemble } = subject;
    if (!isWanted(task)) return [];
    const name = ensemble ?? (names.get(task.code) as string);
    const rows = rowsOf(ledger, subject, wishes);
    return [{ task, name, rows: rows.map((row) => ({ ...row, code: name, ...channelNames.get(task) })) }];
  });
  for (const decoder of wishes.decoders ?? []) requireAnswered(decoder, parts, onNote);
  return eachOnce(parts.flatMap(({ rows }) => rows));
}

/** Some wishes are for one kind of run alone. Says which tasks they leave. */
function excluding(tasks: readonly Task[], wishes: Wishes, onNote?: Notify) {
  const { ties, points, targets, precision } = wishes;
  const direct = tasks.filter(isPoint);
  const hasCurves = direct.length < tasks.length;
  function leaveOut(isAll: boolean, fault: string): void {
    if (isAll) throw new InputError(fault);
    onNote?.(`some runs are left out, as ${fault}`);
  }
  if (ties === 'guess' && hasCurves)
    leaveOut(direct.length === 0, 'a stored curve counts ties as failures: run simulate with --ties guess');
  if (points?.erasures && direct.length > 0)
    leaveOut(
      !hasCurves || ties === 'guess',
      'the trials of simulate have no fixed number of erasures: run curve with --erasures',
    );
  if (targets && direct.length > 0)
    leaveOut(!hasCurves || ties === 'guess', 'the trials of simulate hold no whole curve: run curve with --at-bler');
  if ((wishes.histograms || wishes.work) && hasCurves)
    onNote?.('curves have no histograms and no work, which come from the trials of simulate');
  if (precision !== undefined && !hasCurves && direct.length > 0)
    onNote?.('the precision has no effect, as it is for curves and these trials are from simulate');
  const missing = points?.eps?.filter((eps) => !direct.some((task) => task.eps === eps)) ?? [];
  if (direct.length > 0 && missing.length > 0) onNote?.(`simulate has stored no trials at eps ${missing.join(', ')}`);
  const isAtPoint = ({ eps }: DirectTask) => !targets && (!points || points.eps?.includes(eps));
  return (task: Task) => (isPoint(task) ? isAtPoint(task) : ties !== 'guess');
}

function requireAnswered(decoder: Decoder, parts: readonly Part[], onNote?: Notify): void {
  // Lists are stored from the shortest up, and a list of one is SC.
  const names = decoder === ALL_LISTS ? [listHolding(0).name, listHolding(1).name] : [decoder.name];
  const answers = ({ rows }: Part) => rows.some((row) => names.includes(row.decoder));
  const keyOfPart = ({ task, name }: Part) => [name, task.seed, isPoint(task) && identityOf(task)].join();
  const lacking = groupBy(parts, keyOfPart).filter((own) => !own.some(answers));
  if (lacking.length === 0) return;
  const [[{ task, name }]] = lacking;
  const isNowhere = !parts.some(answers);
  if (isNowhere) requireDecodable(task.code, [decoder]);
  const command = isPoint(task) || decoder.curve === 'none' ? 'simulate' : 'curve';
  const lack = isPoint(task)
    ? `${erasuresText(task)} was run ${lackOf(task, decoder)}`
    : `has no stored curve of ${decoder.name}`;
  const fault = `${printable(name)} ${lack}: run ${command} with --decoder ${decoder.name} to add that`;
  if (isNowhere) throw new InputError(fault);
  onNote?.(lacking.length > 1 ? `${fault}. ${lacking.length - 1} more points or curves lack it too` : fault);
}

/**
 * Several runs can answer the same row, and the one with the most trials is kept. Where bits were counted in only some
 * of the trials, a decoder has a row for those too.
 */
function eachOnce(rows: readonly StoredRow[]): StoredRow[] {
  const keyOfRow = (row: StoredRow) =>
    JSON.stringify([
      row.code,
      row.seed,
      row.decoder,
      isTarget(row) ? `to ${row.bler}` : placeOf(row),
      row.erasures,
      row.channel,
      isCurve(row) || row.ties,
    ]);
  return groupBy(rows, keyOfRow).flatMap((same) => {
    const byTrials = same.toSorted((a, b) => b.trials - a.trials || Number(hasBits(b)) - Number(hasBits(a)));
    const kept = [byTrials[0], byTrials.find(hasBits)];
    return same.filter((row) => kept.includes(row));
  });
}
