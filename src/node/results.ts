import { existsSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { InputError, type Notify } from '../errors.js';
import { checkOptions, described } from '../library/check.js';
import { NOTE_OPTIONS, REPORT_OPTIONS } from '../library/options.js';
import { missingTrials, noteCoverage } from '../results/coverage.js';
import { taskHash } from '../results/identity.js';
import { Ledger } from '../results/ledger.js';
import { piecesToAdd } from '../results/merge.js';
import { fullestParts } from '../results/overlaps.js';
import { readResults } from '../results/read.js';
import { type ReportOptions, reportRows } from '../results/report.js';
import type { Stretch } from '../results/stretch.js';
import type { CurveRow, SimulationRow } from '../sweeps/rows.js';
import { membersOf, type Task } from '../trials/kinds/index.js';
import { trialsIn } from '../trials/ranges.js';
import type { View } from '../trials/store.js';
import { ResultsFile } from './results-file.js';
import { openSource } from './source.js';

interface Notes {
  /** Told of torn lines, of trials that are missing, and of ranges that are set aside. */
  onNote?: Notify;
}

function pathOf(given: unknown, what: string): string {
  if (given instanceof URL) return fileURLToPath(given);
  if (typeof given === 'string') return given;
  throw new InputError(`${what} must be the path of a results file, not ${described(given)}`);
}

function readAll(paths: unknown, ledger: Ledger, onNote?: Notify): void {
  for (const path of [paths].flat()) readResults(openSource(pathOf(path, 'each input')), ledger, { onNote });
  ledger.requireAgreement();
}

/** The rows of one or more results files. A range that is in several counts once. */
export function report(
  paths: string | readonly string[],
  options: ReportOptions & Notes = {},
): (SimulationRow | CurveRow)[] {
  checkOptions('report', options, REPORT_OPTIONS);
  const ledger = new Ledger();
  readAll(paths, ledger, options.onNote);
  noteCoverage(ledger, options.onNote);
  return reportRows(ledger, options);
}

export interface Merged {
  out: string;
  /** What the merged file holds. */
  tasks: number;
  ranges: number;
  trials: number;
  /** How many trials it lacks, where that can be told. */
  missing: number;
}

/** Adds to the results file `out`, which need not exist, the ranges of these files that it does not hold yet. */
export async function merge(paths: string | readonly string[], out: string, options: Notes = {}): Promise<Merged> {
  checkOptions('merge', options, NOTE_OPTIONS);
  const { onNote } = options;
  const path = pathOf(out, 'the second argument of merge');
  // A new file is not created until the inputs are known to be sound.
  let file = existsSync(path) ? await ResultsFile.open(path, onNote) : undefined;
  try {
    const ledger = file?.ledger ?? new Ledger();
    const heldViews = new Set(ledger.entries.flatMap(({ task, views }) => views.map((view) => viewKey(task, view))));
    const held = new Set(ledger.entries.flatMap((entry) => entry.stretches));
    readAll(paths, ledger, onNote);
    noteCoverage(ledger, onNote);
    file ??= await ResultsFile.open(path, onNote);
    return { out: path, ...writeAll(ledger, { stretches: held, views: heldViews }, file) };
  } finally {
    file?.close();
  }
}

const viewKey = (task: Task, view: View): string => taskHash(task) + JSON.stringify(view);

/** What the file had before. */
interface Held {
  stretches: ReadonlySet<Stretch>;
  views: ReadonlySet<string>;
}

function writeAll(ledger: Ledger, { stretches: held, views: heldViews }: Held, file: ResultsFile): Omit<Merged, 'out'> {
  const totals = { tasks: 0, ranges: 0, trials: 0, missing: 0 };
  for (const entry of ledger.entries) {
    const { task, views, stretches } = entry;
    const fresh = piecesToAdd(ledger, entry, held);
    const declarations = views
      .filter((view) => !heldViews.has(viewKey(task, view)))
      .map((view) => file.writer.declare(task, view));
    file.append([...declarations, ...fresh.map((piece) => file.writer.range(task, piece))].join(''));

    const parts = fullestParts(stretches);
    const heldParts = parts.filter(({ stretch }) => held.has(stretch));
    totals.tasks++;
    totals.ranges += fresh.length + heldParts.reduce((sum, part) => sum + part.stretch.linesIn(part), 0);
    totals.trials += membersOf(task) * trialsIn(parts);
    totals.missing += membersOf(task) * trialsIn(missingTrials(ledger, entry));
  }
  return totals;
}
