// Which stored tasks make up each point of `simulate`, or each code's curves, and which of those are an ensemble's.
import { identityOf } from '../channels/index.js';
import { type Notify, printable } from '../errors.js';
import { groupBy } from '../group.js';
import { isPoint, type Task } from '../trials/kinds/index.js';
import type { View } from '../trials/store.js';
import { subjectHash } from './identity.js';
import type { Entry, Ledger } from './ledger.js';

export interface StoredSubject {
  task: Task;
  /** Its name, if it is an ensemble. */
  ensemble?: string;
  /** The entries of each member, or of the one code. Each has only the views that are about this subject. */
  members: Entry[][];
}

const placeOf = (task: Task): string => [task.seed, isPoint(task) ? identityOf(task) : 'curve'].join();

/** The entries of one code, once for each ensemble and member that it was run as, and once if it was run alone. */
function rolesOf(entries: readonly Entry[]): { role: View['ensemble']; entries: Entry[] }[] {
  const roleOf = (view: View) => JSON.stringify(view.ensemble ?? null);
  return groupBy(
    entries.flatMap(({ views }) => views),
    roleOf,
  ).map((views) => {
    const own = entries.map((entry) => ({ ...entry, views: entry.views.filter((view) => views.includes(view)) }));
    return { role: views[0].ensemble, entries: own.filter((entry) => entry.views.length > 0) };
  });
}

export function storedSubjects(ledger: Ledger, onNote?: Notify): StoredSubject[] {
  const byCode = groupBy(
    ledger.entries.filter((entry) => entry.stretches.length > 0),
    ({ task }) => `${subjectHash(task)} ${placeOf(task)}`,
  );
  const roles = byCode
    .flatMap(rolesOf)
    .map((own, index) => ({ ...own, index, task: own.entries[own.entries.length - 1].task }));
  const unfinished = new Set<string>();
  const subjects = groupBy(roles, ({ role, task, index }) =>
    role ? JSON.stringify([role.name, role.members, placeOf(task)]) : String(index),
  ).flatMap((own): StoredSubject[] => {
    const [{ role, task }] = own;
    const members = own
      .toSorted((a, b) => Number(a.role?.member) - Number(b.role?.member))
      .map(({ entries }) => entries);
    if (!role || members.length === role.members) return [{ task, ensemble: role?.name, members }];
    unfinished.add(role.name);
    return members.map((entries) => ({ task: entries[0].task, members: [entries] }));
  });
  for (const name of unfinished)
    onNote?.(
      `${printable(name)} has no mean where members are missing or differ between runs, so they have their own rows`,
    );
  return subjects;
}
