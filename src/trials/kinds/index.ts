// The kinds of task. A tally is integer counts only, so the tallies of disjoint ranges add exactly, in any order.
import type { Erasures } from '../../channels/index.js';
import { byCode } from '../../codes/by-code.js';
import type { Range } from '../task.js';
import { direct, type DirectTally, type DirectTask } from './direct.js';
import { importance, type ImportanceTally, type ImportanceTask } from './importance.js';
import type { StandIn, TaskKind } from './kind.js';
import { pivotal, type PivotalTally, type PivotalTask } from './pivotal.js';
import { splitting, type SplittingTally, type SplittingTask } from './splitting.js';
import { stopping, type StoppingTally, type StoppingTask } from './stopping.js';
import { survivor, type SurvivorTally, type SurvivorTask } from './survivor.js';

export const KINDS = { direct, survivor, splitting, importance, stopping, pivotal };

/** Without a channel, the erasures are independent. */
export type Task = (DirectTask | SurvivorTask | SplittingTask | ImportanceTask | StoppingTask | PivotalTask) &
  Pick<Erasures, 'channel'>;
export type Tally = DirectTally | SurvivorTally | SplittingTally | ImportanceTally | StoppingTally | PivotalTally;
export type TallyOf<T extends Task> = Extract<Tally, { kind: T['kind'] }>;

type AsRun = StandIn<Task, Tally, Tally>;

export const kindOf = ({ kind }: Pick<Task, 'kind'>): TaskKind<Task, Tally, AsRun> => KINDS[kind];

/** Whether it is one point of `simulate`. Any other task is part of a curve. */
export const isPoint = (task: Task): task is DirectTask => kindOf(task).command === 'simulate';

export const asRun = (task: Task): AsRun => kindOf(task).standIn?.(task) ?? { task, tallyFrom: (tally) => tally };

/** Remembers what `make` gives for each task, whatever its seed. A copy of a task gets the same. */
export function byTask<T extends Task, Value>(make: (task: T) => Value): (task: T) => Value {
  const made = byCode(() => new Map<string, Value>());
  return (task) => {
    const values = made(task.code);
    const key = JSON.stringify([task.kind, kindOf(task).identity(task)]);
    if (!values.has(key)) values.set(key, make(task));
    return values.get(key) as Value;
  };
}

/** How many trials the user is told of for each of the task's own. */
export const membersOf = (task: Task): number => kindOf(task).members?.(task) ?? 1;

export const emptyTally = <T extends Task>(task: T): TallyOf<T> => kindOf(task).empty(task) as TallyOf<T>;

export function addTallies<T extends Tally>(a: T, b: T): T {
  if (a.kind !== b.kind) throw new Error('cannot add the tallies of different kinds of task');
  return kindOf(a).add(a, b) as T;
}

/** Any trials again, on the readable decoders. */
export const replay = (task: Task, range: Range): Tally => kindOf(task).replay(task, range);
