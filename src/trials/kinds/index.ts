// The kinds of task. A tally is integer counts only, so the tallies of disjoint ranges add exactly, in any order.
import type { Range } from '../task.js';
import { direct, type DirectTally, type DirectTask } from './direct.js';
import { importance, type ImportanceTally, type ImportanceTask } from './importance.js';
import type { Kind } from './kind.js';
import { pivotal, type PivotalTally, type PivotalTask } from './pivotal.js';
import { splitting, type SplittingTally, type SplittingTask } from './splitting.js';
import { stopping, type StoppingTally, type StoppingTask } from './stopping.js';
import { survivor, type SurvivorTally, type SurvivorTask } from './survivor.js';

export const KINDS = { direct, survivor, splitting, importance, stopping, pivotal };

export type Task = DirectTask | SurvivorTask | SplittingTask | ImportanceTask | StoppingTask | PivotalTask;
export type Tally = DirectTally | SurvivorTally | SplittingTally | ImportanceTally | StoppingTally | PivotalTally;
export type TallyOf<T extends Task> = Extract<Tally, { kind: T['kind'] }>;

export const kindOf = ({ kind }: Pick<Task, 'kind'>): Kind<Task, Tally> => KINDS[kind];

/** How many trials the user is told of for each of the task's own. */
export const membersOf = (task: Task): number => kindOf(task).members?.(task) ?? 1;

export const emptyTally = <T extends Task>(task: T): TallyOf<T> => kindOf(task).empty(task) as TallyOf<T>;

export function addTallies<T extends Tally>(a: T, b: T): T {
  if (a.kind !== b.kind) throw new Error('cannot add the tallies of different kinds of task');
  return kindOf(a).add(a, b) as T;
}

/** Any trials again, on the readable decoders. */
export const replay = (task: Task, range: Range): Tally => kindOf(task).replay(task, range);
